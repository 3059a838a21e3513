//! Scores dice by rules that are written in M.

use std::sync::Mutex;

unsafe extern "C" {
    fn dice_score(a: i32, b: i32, c: i32) -> i32;
}

/// Generated C has one heap, so only one thread may be inside it.
static IN_USE: Mutex<()> = Mutex::new(());

pub fn score([a, b, c]: [u8; 3]) -> i32 {
    let _alone = IN_USE.lock();
    // SAFETY: the signature is that of the `export`, and the lock is held.
    unsafe { dice_score(a.into(), b.into(), c.into()) }
}

#[test]
fn dice_that_are_alike_get_a_bonus() {
    assert_eq!([score([1, 2, 4]), score([3, 5, 3]), score([6, 6, 6])], [7, 21, 68]);
}

//! The prelude takes lists of any length: it works on a stack far too small to recurse on.

use crate::support::{Folder, LEVELS};

const PROGRAM: &str = "
(def size 20000)
(def items (range 0 size))
(defn link [tail head on-end on-cell] (on-cell (fn k (k (id head) tail))))
(defn more [n _ on-zero on-more] (on-more (id n)))

[(length (append (filter (le? 1) (map inc items)) []))
 (length (zip (take size items) (drop 0 (reverse items))))
 (inc (fold-right max 0 items))
 (inc (nth (dec size) (sort lt? (reverse items))))
 (sum (map (const 1) items))
 (length (text (map (const 97) items)))
 (length (split 44 (concat (map (const \",\") (cdr items)))))
 (length (concat [(fold link nil (map (const 97) items))]))
 (add 0 (fold more 0 items))]
[(any? (eq? size) items) (all? (gt? size) items)]
(for-each (fn x (impure x)) items)
";

const MAIN: &str = r#"
#include "lists.h"
int main(void) {
    m2c_limit_stack(64 * 1024);
    return m2c_main();
}
"#;

#[test]
fn in_constant_stack() {
    let folder = Folder::with(&[("lists.m", PROGRAM), ("main.c", MAIN)]);
    let expected = format!("[{}]\n[false true]\n", ["20000"; 9].join(" "));
    for level in LEVELS {
        folder
            .m2c(["emit", level, "--library", "--header", "lists.h", "-o", "lists.c", "lists.m"])
            .stdout();
        folder.command("cc").args(["-O0", "-o", "lists", "lists.c", "main.c"]).stdout();
        folder.command(folder.join("lists")).run().success().prints(&expected);
    }
}

//! One line on a terminal that says what a long build is doing.

use super::report::{eprint, on_terminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// A job that is over sooner shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(200);
const ERASE_LINE: &str = "\r\x1b[K";

/// Dropping it erases the line, so drop it before printing anything else.
pub struct Progress(Option<(Sender<String>, JoinHandle<()>)>);

impl Progress {
    pub fn start(activity: &str) -> Progress {
        Progress(on_terminal().then(|| {
            let (sender, receiver) = mpsc::channel();
            let activity = activity.to_owned();
            (sender, std::thread::spawn(move || draw(activity, &receiver)))
        }))
    }

    pub fn say(&self, activity: String) {
        if let Some((sender, _)) = &self.0 {
            let _ = sender.send(activity);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

fn draw(mut activity: String, news: &mpsc::Receiver<String>) {
    let start = Instant::now();
    let mut drawn = false;
    loop {
        match news.recv_timeout(TICK) {
            Ok(new) => activity = new,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return eprint(if drawn { ERASE_LINE } else { "" });
            }
        }
        if start.elapsed() >= DELAY {
            eprint(&format!("{ERASE_LINE}m2c: {activity} ({} s)", start.elapsed().as_secs()));
            drawn = true;
        }
    }
}

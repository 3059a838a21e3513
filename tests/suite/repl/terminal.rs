//! The REPL in tmux, on a socket in the test's own folder.

use crate::support::{Folder, Job, M2C, have};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal<'a>(&'a Folder);

impl<'a> Terminal<'a> {
    fn start(folder: &'a Folder, flags: &str) -> Terminal<'a> {
        let terminal = Terminal(folder);
        let script = format!("\"$0\" repl {flags}; echo \"status $?\"; read -r _");
        let session = ["new-session", "-d", "-x", "100", "-y", "60", "bash", "-c", &script, M2C];
        terminal.tmux(&session).env("XDG_STATE_HOME", folder.join("state")).stdout();
        terminal.shows(">");
        terminal
    }

    fn tmux(&self, arguments: &[&str]) -> Job {
        let tmux = self.0.command("tmux").args(["-u", "-f", "/dev/null", "-S"]);
        tmux.arg(self.0.join("socket")).args(arguments)
    }

    fn press(&self, key: &str) -> &Self {
        self.tmux(&["send-keys", key]).stdout();
        self
    }

    /// `\r` is Enter.
    fn write(&self, text: &str) -> &Self {
        self.tmux(&["send-keys", "-l", text]).stdout();
        self
    }

    /// Waits until the screen ends in this text.
    #[track_caller]
    fn shows(&self, end: &str) -> &Self {
        let start = Instant::now();
        loop {
            let screen = self.tmux(&["capture-pane", "-p"]).stdout();
            if screen.trim_end().ends_with(end) {
                return self;
            }
            assert!(start.elapsed() < PATIENCE, "expected {end:?} at the end of:\n{screen}");
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

impl Drop for Terminal<'_> {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]).run();
    }
}

#[test]
fn editing_completion_and_history() {
    if !have("tmux", "tmux") {
        return;
    }
    let folder = Folder::with(&[("numbers.m", "(def größe 7)")]);
    let terminal = Terminal::start(&folder, "");
    terminal.write("(defn quadruple [n]\r").shows("[n]\n|").write("(mul 4 n))\r").shows("n))\n>");
    terminal.write("(quadr\t").shows("> (quadruple").write(" 5)\r").shows("\n20\n>");
    terminal.press("Up").press("Left").write("0\r").shows("> (quadruple 50)\n200\n>");
    terminal.write(":lo\t num\t\r").shows("> :load numbers.m\n>");
    terminal.write("(inc grö\t)\r").shows("> (inc größe)\n8\n>");
    terminal.write("(print 1)\r").shows("\n1\n>");
    terminal.press("C-d").shows("status 0");

    let again = Folder::new();
    again.copy(&folder.join("state"), "state");
    let terminal = Terminal::start(&again, "");
    terminal.press("C-r").write("defn").press("End").shows("> (defn quadruple [n]\n(mul 4 n))");
    terminal.write("\r").shows("n))\n>").write("(quadruple 1)\r").shows("\n4\n>");
}

#[test]
fn ctrl_c_returns_to_the_prompt() {
    if !have("tmux", "tmux") {
        return;
    }
    let sessions = [
        ("m", "(def k 7) (defn spin [n] (spin n))\r", "(println k) (spin 1)\r", "(add\r", "k\r"),
        ("postfix", "k := 3 4 +; spin := λ n . n spin;\r", "k; 1 spin;\r", "1 2\r", "k;\r"),
        ("vitamin", "var k = 7\r", "println(k); while (true) nil\r", "[1,\r", "k\r"),
        ("m", "(def k 7)\r", "(do (println k) read-line)\r", "\"a\r", "k\r"),
    ];
    for (language, definitions, endless, unfinished, query) in sessions {
        let folder = Folder::new();
        let terminal = Terminal::start(&folder, &format!("--lang {language}"));
        terminal.write(definitions).shows(&format!("{}\n>", definitions.trim_end()));
        terminal.write(endless).shows("\n7").press("C-c").shows("error: interrupted\n>");
        terminal.write(unfinished).shows("\n|").press("C-c").shows("\n>");
        terminal.write(query).shows("\n7\n>").write(":quit\r").shows("status 0");
    }
}

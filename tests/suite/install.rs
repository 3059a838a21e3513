//! An installed m2c needs nothing of the checkout.

use crate::support::{Folder, cargo, have, leave_out, root};

#[test]
fn from_a_package() {
    let folder = Folder::new();
    let package = ["package", "--locked", "--offline", "--allow-dirty", "--no-verify"];
    cargo(root()).args(package).arg("--target-dir").arg(folder.path()).run().success();
    let name = concat!("m2c-", env!("CARGO_PKG_VERSION"));
    folder.command("tar").args(["xzf", &format!("package/{name}.crate")]).run().success();
    let installed = install(&["--offline", "--path", folder.join(name).to_str().unwrap()]);
    drop(folder);
    check(&installed);
}

#[test]
fn from_a_git_url() {
    if !root().join(".git").exists() {
        return leave_out("needs a git checkout");
    }
    if have("git", "git") {
        check(&install(&["--git", &format!("file://{}", root().display())]));
    }
}

fn install(origin: &[&str]) -> Folder {
    let folder = Folder::new();
    let job = cargo(folder.path()).args(["install", "--locked", "--debug", "--root", "."]);
    job.args(origin).run().success();
    folder
}

fn check(installed: &Folder) {
    for (language, source) in [
        ("m", "(println (pow 2 70))"),
        ("postfix", "34359738368 34359738368 *;"),
        ("vitamin", "println(2 ^ 70)"),
    ] {
        let empty = Folder::new();
        let job = empty.command(installed.join("bin/m2c")).args(["run", "-", "--lang", language]);
        assert_eq!(job.stdin(source).stdout(), "1180591620717411303424\n");
    }
}

//! The command line, run as a user runs it.

mod algebra;
mod classify;
mod convert;
mod documents;
mod grade;
mod logic;
mod parse;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

struct Finished {
    status: i32,
    output: String,
    errors: String,
}

impl Finished {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).unwrap()
    }
}

/// Runs `opl` in the examples folder.
fn opl(arguments: &[&str], input: impl AsRef<[u8]>) -> Finished {
    let mut child = Command::new(env!("CARGO_BIN_EXE_opl"))
        .args(arguments)
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../static/examples"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that fails early need not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished { status: output.status.code().unwrap(), output: text(output.stdout), errors: text(output.stderr) }
}

/// Writes a file that only the calling test uses, and returns its path.
fn file(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().to_owned()
}

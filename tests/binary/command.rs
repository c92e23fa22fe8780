//! Runs the binary as a shell would.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub struct Output {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn binary() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_while-lsp"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// `line` is split at spaces.
pub fn run(line: &str, input: impl AsRef<[u8]>) -> Output {
    run_with(&Vec::from_iter(line.split_whitespace()), input)
}

pub fn run_with(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    finish(binary().args(arguments), input)
}

pub fn run_in(folder: &impl AsRef<Path>, line: &str) -> Output {
    finish(binary().current_dir(folder).args(line.split_whitespace()), "")
}

pub fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Output {
    let mut child = command.spawn().unwrap();
    // A command may end without reading its input.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let (stdout, stderr) = (text(output.stdout), text(output.stderr));
    assert!(!stderr.contains("panicked"), "{stderr}");
    Output { status: output.status.code().expect("killed by a signal"), stdout, stderr }
}

impl Output {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}

/// One member of each object in an array.
pub fn each(array: &Value, key: &str) -> Vec<Value> {
    array.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

/// A new folder with these files, and the folders that their paths name.
pub fn folder_with(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

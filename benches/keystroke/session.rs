//! One document, open in a language server on real standard input and output.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::measure::megabytes;
use crate::programs::MARK;

pub struct Session {
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    version: u64,
    /// Of the digit in the operand that is edited.
    line: usize,
    character: usize,
    pub findings: usize,
}

impl Session {
    pub fn open(program: impl AsRef<OsStr>, argument: &str, name: &str, text: &str) -> Session {
        let mut command = Command::new(program);
        command.arg(argument).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let before = &text[..text.find(MARK).unwrap() + 1];
        let (line, character) =
            (before.matches('\n').count(), before.lines().last().unwrap().len());
        let uri = format!("file:///{name}");
        let mut session = Session { server, output, uri, version: 1, line, character, findings: 0 };

        let hints = json!({"resolveSupport": {"properties": ["tooltip"]}});
        let diagnostics = json!({"relatedInformation": true, "versionSupport": true});
        let offers = json!({"inlayHint": hints, "publishDiagnostics": diagnostics});
        session.request("initialize", json!({"capabilities": {"textDocument": offers}}));
        session.send(json!({"method": "initialized", "params": {}}));
        let language = if name.ends_with(".py") { "python" } else { "while" };
        let document =
            json!({"uri": session.uri, "languageId": language, "version": 1, "text": text});
        session
            .send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
        session.await_diagnostics();
        session
    }

    /// It takes effect with the next keystroke.
    pub fn configure(&mut self, settings: Value) {
        let params = json!({"settings": settings});
        self.send(json!({"method": "workspace/didChangeConfiguration", "params": params}));
    }

    /// From sending an edit to having received that version's diagnostics.
    pub fn keystroke(&mut self) -> Duration {
        self.version += 1;
        let at = |shift| json!({"line": self.line, "character": self.character + shift});
        let change = json!({"range": {"start": at(0), "end": at(1)}, "text": (1 + self.version % 9).to_string()});
        let document = json!({"uri": self.uri, "version": self.version});
        let params = json!({"textDocument": document, "contentChanges": [change]});
        let start = Instant::now();
        self.send(json!({"method": "textDocument/didChange", "params": params}));
        self.await_diagnostics() - start
    }

    pub fn hover(&mut self) -> Duration {
        let position = json!({"line": self.line, "character": self.character});
        self.request(
            "textDocument/hover",
            json!({"textDocument": {"uri": self.uri}, "position": position}),
        )
    }

    /// For 60 lines.
    pub fn hints(&mut self) -> Duration {
        let at = |line| json!({"line": line, "character": 0});
        let range = json!({"start": at(self.line), "end": at(self.line + 60)});
        self.request(
            "textDocument/inlayHint",
            json!({"textDocument": {"uri": self.uri}, "range": range}),
        )
    }

    pub fn megabytes(&self, field: &str) -> f64 {
        megabytes(&self.server, field)
    }

    fn request(&mut self, method: &str, params: Value) -> Duration {
        let start = Instant::now();
        self.send(json!({"id": 0, "method": method, "params": params}));
        let (reply, arrival) = self.receive(|message| message["method"].is_null());
        assert!(!reply["result"].is_null(), "{reply}");
        arrival - start
    }

    fn await_diagnostics(&mut self) -> Instant {
        let version = self.version;
        let (published, arrival) = self.receive(|message| message["params"]["version"] == version);
        self.findings = published["params"]["diagnostics"].as_array().unwrap().len();
        arrival
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
    }

    fn receive(&mut self, wanted: impl Fn(&Value) -> bool) -> (Value, Instant) {
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert!(self.output.read_line(&mut header).unwrap() > 0, "the server has ended");
            }
            let mut body = vec![0; header.split_whitespace().nth(1).unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let (arrival, message) = (Instant::now(), serde_json::from_slice(&body).unwrap());
            if wanted(&message) {
                return (message, arrival);
            }
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

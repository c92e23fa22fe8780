//! What was released keeps working. Each folder in `released` is a format version: files as users
//! store them, and what that release answered. 1 is the commit `e8f27d4`, and 2 is `86fecaf`. They are
//! never rewritten. The browser's tests read `playground.json`.

use std::process::ExitCode;

use serde_json::{Value, json};

use crate::client::{Client, URI};
use crate::command::{each, run};

/// The library's whole interface.
const _: fn() -> ExitCode = while_lsp::run;

/// An object may have gained members.
fn extends(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(_), Value::Object(old)) => {
            old.iter().all(|(key, old)| now.get(key).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => now == then,
    }
}

#[test]
fn commands_answer_as_they_did() {
    let transcripts =
        [include_str!("released/1/commands.txt"), include_str!("released/2/commands.txt")];
    let transcript = transcripts.concat().replace("\r\n", "\n");
    let commands: Vec<&str> = transcript.split("$ ").skip(1).collect();
    assert_eq!(commands.len(), 15 + 21);
    for command in commands {
        let [line, status, printed] = command.splitn(3, '\n').collect::<Vec<_>>()[..] else {
            panic!("{command} has no status")
        };
        let output = run(line, "");
        assert_eq!(format!("status {}", output.status), status, "{line}");
        // A spreadsheet may have gained columns at its end.
        if line.contains("--format csv") {
            let columns = printed.lines().next().unwrap().split(',').count();
            let old_part =
                |row: &str| Vec::from_iter(row.split(',').take(columns)).join(",") + "\n";
            assert_eq!(String::from_iter(output.stdout.lines().map(old_part)), printed, "{line}");
            continue;
        }
        if !line.contains("--format json") {
            assert_eq!(output.stdout.replace("\r\n", "\n"), printed, "{line}");
            continue;
        }
        let (mut now, then): (Value, Value) =
            (output.json(), serde_json::from_str(printed).unwrap());
        // A new kind of finding may come, but only as information.
        if let Some(findings) = now.as_array_mut().filter(|_| line.starts_with("check")) {
            let codes = each(&then, "code");
            findings.retain(|new| new["severity"] != "information" || codes.contains(&new["code"]));
        }
        assert!(extends(&now, &then), "{line} prints:\n{}", output.stdout);
    }
}

#[test]
fn the_words_of_later_releases_are_still_good_names() {
    let words = "for to upto downto step by elif elsif elseif goto ifTrue ifFalse break continue halt return \
                 havoc nop pass endw endwh endfor bool boolean const low high rand brandom tt dom \
                 sign signs parity interval tests widening narrowing even odd inf";
    for word in words.split_whitespace() {
        let program = "@ := 2\n@ += @ * 2\nif @ > 1 then @ = @ - 1\nx := @\n@ := x + @; print(@)\n";
        let output = run("run -", program.replace('@', word));
        assert_eq!((output.stdout.trim(), output.status), ("10", 0), "{word}: {}", output.stderr);
    }
}

#[test]
fn settings_and_custom_requests_work_as_they_did() {
    repeat(include_str!("released/1/server.json"));
    repeat(include_str!("released/2/server.json"));
    repeat(include_str!("released/2/quiz.json"));
}

fn repeat(conversation: &str) {
    let then: Value = serde_json::from_str(conversation).unwrap();
    let mut client = Client::start("{}", then["settings"].clone());
    assert_eq!(json!(each(&client.open(then["text"].as_str().unwrap()), "code")), then["codes"]);
    for request in then["requests"].as_array().unwrap() {
        let mut params = request["params"].clone();
        params["textDocument"] = json!({"uri": URI});
        let now = client.request(request["method"].as_str().unwrap(), params);
        assert!(extends(&now, &request["result"]), "{request} gives:\n{now}");
    }
    assert!(client.unread.iter().all(|message| message["method"] != "window/showMessage"));
}

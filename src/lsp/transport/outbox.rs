//! Messages → standard output, in the order in which they are sent. Sending never waits, so a client
//! that is slow to read cannot hold up the server.

use std::io::{self, Write};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use dashmap::DashMap;
use serde::Serialize;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

use crate::lsp::log;

#[derive(Clone)]
pub struct Outbox {
    queue: mpsc::Sender<Item>,
    /// `Url` escapes what the client may have left raw, and clients compare URIs as text.
    spellings: Arc<DashMap<String, String>>,
}

enum Item {
    Message(String),
    Flush(mpsc::Sender<()>),
}

impl Outbox {
    pub fn open() -> io::Result<Outbox> {
        let (queue, items) = mpsc::channel();
        std::thread::Builder::new().spawn(move || write_all(items))?;
        Ok(Outbox { queue, spellings: Arc::default() })
    }

    pub fn send(&self, message: &impl Serialize) {
        let json = if self.spellings.is_empty() {
            serde_json::to_string(message)
        } else {
            serde_json::to_value(message).map(|mut message| {
                self.respell(&mut message);
                message.to_string()
            })
        };
        match json {
            // This fails only when the client has stopped listening.
            Ok(json) => _ = self.queue.send(Item::Message(json)),
            Err(error) => log(error),
        }
    }

    /// Waits until all that was sent has been written, or the time is up.
    pub fn flush(&self, patience: Duration) {
        let (done, written) = mpsc::channel();
        _ = self.queue.send(Item::Flush(done));
        _ = written.recv_timeout(patience);
    }

    /// From now on this URI goes out as it is spelt here.
    pub fn remember(&self, uri: &str) {
        match Url::parse(uri).map(String::from) {
            Ok(normal) if normal == uri => _ = self.spellings.remove(uri),
            Ok(normal) => _ = self.spellings.insert(normal, uri.into()),
            Err(error) => log(format!("cannot open {uri:?}: {error}")),
        }
    }

    fn respell(&self, value: &mut Value) {
        let own = |uri: &str| self.spellings.get(uri).map(|spelling| spelling.clone());
        match value {
            Value::Array(items) => items.iter_mut().for_each(|item| self.respell(item)),
            Value::Object(members) => {
                if let Some(Value::String(uri)) = members.get_mut("uri") {
                    *uri = own(uri).unwrap_or(std::mem::take(uri));
                }
                if let Some(Value::Object(changes)) = members.get_mut("changes") {
                    let by_uri = std::mem::take(changes).into_iter();
                    changes.extend(by_uri.map(|(uri, edits)| (own(&uri).unwrap_or(uri), edits)));
                }
                members.values_mut().for_each(|member| self.respell(member));
            }
            _ => {}
        }
    }
}

fn write_all(items: mpsc::Receiver<Item>) -> io::Result<()> {
    let mut output = io::stdout().lock();
    for item in items {
        match item {
            Item::Message(json) => {
                write!(output, "Content-Length: {}\r\n\r\n{json}", json.len())?;
                output.flush()?;
            }
            Item::Flush(done) => _ = done.send(()),
        }
    }
    Ok(())
}

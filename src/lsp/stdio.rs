//! The server as a process, which speaks on standard input and output.

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::Duration;

use tokio::task::JoinSet;

use super::connection::{Connection, Rest};
use super::transport::{Outbox, frames};
use crate::limits;

/// How long each kind of unfinished work may delay the end of the process.
const GRACE: Duration = Duration::from_millis(200);

/// Serves until `exit` or the end of standard input.
pub fn serve() -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .thread_stack_size(limits::STACK_BYTES)
        .enable_time()
        .build()?;
    // With a thread of its own for writing, a client that is slow to read holds nothing up.
    let (queue, items) = mpsc::channel();
    std::thread::Builder::new().spawn(move || write_all(items))?;
    let sender = queue.clone();
    // Sending fails only when the client has stopped listening.
    let outbox = Outbox::new(move |json| _ = sender.send(Item::Message(json)));

    let was_shut_down = runtime.block_on(listen(outbox));
    runtime.shutdown_timeout(GRACE);
    let (done, written) = mpsc::channel();
    _ = queue.send(Item::Flush(done));
    _ = written.recv_timeout(5 * GRACE);
    Ok(ExitCode::from(u8::from(!was_shut_down)))
}

/// This has the main thread to itself, so it may block on reading.
async fn listen(outbox: Outbox) -> bool {
    let (mut connection, mut pending) = (Connection::open(outbox), JoinSet::new());
    while let Some(body) = frames::read(&mut io::stdin().lock()) {
        match connection.receive(&body) {
            Rest::Nothing => {}
            Rest::Handling(handling) => _ = pending.spawn(handling),
            Rest::Exit => break,
        }
        while pending.try_join_next().is_some() {}
    }
    _ = tokio::time::timeout(GRACE, pending.join_all()).await;
    connection.was_shut_down
}

enum Item {
    Message(String),
    /// Asks to be told when all before it has been written.
    Flush(mpsc::Sender<()>),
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

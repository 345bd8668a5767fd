//! The daemon of one client, on standard input and output.
//!
//! Reading and writing happen on plain threads: tokio's own reader cannot be cancelled, and would
//! hold up the exit.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::process::parent_id;
use std::path::Path;
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::{RwLock, mpsc};
use tokio::time::timeout;

use super::framing::{Frame, Framing};
use super::outbox::Letters;
use super::session::{Next, Session};
use super::shared::Server;
use super::system::stdout_is_closed;
use crate::api::{self, Driver, Run};

/// How often to look whether the parent and the reader are still there.
const WATCH: Duration = Duration::from_millis(50);
/// How long cancelled work may take to save its checkpoint.
const SAVING: Duration = Duration::from_secs(60);
/// How long, after a signal, the last replies wait for a client that may never read them.
const LAST_WORDS: Duration = Duration::from_secs(5);

enum Event {
    /// What is pending is still to be answered.
    EndOfInput,
    /// The session is over, and all it had to say is written.
    Written,
    /// Nobody is left to read.
    Abandoned,
    /// Replies are being lost, as on a full disk.
    Unwritable(io::Error),
}

/// The driver, holding a share of `saving` while it runs with a checkpoint. Only that work is worth
/// waiting for at the end.
pub fn watched<D: Driver + Send + Sync + 'static>(
    driver: D,
    saving: &Arc<RwLock<()>>,
) -> Arc<dyn Driver + Send + Sync> {
    struct Watched<D>(D, Arc<RwLock<()>>);
    impl<D: Driver> Driver for Watched<D> {
        fn drive(&self, run: &mut dyn Run, named: Option<&Path>) -> api::Result<()> {
            let _share = named.map(|_| self.1.blocking_read());
            self.0.drive(run, named)
        }

        fn resumes(&self, named: Option<&Path>) -> bool {
            self.0.resumes(named)
        }
    }
    Arc::new(Watched(driver, Arc::clone(saving)))
}

pub async fn serve(server: Arc<Server>, saving: &RwLock<()>) -> io::Result<()> {
    let mut interrupts = signal(SignalKind::interrupt())?;
    let mut terminations = signal(SignalKind::terminate())?;
    let stdout = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    // Replies that go to a file can be read later, as after `nohup`.
    let parent = (!stdout.metadata()?.is_file()).then(parent_id);

    let (session, letters) = Session::new(&server, None, true);
    let (sender, mut events) = mpsc::unbounded_channel();
    let spawn = |task: Box<dyn FnOnce() -> Event + Send>| {
        let sender = sender.clone();
        thread::Builder::new().spawn(move || sender.send(task()))
    };
    let (runtime, weak, most) = (
        Handle::current(),
        Arc::downgrade(&session),
        server.max_message_bytes,
    );
    let framing = Arc::<Framing>::default();
    let same = Arc::clone(&framing);
    spawn(Box::new(move || read(&runtime, &weak, &framing, most)))?;
    spawn(Box::new(move || write(stdout, &same, letters)))?;
    spawn(Box::new(move || watch(parent)))?;

    let pending = Arc::clone(&session.pending);
    let mut session = Some(session);
    let signalled = loop {
        tokio::select! {
            event = events.recv() => match event {
                Some(Event::EndOfInput) => drop(session.take()),
                Some(Event::Written) => return Ok(()),
                Some(Event::Abandoned) | None => break Ok(false),
                Some(Event::Unwritable(error)) => break Err(io::Error::other(format!("cannot write the replies: {error}"))),
            },
            // Ctrl-C in a client's terminal comes here too, and the client may have no chance to
            // cancel for itself. Only someone who is typing at the daemon means it to end.
            _ = interrupts.recv() => match io::stdin().is_terminal() {
                true => break Ok(true),
                false => pending.cancel_all(),
            },
            _ = terminations.recv() => break Ok(true),
        }
    };
    pending.close();
    drop(session);
    _ = timeout(SAVING, saving.write()).await;
    let written =
        async { while let Some(Event::EndOfInput | Event::Abandoned) = events.recv().await {} };
    if signalled? {
        _ = timeout(LAST_WORDS, written).await;
    }
    Ok(())
}

fn read(runtime: &Handle, session: &Weak<Session>, framing: &Framing, max_bytes: usize) -> Event {
    let mut stdin = io::stdin().lock();
    loop {
        let frame = match framing.read(&mut stdin, max_bytes) {
            Ok(frame) => frame,
            Err(error) => {
                if error.kind() != io::ErrorKind::UnexpectedEof {
                    tracing::error!("cannot read standard input: {error}");
                }
                break;
            }
        };
        let Some(session) = session.upgrade() else {
            break;
        };
        match frame {
            Frame::TooLong => runtime.block_on(session.refuse_too_long()),
            Frame::Broken(cause) => {
                runtime.block_on(session.refuse(cause));
                break;
            }
            Frame::Message(message) => {
                if runtime.block_on(session.receive(&message)) == Next::Shutdown {
                    session.pending.close();
                    break;
                }
            }
        }
    }
    Event::EndOfInput
}

fn write(stdout: File, framing: &Framing, mut letters: Letters) -> Event {
    let mut stdout = BufWriter::new(stdout);
    while let Some(letter) = letters.blocking_recv() {
        let written = framing.write(&mut stdout, &letter.text);
        let flushed = written.and_then(|()| {
            if letters.is_empty() {
                stdout.flush()
            } else {
                Ok(())
            }
        });
        match flushed {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Event::Abandoned,
            Err(error) => return Event::Unwritable(error),
        }
    }
    Event::Written
}

fn watch(parent: Option<u32>) -> Event {
    while !stdout_is_closed() && parent.is_none_or(|parent| parent == parent_id()) {
        thread::sleep(WATCH);
    }
    Event::Abandoned
}

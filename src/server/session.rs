//! One client's conversation, on any transport: each request gets exactly one reply.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use futures_util::future::Either;
use futures_util::stream::{FuturesUnordered, StreamExt};
use tokio::sync::Semaphore;

use super::admission::Turn;
use super::outbox::{Letters, Outbox};
use super::pending::{Pending, Switch};
use super::replies::Replies;
use super::reporter::Reporter;
use super::rpc::{
    self, CancelRequest, Code, Fault, Id, Members, Message, Reply, Request, Shutdown,
};
use super::shared::Server;
use crate::api::{self, Operation};
use crate::error::Error;

/// A message longer than this is read off the threads that serve other clients.
const LONG_MESSAGE_BYTES: usize = 256 << 10;
/// A request quicker than this has not used much memory.
const LONG_REQUEST: Duration = Duration::from_millis(20);

pub struct Session {
    server: Arc<Server>,
    outbox: Outbox,
    turns: Arc<Semaphore>,
    pub pending: Arc<Pending>,
    /// Over HTTP a session is one POST, so `$/cancelRequest` looks among the requests of all of them.
    all_posts: Option<Arc<Pending>>,
    /// Whether the transport can carry `$/progress`.
    can_notify: bool,
}

/// What a transport is to do after a message.
#[derive(PartialEq, Eq)]
pub enum Next {
    Continue,
    Shutdown,
}

/// Cancels a session's work when it is dropped, as it is with the connection.
pub struct HangUp(pub Arc<Pending>);

impl Drop for HangUp {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl Session {
    pub fn new(
        server: &Arc<Server>,
        all_posts: Option<Arc<Pending>>,
        can_notify: bool,
    ) -> (Arc<Self>, Letters) {
        let (outbox, letters) = Outbox::new();
        let session = Self {
            server: Arc::clone(server),
            outbox,
            turns: server.admission.turns(),
            pending: Arc::default(),
            all_posts,
            can_notify,
        };
        (Arc::new(session), letters)
    }

    pub async fn refuse_too_long(&self) {
        self.outbox.send(self.server.too_long()).await;
    }

    /// Answers bytes that are no message.
    pub async fn refuse(&self, cause: String) {
        let reply = Reply::failed(Id::null(), Fault::new(Code::NotJson, cause)).into_text();
        self.outbox.send(reply).await;
    }

    /// Starts the requests of one message. A later message can cancel them as soon as this returns.
    /// It waits only if the client is not reading its replies.
    pub async fn receive(self: &Arc<Self>, bytes: &[u8]) -> Next {
        let Message { entries, is_batch } = match bytes.len() > LONG_MESSAGE_BYTES {
            true => tokio::task::block_in_place(|| Message::parse(bytes)),
            false => Message::parse(bytes),
        };
        let turn = Turn::among(&self.turns);
        let mut next = Next::Continue;
        let mut replies = Replies::new(entries.len(), is_batch, self.server.max_message_bytes);
        let mut started = FuturesUnordered::new();
        for (place, entry) in entries.into_iter().enumerate() {
            let request = match entry {
                Ok(request) => request,
                Err(reply) => {
                    replies.put(place, None, reply);
                    continue;
                }
            };
            let id = request.id.clone();
            let outcome = match rpc::is_long(&request.method) {
                Ok(true) => match self.start(request, &turn) {
                    Ok(reply) => {
                        started.push(reply.map(move |reply| (place, id, reply)));
                        continue;
                    }
                    Err(refusal) => Err(refusal),
                },
                Ok(false) => self.answer_now(&request, &mut next),
                Err(unknown) => Err(unknown),
            };
            if let Some(id) = &id {
                let text =
                    outcome.unwrap_or_else(|fault| Reply::failed(id.clone(), fault).into_text());
                replies.put(place, Some(id), text);
            }
        }
        let (outbox, is_ready) = (self.outbox.clone(), started.is_empty());
        let delivery = async move {
            while let Some((place, id, reply)) = started.next().await {
                if id.is_some() {
                    replies.put(place, id.as_ref(), reply);
                }
            }
            if let Some(text) = replies.into_text() {
                outbox.send(text).await;
            }
            drop(turn);
        };
        if is_ready {
            delivery.await;
        } else {
            tokio::spawn(delivery);
        }
        next
    }

    fn answer_now(&self, request: &Request, next: &mut Next) -> Result<String, Fault> {
        let (reply, is_result) = answer(&self.server, request, self.server.caller.clone());
        if is_result && request.method == Shutdown::NAME {
            self.pending.cancel_all();
            *next = Next::Shutdown;
        } else if is_result && request.method == CancelRequest::NAME {
            let CancelRequest { id } = Members::of_params(request.params())?.read()?;
            self.pending.cancel(&id, usize::MAX);
            // Two clients may have picked the same id, and neither may stop the other's work.
            self.all_posts.iter().for_each(|posts| posts.cancel(&id, 1));
        }
        Ok(reply)
    }

    /// Admits and lists a request now, and gives the future that runs it to its reply.
    fn start(
        self: &Arc<Self>,
        request: Request,
        turn: &Arc<Turn>,
    ) -> Result<impl Future<Output = String> + use<>, Fault> {
        let id = request.id.clone();
        let bytes = request.params().len() + id.as_ref().map_or(0, |id| id.key().len());
        let mut ticket = self.server.admission.admit(turn, bytes)?;
        let switch = Arc::<Switch>::default();
        let lists = [&self.pending].into_iter().chain(&self.all_posts);
        let listings: Vec<_> = lists.map(|list| list.list(id.as_ref(), &switch)).collect();
        let (session, turn) = (Arc::clone(self), Arc::clone(turn));
        Ok(async move {
            let reply = tokio::select! {
                biased;
                () = switch.thrown.notified() => Err(api::Error::from(Error::Cancelled).into()),
                () = session.server.admission.start(&mut ticket, &turn) => Ok(()),
            };
            let reply = match reply {
                Ok(()) => session.run(request, &switch).await,
                Err(error) => Err(error),
            };
            drop((ticket, listings));
            reply.unwrap_or_else(|fault| {
                Reply::failed(id.unwrap_or_else(Id::null), fault).into_text()
            })
        })
    }

    async fn run(&self, request: Request, switch: &Switch) -> Result<String, Fault> {
        let id = request.id.clone().filter(|_| self.can_notify);
        let reporter = id.map(|id| Arc::new(Reporter::new(id, self.outbox.clone())));
        let mut caller = self.server.caller.clone();
        caller.environment.cancelled = Arc::clone(&switch.cancelled);
        if let Some(reporter) = reporter.clone() {
            caller.observer = Some(Arc::new(move |progress| reporter.update(Some(progress))));
        }
        let (started, server) = (Instant::now(), Arc::clone(&self.server));
        let work = tokio::task::spawn_blocking(move || answer(&server, &request, caller).0);
        let reports = match &reporter {
            Some(reporter) => Either::Left(reporter.keep_up()),
            None => Either::Right(std::future::pending()),
        };
        let reply = tokio::select! {
            reply = work => reply,
            never = reports => never,
        };
        if started.elapsed() > LONG_REQUEST {
            self.server.freed.notify_one();
        }
        reply.map_err(|error| Fault::new(Code::Bug, error.to_string()))
    }
}

fn answer(server: &Server, request: &Request, caller: rpc::Caller) -> (String, bool) {
    server.methods.answer(
        request.id.as_ref(),
        &request.method,
        request.params(),
        caller,
    )
}

#[cfg(test)]
mod tests {
    use clap::{Args, Command, FromArgMatches};
    use serde_json::{Value, json};

    use super::*;
    use crate::api::{Driver, Run};
    use crate::server::options::ServeOptions;

    struct Panicking;

    impl Driver for Panicking {
        fn drive(&self, _: &mut dyn Run, named: Option<&std::path::Path>) -> api::Result<()> {
            named.map_or(Ok(()), |_| panic!("on purpose"))
        }
    }

    /// No input makes the real binary panic, so this stands a driver that does behind a session.
    #[tokio::test(flavor = "multi_thread")]
    async fn a_panic_is_one_reply_with_the_id_and_the_server_lives() {
        let flags = ServeOptions::augment_args(Command::new("serve")).get_matches_from([
            "serve",
            "--stdio",
            "--max-running",
            "1",
        ]);
        let options = ServeOptions::from_arg_matches(&flags).unwrap();
        let server = Server::new(&options, Some(Arc::new(Panicking)));
        let (session, mut letters) = Session::new(&server, None, true);
        for (id, checkpoint) in [("bad", json!("panic")), ("good", Value::Null)] {
            let params = json!({"ring": {"symbols": ["x"], "indices": [1]}, "generators": ["x_0"], "checkpoint": checkpoint});
            let request = json!({"jsonrpc": "2.0", "id": id, "method": "egb", "params": params});
            session.receive(request.to_string().as_bytes()).await;
        }
        drop(session);
        let mut replies = Vec::new();
        while let Some(letter) = letters.recv().await {
            replies.push(serde_json::from_str::<Value>(&letter.text).unwrap());
        }
        let [bad, good] = &replies[..] else {
            panic!("{replies:?}")
        };
        assert_eq!(
            (&bad["id"], &bad["error"]["code"]),
            (&json!("bad"), &json!(-32603))
        );
        assert_eq!(good["result"]["basis"], json!(["x_0"]));
    }
}

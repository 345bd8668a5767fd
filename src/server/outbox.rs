//! The messages on their way to one client, bounded in bytes.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};

use super::admission::acquire;

const ROOM_BYTES: usize = 8 << 20;

/// A message, which takes up room in the outbox until it is dropped.
pub struct Letter {
    pub text: String,
    _room: OwnedSemaphorePermit,
}

/// The transport's end. It runs dry when the session and all its requests are over.
pub type Letters = mpsc::UnboundedReceiver<Letter>;

#[derive(Clone)]
pub struct Outbox {
    letters: mpsc::UnboundedSender<Letter>,
    room: Arc<Semaphore>,
}

impl Outbox {
    pub fn new() -> (Self, Letters) {
        let (letters, receiver) = mpsc::unbounded_channel();
        (
            Self {
                letters,
                room: Arc::new(Semaphore::new(ROOM_BYTES)),
            },
            receiver,
        )
    }

    /// Waits for room. A message larger than all the room waits for an empty outbox.
    pub async fn send(&self, text: String) {
        let _room = acquire(&self.room, size(&text)).await;
        _ = self.letters.send(Letter { text, _room });
    }

    /// Sends a message that may be dropped, unless the client is far behind.
    pub fn offer(&self, text: String) {
        if self.room.available_permits() > ROOM_BYTES / 2
            && let Ok(_room) = Arc::clone(&self.room).try_acquire_many_owned(size(&text))
        {
            _ = self.letters.send(Letter { text, _room });
        }
    }
}

fn size(text: &String) -> u32 {
    (text.capacity() + size_of::<Letter>()).min(ROOM_BYTES) as u32
}

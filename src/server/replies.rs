//! The replies to one message, in the order of its requests.

use super::rpc::{Code, Fault, Id, Reply};

pub struct Replies {
    texts: Vec<Option<String>>,
    is_batch: bool,
    /// A batch's replies must all be held until the last is there, so their size is bounded.
    room: usize,
}

impl Replies {
    pub fn new(count: usize, is_batch: bool, room: usize) -> Self {
        Self {
            texts: vec![None; count],
            is_batch,
            room,
        }
    }

    pub fn put(&mut self, place: usize, id: Option<&Id>, mut text: String) {
        if let Some(id) = id.filter(|_| self.room == 0) {
            let cause = "the replies to this batch are longer than the longest message; send this request on its own";
            text = Reply::failed(id.clone(), Fault::new(Code::Refused, cause)).into_text();
        }
        self.room = self.room.saturating_sub(text.len());
        self.texts[place] = Some(text);
    }

    pub fn into_text(self) -> Option<String> {
        let mut texts: Vec<_> = self.texts.into_iter().flatten().collect();
        if self.is_batch && !texts.is_empty() {
            return Some(format!("[{}]", texts.join(",")));
        }
        texts.pop()
    }
}

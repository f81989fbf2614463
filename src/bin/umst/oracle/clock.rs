//! How slow a program's answers are, which decides how long its last ones are waited for.

use std::collections::HashMap;
use std::time::{Duration, Instant};

pub struct Clock {
    /// When the last question was sent or the last answer came.
    last_event: Instant,
    pub slowest: Duration,
    /// When each open question of an asynchronous run was sent. There a slow call leaves no gap,
    /// because other answers come meanwhile.
    sent: Option<HashMap<u32, Instant>>,
}

impl Clock {
    pub fn new(is_asynchronous: bool) -> Self {
        let sent = is_asynchronous.then(HashMap::new);
        Self { last_event: Instant::now(), slowest: Duration::ZERO, sent }
    }

    pub fn record_questions(&mut self, edges: &[u32]) {
        self.last_event = Instant::now();
        if let Some(sent) = &mut self.sent {
            sent.extend(edges.iter().map(|&edge| (edge, self.last_event)));
        }
    }

    pub fn record_line(&mut self) {
        let last = std::mem::replace(&mut self.last_event, Instant::now());
        self.slowest = self.slowest.max(self.last_event - last);
    }

    pub fn record_answer(&mut self, edge: u32) {
        if let Some(sent) = self.sent.as_mut().and_then(|sent| sent.remove(&edge)) {
            self.slowest = self.slowest.max(sent.elapsed());
        }
    }
}

//! Carries a job's progress to every caller who watches it, whoever began it.

use std::collections::HashMap;
use std::sync::Arc;

use blake3::Hash;
use parking_lot::Mutex;
use tokio::sync::watch;

use crate::wfc::Progress;

#[derive(Clone, Default)]
pub struct Watchers(Arc<Mutex<HashMap<Hash, watch::Sender<Progress>>>>);

/// One caller's view of the job at a key. A slow caller skips to the latest news.
pub struct Watcher {
    news: watch::Receiver<Progress>,
    watchers: Watchers,
    key: Hash,
}

impl Watchers {
    pub fn watch(&self, key: Hash) -> Watcher {
        Watcher { news: self.0.lock().entry(key).or_default().subscribe(), watchers: self.clone(), key }
    }

    pub fn tell(&self, key: &Hash, progress: Progress) {
        if let Some(sender) = self.0.lock().get(key) {
            sender.send_replace(progress);
        }
    }
}

impl Watcher {
    pub fn latest(&mut self) -> Progress {
        self.news.borrow_and_update().clone()
    }

    pub async fn changed(&mut self) {
        // The sender lives as long as any watcher does.
        _ = self.news.changed().await;
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let mut senders = self.watchers.0.lock();
        // Swapped out under the lock, so that two who leave at once cannot each count the other.
        self.news = watch::channel(Progress::default()).1;
        if senders.get(&self.key).is_some_and(watch::Sender::is_closed) {
            senders.remove(&self.key);
        }
    }
}

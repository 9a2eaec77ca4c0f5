//! The cache that replicas share, in Redis. Whatever goes wrong with it, the answer is a miss.
//!
//! A replica that misses takes a short lease on the key while it works, and the others wait for
//! its result. If it dies, the lease runs out and another takes over.

mod connection;
mod record;

use std::sync::Arc;
use std::time::Duration;

use blake3::Hash;
use prometheus_client::metrics::counter::Counter;
use redis::{Cmd, FromRedisValue, cmd};
use tokio::sync::oneshot;
use tokio::time::{Instant, sleep, timeout};

use self::connection::{ConnectError, Failure, RedisConnection};
use super::Settings;
use super::cache::Entry;
use crate::level::Result;

const LEASE_MS: u64 = 1000;
const RENEW_EVERY: Duration = Duration::from_millis(LEASE_MS / 4);
const MAX_PAUSE: Duration = Duration::from_millis(20);
/// Larger entries are not shared, and no more than this is read of whatever a key holds.
const MAX_RECORD_BYTES: usize = 2 << 20;

pub struct SharedCache {
    connection: RedisConnection,
    ttl_seconds: u64,
    hits: Counter,
    errors: Counter,
}

pub enum Lookup {
    Found(Entry),
    /// Compute it, and send it here. Dropping the sender gives the lease back.
    Missing(oneshot::Sender<Entry>),
}

/// Version 1 of the record format is named for the release that brought it. Later releases keep the name, and so
/// share their entries with it. A key already covers the revision, and the version of a rendering.
const KEY_PREFIX: &str = "puzzlewave:0.1.0";

fn name(key: &Hash) -> String {
    format!("{KEY_PREFIX}:{key}")
}

impl SharedCache {
    /// `None` if no Redis is configured.
    pub fn new(settings: &Settings, hits: Counter, errors: Counter) -> Result<Option<Arc<Self>>> {
        let new = || {
            Ok(Arc::new(Self {
                connection: RedisConnection::new(settings)?,
                ttl_seconds: settings.redis_ttl_seconds,
                hits,
                errors,
            }))
        };
        (!settings.redis_url.trim().is_empty()).then(new).transpose()
    }

    pub fn is_up(&self) -> bool {
        self.connection.is_up()
    }

    /// Starts connecting, and gives Redis a moment to be ready for the first request, or to show that it never will be.
    pub async fn start(self: &Arc<Self>) -> Result<()> {
        let shared = Arc::clone(self);
        let (first_try, outcome) = oneshot::channel();
        tokio::spawn(async move { shared.connection.maintain(first_try).await });
        match timeout(Duration::from_secs(1), outcome).await {
            Ok(Ok(Err(ConnectError::Unsupported))) => Err(ConnectError::unsupported()),
            _ => Ok(()),
        }
    }

    async fn ask<T: FromRedisValue>(&self, command: &Cmd, deadline: Instant) -> Result<T, Failure> {
        let answer = self.connection.ask(command, deadline).await;
        self.errors.inc_by(matches!(answer, Err(Failure::Unanswered | Failure::Refused)).into());
        answer
    }

    pub async fn look_up(self: &Arc<Self>, key: Hash) -> Lookup {
        let name = name(&key);
        let mut pause = Duration::from_millis(1);
        let lease = format!("{name}:lease");
        let has_lease = loop {
            let deadline = Instant::now() + self.connection.timeout;
            match self.ask::<Vec<u8>>(cmd("GETRANGE").arg(&name).arg(0).arg(MAX_RECORD_BYTES), deadline).await {
                Ok(record) if let Some(entry) = record::unpack(&key, &record) => {
                    self.hits.inc();
                    return Lookup::Found(entry);
                }
                Ok(_) | Err(Failure::Refused) => {}
                Err(_) => break false,
            }
            let taken =
                self.ask::<Option<()>>(cmd("SET").arg(&lease).arg(1).arg("NX").arg("PX").arg(LEASE_MS), deadline).await;
            if taken != Ok(None) {
                break taken.is_ok();
            }
            // -2 is a lease that has just ended. One that would not soon end is not a replica's.
            let left = self.ask::<i64>(cmd("PTTL").arg(&lease), deadline).await;
            if !left.is_ok_and(|left| left == -2 || (0..=LEASE_MS as i64).contains(&left)) {
                break false;
            }
            sleep(pause).await;
            pause = MAX_PAUSE.min(2 * pause);
        };
        let (sender, result) = oneshot::channel();
        tokio::spawn(Arc::clone(self).store_when_ready(key, has_lease.then_some(lease), result));
        Lookup::Missing(sender)
    }

    /// Runs apart from the request, which therefore never waits for a write.
    async fn store_when_ready(self: Arc<Self>, key: Hash, lease: Option<String>, mut result: oneshot::Receiver<Entry>) {
        let tell = async |command: &Cmd| _ = self.ask::<()>(command, Instant::now() + RENEW_EVERY).await;
        let entry = loop {
            match (timeout(RENEW_EVERY, &mut result).await, &lease) {
                (Ok(entry), _) => break entry.ok(),
                (Err(_), Some(lease)) => tell(cmd("PEXPIRE").arg(lease).arg(LEASE_MS)).await,
                (Err(_), None) => {}
            }
        };
        let record = entry.filter(|_| self.is_up()).map(|entry| record::pack(&key, &entry));
        if let Some(record) = record.filter(|record| record.len() <= MAX_RECORD_BYTES) {
            tell(cmd("SET").arg(name(&key)).arg(record).arg("EX").arg(self.ttl_seconds)).await;
        }
        // After a result the lease is left to run out, or a replica that has just missed the
        // result would take it and compute the level again.
        else if let Some(lease) = &lease {
            tell(cmd("DEL").arg(lease)).await;
        }
    }
}

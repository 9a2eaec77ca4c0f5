//! The connection to Redis. Requests use it only while it is known to be prompt; making it, and
//! finding out that Redis is back, happen in the background.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use parking_lot::Mutex;
use redis::aio::MultiplexedConnection;
use redis::{AsyncConnectionConfig, Client, Cmd, FromRedisValue, TlsCertificates};
use tokio::time::{Instant, timeout, timeout_at};

use crate::level::{Error, Result};
use crate::service::Settings;

const FAILURES_BEFORE_DROPPING: u32 = 3;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(2);
const LOOK_EVERY: Duration = Duration::from_millis(250);

pub struct RedisConnection {
    client: Client,
    pub timeout: Duration,
    connection: Mutex<Option<MultiplexedConnection>>,
    failures_in_a_row: AtomicU32,
}

/// Why a command gave no answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    /// It was not sent.
    Down,
    Unanswered,
    /// Redis is well, but full, say, or has the key as another type.
    Refused,
}

impl RedisConnection {
    pub fn new(settings: &Settings) -> Result<Self> {
        let url = settings.redis_url.trim();
        let ca_file = &settings.redis_ca_file;
        let client = if ca_file.is_empty() {
            Client::open(url)
        } else {
            let unreadable =
                |error| Error::invalid("redis_ca_file", format!("`redis_ca_file` {ca_file} cannot be read: {error}"));
            Client::build_with_tls(
                url,
                TlsCertificates { client_tls: None, root_cert: Some(std::fs::read(ca_file).map_err(unreadable)?) },
            )
        };
        // Neither the URL nor the library's account of it is shown: they hold the password.
        let mend = "`redis_url` cannot be used; write it as redis://:PASSWORD@HOST:PORT with the password percent-encoded, \
                    or with rediss:// for TLS, which a `redis_ca_file` of PEM certificates needs";
        let client = client.map_err(|_| Error::invalid("redis_url", mend))?;
        Ok(Self {
            client,
            timeout: Duration::from_millis(settings.redis_timeout_ms),
            connection: Mutex::new(None),
            failures_in_a_row: AtomicU32::new(0),
        })
    }

    pub fn is_up(&self) -> bool {
        self.connection.lock().is_some()
    }

    pub async fn ask<T: FromRedisValue>(&self, command: &Cmd, deadline: Instant) -> Result<T, Failure> {
        let mut connection = self.connection.lock().clone().ok_or(Failure::Down)?;
        let answer = match timeout_at(deadline, command.query_async(&mut connection)).await {
            Ok(Ok(answer)) => Ok(answer),
            Ok(Err(error)) if error.code().is_some() => Err(Failure::Refused),
            _ => Err(Failure::Unanswered),
        };
        if answer.as_ref().err() != Some(&Failure::Unanswered) {
            self.failures_in_a_row.store(0, Ordering::Relaxed);
        } else if self.failures_in_a_row.fetch_add(1, Ordering::Relaxed) + 1 >= FAILURES_BEFORE_DROPPING
            && self.connection.lock().take().is_some()
        {
            tracing::warn!("Redis is not answering; going on without it");
        }
        answer
    }

    /// Connects whenever the link is down, and tests it while it is up. It never ends.
    pub async fn maintain(&self) {
        let mut last_problem = None;
        loop {
            if self.is_up() {
                _ = self.ask::<()>(&redis::cmd("PING"), Instant::now() + CONNECT_TIMEOUT).await;
            } else {
                let problem = self.connect().await.err();
                match &problem {
                    None => tracing::info!("Redis is connected"),
                    Some(cause) if problem != last_problem => {
                        tracing::warn!(cause, "cannot use Redis; going on without it")
                    }
                    Some(_) => {}
                }
                last_problem = problem;
            }
            tokio::time::sleep(LOOK_EVERY).await;
        }
    }

    async fn connect(&self) -> Result<(), String> {
        let config = AsyncConnectionConfig::new()
            .set_connection_timeout(Some(CONNECT_TIMEOUT))
            .set_response_timeout(Some(CONNECT_TIMEOUT));
        // A server's own words can quote the command that it refused, password and all.
        let describe = |error: redis::RedisError| {
            if error.is_io_error() { error.to_string() } else { error.category().to_owned() }
        };
        let mut connection =
            self.client.get_multiplexed_async_connection_with_config(&config).await.map_err(describe)?;
        let answered = timeout(self.timeout, redis::cmd("PING").exec_async(&mut connection)).await;
        answered.map_err(|_| "it is slower than redis_timeout_ms")?.map_err(describe)?;
        self.failures_in_a_row.store(0, Ordering::Relaxed);
        *self.connection.lock() = Some(connection);
        Ok(())
    }
}

//! The connection to Redis. Requests use it only while it is known to be prompt; making it, and
//! finding out that Redis is back, happen in the background.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use parking_lot::Mutex;
use redis::aio::MultiplexedConnection;
use redis::{
    AsyncConnectionConfig, Client, Cmd, ConnectionAddr, ErrorKind, FromRedisValue, RedisError, TlsCertificates, cmd,
};
use tokio::sync::oneshot;
use tokio::time::{Instant, timeout, timeout_at};

use crate::level::{Error, Result};
use crate::service::Settings;

const FAILURES_BEFORE_DROPPING: u32 = 3;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(2);
const LOOK_EVERY: Duration = Duration::from_millis(250);

/// Written to test that the server still takes writes.
const PROBE_KEY: &str = "puzzlewave:probe";
/// Errors by which a server says that it is no longer the one to use, though the connection is sound.
const WRONG_SERVER: [&str; 7] = ["READONLY", "MOVED", "ASK", "CLUSTERDOWN", "MASTERDOWN", "LOADING", "NOAUTH"];
const ONE_SERVER_ONLY: &str = "Redis Cluster and Sentinel are not supported; set `redis_url` to a single Redis, or to \
    an address that follows the primary";

pub struct RedisConnection {
    client: Client,
    pub timeout: Duration,
    connection: Mutex<Option<MultiplexedConnection>>,
    failures_in_a_row: AtomicU32,
}

/// Why there is no connection.
#[derive(Clone, PartialEq, Eq)]
pub enum ConnectError {
    /// Only another `redis_url` can mend it.
    Unsupported,
    Failed(String),
}

impl From<RedisError> for ConnectError {
    fn from(error: RedisError) -> Self {
        // A server's own words can quote the command that it refused, password and all.
        Self::Failed(match (error.code(), error.kind()) {
            (Some("NOAUTH"), _) => "it needs a password; add it to `redis_url`, as redis://:PASSWORD@HOST:PORT".into(),
            (Some("WRONGPASS"), _) | (_, ErrorKind::AuthenticationFailed) => {
                "it refused the credentials in `redis_url`; check them, and their percent-encoding".into()
            }
            (Some("READONLY"), _) => "it is a read-only replica; set `redis_url` to the primary".into(),
            (Some(code), _) => format!("it answered {code}"),
            _ if error.is_io_error() => error.to_string(),
            _ => error.category().to_owned(),
        })
    }
}

impl ConnectError {
    pub fn unsupported() -> Error {
        Error::invalid("redis_url", ONE_SERVER_ONLY)
    }
}

fn write_probe() -> Cmd {
    cmd("SET").arg(PROBE_KEY).arg(1).arg("PX").arg(1).take()
}

fn is_wrong_server(error: &RedisError) -> bool {
    error.code().is_some_and(|code| WRONG_SERVER.contains(&code))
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
        let (scheme, rest) = url.split_once("://").unwrap_or_default();
        let hosts = rest.rsplit('@').next().unwrap_or_default();
        if scheme.contains("sentinel")
            || scheme.contains("cluster")
            || scheme.starts_with("redis") && hosts.contains(',')
        {
            return Err(ConnectError::unsupported());
        }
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
            Ok(Err(error)) if is_wrong_server(&error) => {
                if self.connection.lock().take().is_some() {
                    tracing::warn!(code = error.code(), "Redis is no longer the primary; connecting again");
                }
                Err(Failure::Refused)
            }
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

    /// Connects whenever the link is down, and tests it while it is up. It never ends. `first_try` hears how the first
    /// try at connecting went.
    pub async fn maintain(&self, first_try: oneshot::Sender<Result<(), ConnectError>>) {
        let mut first_try = Some(first_try);
        let mut last_problem = None;
        loop {
            if self.is_up() {
                _ = self.ask::<()>(&write_probe(), Instant::now() + CONNECT_TIMEOUT).await;
            } else {
                let outcome = self.connect().await;
                let problem = outcome.clone().err();
                match &problem {
                    None => tracing::info!("Redis is connected"),
                    Some(_) if problem == last_problem => {}
                    Some(ConnectError::Failed(cause)) => tracing::warn!(cause, "cannot use Redis; going on without it"),
                    Some(ConnectError::Unsupported) => tracing::error!(cause = ONE_SERVER_ONLY, "cannot use Redis"),
                }
                last_problem = problem;
                _ = first_try.take().map(|sender| sender.send(outcome));
            }
            tokio::time::sleep(LOOK_EVERY).await;
        }
    }

    /// After a failover the configured server may be a replica, which then names its primary.
    async fn connect(&self) -> Result<(), ConnectError> {
        let mut connection = self.open(&self.client).await?;
        if let Err(error) = test_writes(&mut connection).await {
            let primary = self.primary_of(&mut connection).await.ok_or(error)?;
            connection = self.open(&primary).await?;
            test_writes(&mut connection).await?;
        }
        self.failures_in_a_row.store(0, Ordering::Relaxed);
        *self.connection.lock() = Some(connection);
        Ok(())
    }

    async fn open(&self, client: &Client) -> Result<MultiplexedConnection, ConnectError> {
        let config = AsyncConnectionConfig::new()
            .set_connection_timeout(Some(CONNECT_TIMEOUT))
            .set_response_timeout(Some(CONNECT_TIMEOUT));
        let mut connection = client.get_multiplexed_async_connection_with_config(&config).await?;
        // A server that hides these commands is taken to be a plain one.
        let server: String = cmd("INFO").arg("server").query_async(&mut connection).await.unwrap_or_default();
        let cluster: String = cmd("CLUSTER").arg("INFO").query_async(&mut connection).await.unwrap_or_default();
        // A cluster of one shard has every key on one server, and works.
        let has_every_key = ["cluster_size:1", "cluster_slots_assigned:16384"]
            .iter()
            .all(|&fact| cluster.lines().any(|line| line == fact));
        let is_sharded = server.contains("_mode:cluster") && !has_every_key;
        if is_sharded || server.contains("_mode:sentinel") {
            return Err(ConnectError::Unsupported);
        }
        let answered = timeout(self.timeout, cmd("PING").exec_async(&mut connection)).await;
        answered.map_err(|_| ConnectError::Failed("it is slower than redis_timeout_ms".into()))??;
        Ok(connection)
    }

    async fn primary_of(&self, replica: &mut MultiplexedConnection) -> Option<Client> {
        let (_role, host, port, _state, _offset): (String, String, u16, String, i64) =
            cmd("ROLE").query_async(replica).await.ok()?;
        let info = self.client.get_connection_info();
        let mut address = info.addr().clone();
        match &mut address {
            ConnectionAddr::Tcp(own_host, own_port) | ConnectionAddr::TcpTls { host: own_host, port: own_port, .. } => {
                *own_host = host;
                *own_port = port;
            }
            _ => return None,
        }
        Client::open(info.clone().set_addr(address)).ok()
    }
}

/// A server that refuses the write because it is full, say, still serves what it has.
async fn test_writes(connection: &mut MultiplexedConnection) -> Result<(), RedisError> {
    match write_probe().exec_async(connection).await {
        Err(error) if error.code().is_some() && !is_wrong_server(&error) => Ok(()),
        outcome => outcome,
    }
}

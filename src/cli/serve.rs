//! `puzzlewave serve`.

use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::sync::Arc;
use std::time::Duration;

use tokio::net::{TcpListener, TcpSocket};

use super::logging;
use crate::http;
use crate::level::{Code, Error, Result, quoted};
use crate::registry::Registry;
use crate::service::{Service, Settings};

/// How many connections may wait to be accepted. The kernel lowers it to its own limit, `somaxconn` on Linux.
const BACKLOG: u32 = 16_384;

pub fn run(settings: Settings, registry: Registry) -> Result<()> {
    let cannot_start = |error: io::Error| Error::new(Code::Internal, format!("cannot start: {error}"));
    let service = Service::new(settings, registry)?;
    let settings = &service.settings;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .max_blocking_threads(service.max_threads())
        .enable_all()
        .build()
        .map_err(cannot_start)?;
    let outcome = runtime.block_on(async {
        let stop = stop_signal().map_err(cannot_start)?;
        let listener = bind(&settings.listen)?;
        logging::start(settings);
        service.start().await?;
        let address = listener.local_addr().map_err(cannot_start)?;
        let version = env!("CARGO_PKG_VERSION");
        let workers = settings.worker_count();
        tracing::info!(url = format!("http://{address}"), version, workers, "listening");
        if settings.has_default_secret() {
            tracing::warn!(
                "daily_secret is the default, so anyone can work out future daily puzzles; set PUZZLEWAVE_DAILY_SECRET"
            );
        }

        http::serve(listener, Arc::clone(&service), stop).await;
        Ok(())
    });
    runtime.shutdown_timeout(Duration::from_secs(1));
    outcome
}

fn listen_on(address: SocketAddr) -> io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    // On Windows this would let another process take the port.
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    socket.listen(BACKLOG)
}

fn bind(listen: &str) -> Result<TcpListener> {
    let first_that_works = |addresses: std::vec::IntoIter<SocketAddr>| {
        let mut bound = Err(io::ErrorKind::NotFound.into());
        for address in addresses {
            bound = bound.or_else(|_| listen_on(address));
        }
        bound
    };
    listen.trim().to_socket_addrs().and_then(first_that_works).map_err(|error| {
        let (code, mend) = match error.kind() {
            io::ErrorKind::AddrInUse => (Code::Internal, "stop what is using the port, or set `listen` to another"),
            _ => (Code::InvalidRequest, "set `listen` to an address of this host and a port, such as 127.0.0.1:8080"),
        };
        Error::new(code, format!("cannot listen on {}: {error}; {mend}", quoted(listen)))
    })
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { _ = interrupt.recv().await })
}

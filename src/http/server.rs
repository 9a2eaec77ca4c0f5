//! Accepts connections, and drains them on shutdown. `axum::serve` has no header timeout, so a
//! half-sent request would hold its connection for ever; hyper's own builder has one.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{sleep, timeout};

use super::{App, router};

const MAX_HEADER_BYTES: usize = 64 << 10;

/// Serves until `stop` completes. Then it fails readiness, keeps serving for the drain delay, and
/// gives the requests in progress the drain timeout to finish.
pub async fn serve(listener: TcpListener, service: App, stop: impl Future<Output = ()>) {
    let settings = &service.settings;
    let routes = TowerToHyperService::new(router(&service));
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new())
        .header_read_timeout(Duration::from_millis(settings.header_timeout_ms))
        .max_buf_size(MAX_HEADER_BYTES);
    let connections = GracefulShutdown::new();
    let places = Arc::new(Semaphore::new(settings.max_connections));
    let mut stop_accepting = pin!(async {
        stop.await;
        tracing::info!("draining");
        service.start_draining();
        sleep(Duration::from_millis(settings.drain_delay_ms)).await;
    });
    loop {
        let (stream, place) = tokio::select! {
            accepted = accept(&listener, &places) => accepted,
            () = &mut stop_accepting => break,
        };
        let connection = connections.watch(http.serve_connection(TokioIo::new(stream), routes.clone()));
        tokio::spawn(async move {
            if let Err(error) = connection.await {
                tracing::debug!(%error, "connection ended early");
            }
            drop(place);
        });
    }
    drop(listener);
    match timeout(Duration::from_millis(settings.drain_timeout_ms), connections.shutdown()).await {
        Ok(()) => tracing::info!("stopped"),
        Err(_) => tracing::warn!("stopped with requests unfinished after drain_timeout_ms"),
    }
}

async fn accept(listener: &TcpListener, places: &Arc<Semaphore>) -> (TcpStream, OwnedSemaphorePermit) {
    let place = Arc::clone(places).acquire_owned().await.expect("the semaphore is never closed");
    loop {
        match listener.accept().await {
            Ok((stream, _)) => {
                // Without it a reply is only later, so a failure is no reason to drop the caller.
                _ = stream.set_nodelay(true);
                return (stream, place);
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                sleep(Duration::from_millis(50)).await;
            }
        }
    }
}

//! Accepts connections, serves each in the protocol that it opens with, and drains them on shutdown.
//!
//! `http1` and `http2` pass requests to the router. `activity` says when a caller has taken too long, from what
//! `socket` and `frames` see of its bytes.

pub(super) mod activity;
pub(super) mod frames;
mod http1;
mod http2;
mod socket;

use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{ConnectInfo, Request};
use axum::response::Response;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::{sleep, timeout};
use tower::BoxError;

use self::activity::{Activity, Timeouts};
use self::socket::WatchedSocket;
use super::App;
use super::repeats::Repeats;

const MAX_HEADER_BYTES: usize = 64 << 10;
/// How long the refusals of unfinished requests have to go out.
const LAST_REPLIES: Duration = Duration::from_secs(1);

/// Serves until `stop` completes. Then it fails readiness, keeps serving for the drain delay, gives the requests in
/// progress the drain timeout to finish, and refuses those that have not.
pub async fn serve(listener: TcpListener, service: App, stop: impl Future<Output = ()>) {
    let settings = &service.settings;
    let routes = Repeats::new(&service);
    let is_closing = watch::Sender::new(false);
    let places = Arc::new(Semaphore::new(settings.max_connections));
    let mut stop_accepting = pin!(async {
        stop.await;
        tracing::info!("draining");
        service.start_draining();
        sleep(Duration::from_millis(settings.drain_delay_ms)).await;
    });
    loop {
        let (stream, peer, place) = tokio::select! {
            accepted = accept(&listener, &places) => accepted,
            () = &mut stop_accepting => break,
        };
        let connection = Connection {
            routes: Arc::clone(&routes),
            peer,
            activity: Activity::new(),
            timeouts: Timeouts::of(settings),
            is_closing: is_closing.subscribe(),
        };
        tokio::spawn(async move {
            if let Err(error) = connection.serve(stream).await {
                tracing::debug!(%error, "connection ended early");
            }
            drop(place);
        });
    }
    drop(listener);
    is_closing.send_replace(true);
    if timeout(Duration::from_millis(settings.drain_timeout_ms), is_closing.closed()).await.is_ok() {
        return tracing::info!("stopped");
    }
    service.stop();
    _ = timeout(LAST_REPLIES, is_closing.closed()).await;
    tracing::warn!("stopped with requests unfinished after drain_timeout_ms");
}

async fn accept(listener: &TcpListener, places: &Arc<Semaphore>) -> (TcpStream, SocketAddr, OwnedSemaphorePermit) {
    let place = Arc::clone(places).acquire_owned().await.expect("the semaphore is never closed");
    loop {
        match listener.accept().await {
            Ok((stream, peer)) => {
                // Without it a reply is only later, so a failure is no reason to drop the caller.
                _ = stream.set_nodelay(true);
                return (stream, peer, place);
            }
            Err(error) => {
                tracing::warn!(%error, "cannot accept a connection");
                sleep(Duration::from_millis(50)).await;
            }
        }
    }
}

/// What either protocol needs to serve one caller. The server is drained once all of these are dropped.
struct Connection {
    routes: Arc<Repeats>,
    peer: SocketAddr,
    activity: Activity,
    timeouts: Timeouts,
    is_closing: watch::Receiver<bool>,
}

impl Connection {
    async fn serve(&self, stream: TcpStream) -> Result<(), BoxError> {
        let socket = tokio::select! {
            biased;
            socket = WatchedSocket::open(stream, self.activity.clone()) => socket?,
            () = self.closing() => return Ok(()),
            timeout = self.activity.timed_out(self.timeouts) => return Err(timeout.into()),
        };
        if socket.is_http2() { http2::serve(self, socket).await } else { http1::serve(self, socket).await }
    }

    /// Completes once the server wants no more requests.
    async fn closing(&self) {
        _ = self.is_closing.clone().wait_for(|&is_closing| is_closing).await;
    }

    fn route(&self, mut request: Request) -> impl Future<Output = Response> + use<> {
        request.extensions_mut().insert(ConnectInfo(self.peer));
        Arc::clone(&self.routes).answer(request)
    }
}

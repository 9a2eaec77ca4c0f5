//! Accepts connections, closes those whose callers take too long, and drains the rest on shutdown.

mod activity;

use std::convert::Infallible;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::response::Response;
use http_body_util::BodyExt;
use hyper::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use hyper_util::server::graceful::GracefulShutdown;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{sleep, timeout};
use tower::ServiceExt;

use self::activity::{Activity, RequestGuard, Timeouts, WatchedStream};
use super::{App, router};

const MAX_HEADER_BYTES: usize = 64 << 10;
/// How long the refusals of unfinished requests have to go out.
const LAST_REPLIES: Duration = Duration::from_secs(1);

/// Serves until `stop` completes. Then it fails readiness, keeps serving for the drain delay, gives the requests in
/// progress the drain timeout to finish, and refuses those that have not.
pub async fn serve(listener: TcpListener, service: App, stop: impl Future<Output = ()>) {
    let settings = &service.settings;
    let routes = router(&service);
    let timeouts = Timeouts::of(settings);
    let mut http = http1::Builder::new();
    http.header_read_timeout(None).max_buf_size(MAX_HEADER_BYTES);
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
        let activity = Activity::new();
        let stream = TokioIo::new(WatchedStream { stream, activity: activity.clone() });
        let requests = service_fn({
            let routes = routes.clone();
            let activity = activity.clone();
            move |request| respond(routes.clone(), request, activity.begin_request())
        });
        let connection = connections.watch(http.serve_connection(stream, requests));
        tokio::spawn(async move {
            tokio::select! {
                biased;
                outcome = connection => if let Err(error) = outcome {
                    tracing::debug!(%error, "connection ended early");
                },
                () = activity.timed_out(timeouts) => tracing::debug!("connection timed out"),
            }
            drop(place);
        });
    }
    drop(listener);
    let mut drained = pin!(connections.shutdown());
    if timeout(Duration::from_millis(settings.drain_timeout_ms), &mut drained).await.is_ok() {
        return tracing::info!("stopped");
    }
    service.stop();
    _ = timeout(LAST_REPLIES, drained).await;
    tracing::warn!("stopped with requests unfinished after drain_timeout_ms");
}

/// The guard lasts until the whole body has been handed over.
async fn respond(routes: Router, request: Request<Incoming>, guard: RequestGuard) -> Result<Response, Infallible> {
    let holding_guard = move |error| {
        let _guard = &guard;
        error
    };
    Ok(routes.oneshot(request).await?.map(|body| Body::new(body.map_err(holding_guard))))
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

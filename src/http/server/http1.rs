//! Serves an HTTP/1.1 connection.

use std::convert::Infallible;
use std::pin::pin;

use axum::body::Body;
use http_body_util::BodyExt;
use hyper::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1::Builder;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use tower::BoxError;

use super::socket::WatchedSocket;
use super::{Connection, MAX_HEADER_BYTES};

pub async fn serve(connection: &Connection, socket: WatchedSocket) -> Result<(), BoxError> {
    let requests = service_fn(|request: Request<Incoming>| {
        connection.activity.end_headers();
        let guard = connection.activity.begin_request();
        let response = connection.route(request.map(Body::new));
        // The guard lasts until the whole body has been handed over.
        let holding_guard = move |error| {
            let _guard = &guard;
            error
        };
        async move { Ok::<_, Infallible>(response.await.map(|body| Body::new(body.map_err(holding_guard)))) }
    });
    let mut builder = Builder::new();
    builder.header_read_timeout(None).max_buf_size(MAX_HEADER_BYTES);
    let until_closed = async {
        let mut http = pin!(builder.serve_connection(TokioIo::new(socket), requests));
        tokio::select! {
            biased;
            outcome = &mut http => return outcome,
            () = connection.closing() => http.as_mut().graceful_shutdown(),
        }
        http.await
    };
    tokio::select! {
        biased;
        outcome = until_closed => Ok(outcome?),
        timeout = connection.activity.timed_out(connection.timeouts) => Err(timeout.into()),
    }
}

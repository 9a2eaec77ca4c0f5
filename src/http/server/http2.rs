//! Serves an HTTP/2 connection without TLS, to a caller who opens with its preface.
//!
//! A caller who stops reading a stream leaves the socket writable, and only withholds flow-control window. hyper's
//! server would wait for that for ever, so this drives `h2` itself, and gives each stream the send timeout.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::body::{Body, HttpBody};
use axum::http::{HeaderValue, Method, Request, StatusCode, header};
use axum::response::Response;
use bytes::Bytes;
use futures_util::FutureExt;
use h2::server::{Builder, SendResponse};
use h2::{Reason, RecvStream, SendStream};
use http_body_util::BodyExt;
use hyper::body::{Frame, SizeHint};
use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimePrinter;
use tokio::time::timeout;
use tower::BoxError;

use super::activity::{Timeout, Timeouts};
use super::socket::WatchedSocket;
use super::{Connection, MAX_HEADER_BYTES};

/// The maximum number of requests in progress on a connection. RFC 9113 advises no fewer.
const MAX_STREAMS: u32 = 100;
/// How much of its request bodies a caller may send before we read them.
const RECEIVE_WINDOW_BYTES: u32 = 1 << 20;
/// How long an idle connection stays open after GOAWAY, for requests that were already on their way.
const AFTER_GOAWAY: Duration = Duration::from_secs(1);
/// How long the rest of a request's body is read and dropped, once the router has no use for it.
const DISCARD_TIME: Duration = Duration::from_secs(2);

type Streams = h2::server::Connection<WatchedSocket, Bytes>;

pub async fn serve(connection: &Connection, socket: WatchedSocket) -> Result<(), BoxError> {
    let Connection { activity, timeouts, .. } = connection;
    let handshake = Builder::new()
        .max_concurrent_streams(MAX_STREAMS)
        .max_header_list_size(MAX_HEADER_BYTES as u32)
        .initial_window_size(RECEIVE_WINDOW_BYTES)
        .initial_connection_window_size(RECEIVE_WINDOW_BYTES)
        .handshake(socket);
    let mut streams = tokio::select! {
        biased;
        streams = handshake => streams?,
        timeout = activity.timed_out(*timeouts) => return Err(timeout.into()),
    };
    tokio::select! {
        biased;
        outcome = accept_all(connection, &mut streams) => return outcome,
        () = connection.closing() => {}
        timeout = activity.timed_out(*timeouts) => if timeout != Timeout::Idle {
            return Err(timeout.into());
        },
    }
    // `h2` closes once the caller has answered a ping, but many clients read nothing between requests.
    streams.graceful_shutdown();
    activity.restart_idle_time();
    tokio::select! {
        biased;
        outcome = accept_all(connection, &mut streams) => outcome,
        timeout = activity.timed_out(Timeouts { idle: AFTER_GOAWAY, ..*timeouts }) => Err(timeout.into()),
    }
}

/// Gives each request a task, until the connection closes. This also does all the reading and writing.
async fn accept_all(connection: &Connection, streams: &mut Streams) -> Result<(), BoxError> {
    while let Some(accepted) = streams.accept().await {
        let (request, sender) = accepted?;
        let guard = connection.activity.begin_request();
        let is_head = request.method() == Method::HEAD;
        let response = connection.route(with_body(request)).map(move |response| complete(response, is_head));
        let send_timeout = connection.timeouts.send;
        tokio::spawn(async move {
            if let Err(error) = respond(response, sender, send_timeout).await {
                tracing::debug!(%error, "stream ended early");
            }
            drop(guard);
        });
    }
    Ok(())
}

/// Does what hyper does for HTTP/1.1: sets Date and Content-Length, and drops the body of a reply to HEAD.
fn complete(response: Response, is_head: bool) -> Response {
    let (mut head, body) = response.into_parts();
    let date = DateTimePrinter::new().timestamp_to_rfc9110_string(&Timestamp::now()).ok();
    head.headers.extend(date.and_then(|date| HeaderValue::try_from(date).ok()).map(|date| (header::DATE, date)));
    if matches!(head.status, StatusCode::NO_CONTENT | StatusCode::NOT_MODIFIED) {
        head.headers.remove(header::CONTENT_LENGTH);
    } else if let Some(length @ 1..) = body.size_hint().exact() {
        head.headers.insert(header::CONTENT_LENGTH, length.into());
    }
    Response::from_parts(head, if is_head { Body::empty() } else { body })
}

/// A reset drops the work, as hanging up does in HTTP/1.1. An error drops the stream, which resets it.
async fn respond(
    response: impl Future<Output = Response>,
    mut sender: SendResponse<Bytes>,
    send_timeout: Duration,
) -> Result<(), BoxError> {
    let response = tokio::select! {
        biased;
        reason = poll_fn(|context| sender.poll_reset(context)) => return Err(h2::Error::from(reason?).into()),
        response = response => response,
    };
    let (head, mut body) = response.into_parts();
    let mut has_ended = body.is_end_stream();
    let mut stream = sender.send_response(Response::from_parts(head, ()), has_ended)?;
    while !has_ended {
        let frame = tokio::select! {
            biased;
            reason = poll_fn(|context| stream.poll_reset(context)) => return Err(h2::Error::from(reason?).into()),
            frame = body.frame() => frame.transpose()?,
        };
        has_ended = frame.is_none() || body.is_end_stream();
        let data = frame.and_then(|frame| frame.into_data().ok()).unwrap_or_default();
        send(&mut stream, data, has_ended, send_timeout).await?;
    }
    Ok(())
}

/// Hands over only what the caller's window has room for, so nothing waits in a buffer with no timeout.
async fn send(
    stream: &mut SendStream<Bytes>,
    mut data: Bytes,
    is_last: bool,
    send_timeout: Duration,
) -> Result<(), BoxError> {
    loop {
        stream.reserve_capacity(data.len());
        while stream.capacity() == 0 && !data.is_empty() {
            let Ok(granted) = timeout(send_timeout, poll_fn(|context| stream.poll_capacity(context))).await else {
                stream.send_reset(Reason::CANCEL);
                return Err(Timeout::Send.into());
            };
            granted.ok_or("the caller closed the stream")??;
        }
        let part = data.split_to(stream.capacity().min(data.len()));
        stream.send_data(part, is_last && data.is_empty())?;
        if data.is_empty() {
            return Ok(());
        }
    }
}

fn with_body(request: Request<RecvStream>) -> Request<Body> {
    let length = request.headers().get(header::CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse().ok());
    request.map(|stream| Body::new(RequestBody { stream: Some(stream), unread: length }))
}

/// A request's body, which reopens the caller's window as it is read.
struct RequestBody {
    /// Taken only when this is dropped.
    stream: Option<RecvStream>,
    /// What is left of the Content-Length, if there was one.
    unread: Option<u64>,
}

impl HttpBody for RequestBody {
    type Data = Bytes;
    type Error = h2::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, h2::Error>>> {
        let Some(stream) = &mut self.stream else { return Poll::Ready(None) };
        let Some(data) = ready!(stream.poll_data(context)?) else { return Poll::Ready(None) };
        stream.flow_control().release_capacity(data.len())?;
        self.unread = self.unread.map(|unread| unread.saturating_sub(data.len() as u64));
        Poll::Ready(Some(Ok(Frame::data(data))))
    }

    fn size_hint(&self) -> SizeHint {
        self.unread.map(SizeHint::with_exact).unwrap_or_default()
    }
}

/// Dropping an unfinished stream resets it, and curl then loses an early reply, such as a 413.
impl Drop for RequestBody {
    fn drop(&mut self) {
        let Some(mut stream) = self.stream.take().filter(|stream| !stream.is_end_stream()) else { return };
        tokio::spawn(timeout(DISCARD_TIME, async move {
            while let Some(Ok(data)) = stream.data().await {
                _ = stream.flow_control().release_capacity(data.len());
            }
        }));
    }
}

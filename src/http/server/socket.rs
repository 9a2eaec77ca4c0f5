//! A connection's socket: it tells the protocol from the first bytes, and reports reads and writes to the timers.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use bytes::Bytes;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;

use super::activity::Activity;
use super::frames::{FrameScanner, PREFACE};

pub struct WatchedSocket {
    stream: TcpStream,
    /// The bytes that told the protocol, until they have been read again.
    opening: Bytes,
    activity: Activity,
    /// Only for HTTP/2.
    frames: Option<FrameScanner>,
}

impl WatchedSocket {
    /// Reads until the bytes are HTTP/2's preface, or cannot be.
    pub async fn open(mut stream: TcpStream, activity: Activity) -> io::Result<Self> {
        let mut opening = Vec::with_capacity(PREFACE.len());
        while opening.len() < PREFACE.len() && PREFACE.starts_with(&opening) {
            if stream.read_buf(&mut opening).await? == 0 {
                break;
            }
        }
        let frames = opening.starts_with(PREFACE).then(FrameScanner::new);
        Ok(Self { stream, opening: opening.into(), activity, frames })
    }

    pub fn is_http2(&self) -> bool {
        self.frames.is_some()
    }
}

impl AsyncRead for WatchedSocket {
    fn poll_read(self: Pin<&mut Self>, context: &mut Context<'_>, buffer: &mut ReadBuf<'_>) -> Poll<io::Result<()>> {
        let Self { stream, opening, activity, frames } = self.get_mut();
        let start = buffer.filled().len();
        if opening.is_empty() {
            ready!(Pin::new(stream).poll_read(context, buffer))?;
        } else {
            buffer.put_slice(&opening.split_to(opening.len().min(buffer.remaining())));
        }
        match frames {
            Some(frames) => frames.scan(&buffer.filled()[start..], activity),
            None => activity.begin_headers_if_idle(),
        }
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for WatchedSocket {
    fn poll_write(self: Pin<&mut Self>, context: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[io::IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        let outcome = Pin::new(&mut self.stream).poll_write_vectored(context, slices);
        self.activity.note_write(outcome.is_pending());
        outcome
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(context)
    }
}

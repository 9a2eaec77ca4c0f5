//! gzip for replies, off the async threads. A body that will be sent again is compressed once, and kept in the cache.

use std::io::Write;
use std::sync::Arc;

use blake3::Hash;
use bytes::Bytes;
use flate2::Compression;
use flate2::write::GzEncoder;

use super::cache::Entry;
use super::levels::derived_key;
use super::{Served, Service};
use crate::level::{Error, Result};
use crate::wfc::Budget;

/// The maximum number of bodies waiting to be compressed.
pub(super) const QUEUE: usize = 256;
/// How much is compressed between polls of the budget.
const STEP_BYTES: usize = 64 << 10;

impl Service {
    /// `body` in gzip. With the body's `digest`, the result is cached and shared with concurrent callers.
    pub async fn gzip(self: &Arc<Self>, body: Bytes, digest: Option<Hash>) -> Result<Bytes> {
        let Some(digest) = digest else { return Ok(self.compress(body).await?.body) };
        let key = derived_key(digest, "gzip");
        if let Some(entry) = self.cache.get(&key) {
            return Ok(entry.body);
        }
        let service = Arc::clone(self);
        let work = async move {
            // An earlier flight may have landed since this caller looked.
            let entry = match service.cache.get(&key) {
                Some(entry) => entry,
                None => service.compress(body).await?,
            };
            service.cache.insert(key, entry.clone());
            Ok(Served { entry, generated_in: None })
        };
        let (flight, _) = self.flights.join((key, 0), work);
        Ok(flight.await?.entry.body)
    }

    async fn compress(&self, body: Bytes) -> Result<Entry> {
        let work = move |budget: &mut Budget| {
            let mut encoder = encoder();
            for part in body.chunks(STEP_BYTES) {
                budget.poll()?;
                encoder.write_all(part).map_err(Error::internal)?;
            }
            // The cache counts a body's length, so it must hold no spare capacity.
            let compressed = encoder.finish().map_err(Error::internal)?.into_boxed_slice();
            Ok(Entry::new(compressed.into(), 0))
        };
        let entry = self.compressors.run(u64::MAX, work).await?;
        self.metrics.compressions.inc();
        Ok(entry)
    }
}

/// Compresses a stream so that each part can be read as soon as it arrives.
pub struct GzipStream(GzEncoder<Vec<u8>>);

impl GzipStream {
    pub fn new() -> Self {
        Self(encoder())
    }

    /// The bytes to send for `part`, and the stream to go on with.
    ///
    /// A stream that has begun cannot be refused, so this joins no queue. Each part took a worker far longer to make.
    pub async fn push(mut self, part: Bytes) -> Result<(Bytes, Self)> {
        let work = move || {
            self.0.write_all(&part).and_then(|()| self.0.flush()).map_err(Error::internal)?;
            Ok((std::mem::take(self.0.get_mut()).into(), self))
        };
        tokio::task::spawn_blocking(work).await.map_err(Error::internal)?
    }

    /// The last bytes to send.
    pub fn finish(self) -> Result<Bytes> {
        self.0.finish().map(Bytes::from).map_err(Error::internal)
    }
}

/// Always the same level, since an ETag stands for exact bytes.
fn encoder() -> GzEncoder<Vec<u8>> {
    GzEncoder::new(Vec::new(), Compression::default())
}

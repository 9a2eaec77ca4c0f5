//! An entry as Redis holds it: a checksum, the backtracks, and the body. The checksum covers the
//! key too, so rubbish, a cut value and another key's value are all just misses.

use blake3::Hash;
use bytes::Bytes;

use crate::service::cache::Entry;

pub fn pack(key: &Hash, entry: &Entry) -> Vec<u8> {
    let content = [&entry.backtracks.to_le_bytes(), &entry.body[..]].concat();
    [blake3::keyed_hash(key.as_bytes(), &content).as_bytes(), &content[..]].concat()
}

pub fn unpack(key: &Hash, record: &[u8]) -> Option<Entry> {
    let (checksum, content) = record.split_first_chunk()?;
    let (backtracks, body) = content.split_first_chunk()?;
    (blake3::keyed_hash(key.as_bytes(), content) == *checksum)
        .then(|| Entry::new(Bytes::copy_from_slice(body), u64::from_le_bytes(*backtracks)))
}

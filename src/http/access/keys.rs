//! Which key a request carries.

use axum::http::{HeaderMap, header};
use blake3::Hash;

use crate::service::Settings;

#[derive(Clone, Copy)]
pub enum Key {
    /// Its index in `api_keys`.
    Full(usize),
    Player,
}

/// Hashes are compared, since that takes the same time whatever a key's length and content; and
/// every key is tried, so the time does not tell which one matched either.
pub struct Keys(Vec<(Hash, Key)>);

impl Keys {
    pub fn of(settings: &Settings) -> Self {
        let full = settings.api_keys.0.iter().enumerate().map(|(index, text)| (text, Key::Full(index)));
        let players = settings.player_keys.0.iter().map(|text| (text, Key::Player));
        Self(full.chain(players).map(|(text, key)| (blake3::hash(text.as_bytes()), key)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn find(&self, headers: &HeaderMap) -> Option<Key> {
        let parts = headers.get(header::AUTHORIZATION)?.to_str().ok()?.trim().split_once(' ');
        let (_, sent) = parts.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))?;
        let sent = blake3::hash(sent.trim().as_bytes());
        self.0.iter().fold(None, |found, &(hash, key)| if hash == sent { Some(key) } else { found })
    }
}

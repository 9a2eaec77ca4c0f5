//! A client's address, behind any proxies that the operator trusts.
//!
//! Each proxy appends the address that called it, so the header is read from the right, and only as far as trusted
//! proxies wrote it. What lies further left is the client's own text.

use std::net::{IpAddr, Ipv6Addr, SocketAddr};
use std::sync::Once;

use axum::http::{HeaderMap, HeaderName, header};

use crate::service::{AddressRange, Settings};

pub struct Proxies {
    trusted: Vec<AddressRange>,
    header: HeaderName,
    has_rate_limit: bool,
    warning: Once,
}

impl Proxies {
    pub fn of(settings: &Settings) -> Self {
        Self {
            trusted: settings.trusted_ranges().expect("the settings are checked"),
            header: settings.forwarded_header.trim().parse().expect("the settings are checked"),
            has_rate_limit: settings.rate_limit > 0.0,
            warning: Once::new(),
        }
    }

    fn trusts(&self, address: IpAddr) -> bool {
        self.trusted.iter().any(|range| range.contains(address))
    }

    /// The client of a request that came from `peer`. An IPv6 client is its /64, in which it can pick any address.
    pub fn client(&self, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
        if self.has_rate_limit && self.trusted.is_empty() && headers.contains_key(&self.header) {
            self.warning.call_once(|| {
                tracing::warn!(%peer, "a proxy's clients share one rate limit; if it is yours, list it in trusted_proxies");
            });
        }
        let lines = headers.get_all(&self.header).into_iter().rev();
        let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|&byte| byte == b','));
        let mut client = peer;
        while self.trusts(client)
            && let Some(earlier) = hops.next().and_then(|hop| self.read_hop(hop))
        {
            client = earlier;
        }
        match client.to_canonical() {
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
            address => address,
        }
    }

    /// An address, with or without a port. In RFC 7239's `Forwarded` it is the parameter `for`.
    fn read_hop(&self, hop: &[u8]) -> Option<IpAddr> {
        let mut text = str::from_utf8(hop).ok()?;
        if self.header == header::FORWARDED {
            let mut parameters = text.split(';').filter_map(|parameter| parameter.split_once('='));
            text = parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("for"))?.1;
        }
        let text = text.trim().trim_matches('"');
        let with_port = text.parse().map(|address: SocketAddr| address.ip());
        with_port.or_else(|_| text.trim_matches(['[', ']']).parse()).ok()
    }
}

//! An IP address or a CIDR range, as an operator writes it.

use std::net::IpAddr;

/// IPv4 is held as IPv4-mapped IPv6, so that it matches on a dual-stack socket too.
#[derive(Clone, Copy, Debug)]
pub struct AddressRange {
    network: u128,
    host_bits: u32,
}

fn bits(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().to_bits(),
        IpAddr::V6(address) => address.to_bits(),
    }
}

impl AddressRange {
    pub fn read(text: &str) -> Option<Self> {
        let (address, prefix) = text.split_once('/').map_or((text, None), |(address, prefix)| (address, Some(prefix)));
        let address: IpAddr = address.trim().trim_matches(['[', ']']).parse().ok()?;
        let length: u32 = if address.is_ipv4() { 32 } else { 128 };
        let prefix = prefix.map_or(Some(length), |prefix| prefix.trim().parse().ok())?;
        Some(Self { network: bits(address), host_bits: length.checked_sub(prefix)? })
    }

    pub fn contains(self, address: IpAddr) -> bool {
        (self.network ^ bits(address)).unbounded_shr(self.host_bits) == 0
    }
}

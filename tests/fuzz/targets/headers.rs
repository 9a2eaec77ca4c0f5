//! HTTP's headers and frames, dates, time zones and address ranges.

use std::net::Ipv4Addr;
use std::sync::LazyLock;

use axum::http::{HeaderMap, HeaderValue};
use jiff::Timestamp;

use super::accepted;
use crate::http::parsers::{Accept, Activity, FrameScanner, PREFACE, Proxies, trace_id};
use crate::service::{AddressRange, Day, Settings};

const FORWARDED_HEADERS: [&str; 2] = ["forwarded", "x-forwarded-for"];

static PROXIES: LazyLock<[Proxies; 2]> = LazyLock::new(|| {
    FORWARDED_HEADERS.map(|header| {
        let mut settings = Settings { forwarded_header: header.to_owned(), ..Settings::default() };
        settings.trusted_proxies.0.push("127.0.0.0/8".to_owned());
        Proxies::of(&settings)
    })
});

pub fn headers(input: &[u8]) {
    let mut headers = HeaderMap::new();
    for value in input.split(|&byte| byte == b'\n').filter_map(|line| HeaderValue::from_bytes(line).ok()) {
        for name in ["accept", "accept-encoding", "traceparent"].into_iter().chain(FORWARDED_HEADERS) {
            headers.append(name, value.clone());
        }
    }
    assert!(Accept::of(&headers).preference("image/png").is_none_or(|preference| preference.quality > 0.0));
    Accept::encodings(&headers).listed("gzip");
    assert!(trace_id(&headers).is_none_or(|id| u128::from_str_radix(id, 16).is_ok_and(|id| id != 0)));
    let stranger = Ipv4Addr::new(192, 0, 2, 1).into();
    for proxies in &*PROXIES {
        proxies.client(Ipv4Addr::LOCALHOST.into(), &headers);
        assert_eq!(proxies.client(stranger, &headers), stranger);
    }

    let mut scanner = FrameScanner::new();
    let activity = Activity::new();
    [PREFACE].into_iter().chain(input.chunks(7)).for_each(|bytes| scanner.scan(bytes, &activity));

    let text = String::from_utf8_lossy(input);
    AddressRange::read(&text).map(|range| range.contains(stranger));
    accepted(Day::asked(Some(&text), None, 7, Timestamp::UNIX_EPOCH));
    accepted(Day::asked(None, Some(&text), 7, Timestamp::UNIX_EPOCH));
}

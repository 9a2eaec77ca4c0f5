//! `puzzlewave healthcheck`: asks the server on this host whether it is alive, so an image needs no curl.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpStream, ToSocketAddrs};
use std::time::Duration;

use crate::level::{Code, Error, Result};
use crate::service::Settings;

const PATIENCE: Duration = Duration::from_secs(2);

pub fn run(settings: &Settings) -> Result<()> {
    let listen = settings.listen.trim();
    let asked = listen
        .to_socket_addrs()
        .and_then(|addresses| addresses.map(ask).reduce(io::Result::or).unwrap_or(Err(io::ErrorKind::NotFound.into())));
    asked.map_err(|error| Error::new(Code::Internal, format!("no healthy server at {listen}: {error}")))
}

fn ask(mut address: SocketAddr) -> io::Result<()> {
    if address.ip().is_unspecified() {
        address.set_ip(if address.is_ipv4() { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
    }
    let mut stream = TcpStream::connect_timeout(&address, PATIENCE)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.write_all(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")?;
    let mut answer = Vec::new();
    stream.take(4096).read_to_end(&mut answer)?;
    if answer.starts_with(b"HTTP/1.1 200") { Ok(()) } else { Err(io::Error::other("/healthz did not answer 200")) }
}

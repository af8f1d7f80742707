//! Compresses replies, for slow tunnels.

use std::io::{self, Write};

use axum::body::{Body, to_bytes};
use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;
use flate2::Compression;
use flate2::write::GzEncoder;
use tokio::task::block_in_place;

/// Anything shorter fits in one packet as it is.
const LEAST_BYTES: usize = 1000;

pub async fn gzip(request: Request, next: Next) -> Result<Response, StatusCode> {
    let accepted = request.headers().get(header::ACCEPT_ENCODING);
    let is_wanted = accepted.and_then(|value| value.to_str().ok()).is_some_and(accepts_gzip);
    let (mut head, body) = next.run(request).await.into_parts();
    head.headers.insert(header::VARY, HeaderValue::from_name(header::ACCEPT_ENCODING));
    let plain = to_bytes(body, usize::MAX).await.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    if !is_wanted || plain.len() < LEAST_BYTES {
        return Ok(Response::from_parts(head, plain.into()));
    }
    let packed = block_in_place(|| pack(&plain)).expect("writing to memory does not fail");
    head.headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
    head.headers.remove(header::CONTENT_LENGTH);
    Ok(Response::from_parts(head, Body::from(packed)))
}

fn pack(plain: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::new(4));
    encoder.write_all(plain)?;
    encoder.finish()
}

fn accepts_gzip(encodings: &str) -> bool {
    encodings.replace(' ', "").split(',').any(|encoding| {
        let (name, quality) = encoding.split_once(";q=").unwrap_or((encoding, "1"));
        name.eq_ignore_ascii_case("gzip") && quality.parse().is_ok_and(|quality: f32| quality > 0.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_client_that_asks_gets_gzip() {
        assert!(["gzip", "br, GZIP ; q=0.5"].into_iter().all(accepts_gzip));
        assert!(!["", "identity", "br, gzip;q=0"].into_iter().any(accepts_gzip));
    }
}

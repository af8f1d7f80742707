//! Who may read the page. Every user of a login node can reach loopback, and so can any web site that
//! points a name of its own at it.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Query, Request, State};
use axum::http::uri::Authority;
use axum::http::{StatusCode, Uri, header};
use axum::middleware::Next;
use axum::response::Response;
use ring::hmac;
use serde::Deserialize;
use subtle::ConstantTimeEq;
use tokio::sync::watch;

use super::request::{Choice, Refusal};

#[derive(Clone)]
pub struct Guard {
    /// As this machine reaches it.
    pub address: String,
    /// The workers' token, which can be replaced during a run. `None` if the page is open to all.
    pub secret: Option<watch::Receiver<String>>,
    /// Besides `localhost` and IP addresses.
    pub host_names: Arc<[String]>,
}

/// Whether a request may see the question and its results, or only how far the job is.
#[derive(Clone, Copy)]
pub struct MaySeeAll(pub bool);

#[derive(Deserialize)]
struct TokenInQuery {
    token: String,
}

impl Guard {
    /// Nobody can work out the workers' token from it, so it only lets its holder read.
    fn token(&self) -> Option<String> {
        let key = hmac::Key::new(hmac::HMAC_SHA256, self.secret.as_ref()?.borrow().as_bytes());
        let tag = hmac::sign(&key, b"read the page");
        Some(tag.as_ref()[..16].iter().map(|byte| format!("{byte:02x}")).collect())
    }

    /// It holds the token, so it must stay out of the log.
    pub fn link(&self) -> String {
        let query = self.token().map(|token| format!("?token={token}"));
        format!("http://{}/{}", self.address, query.unwrap_or_default())
    }

    /// Any port will do, since a tunnel has its own.
    fn knows_host(&self, header: &[u8]) -> bool {
        let Ok(authority) = Authority::try_from(header) else { return false };
        let host = authority.host().trim_end_matches('.');
        let names = self.host_names.iter().map(String::as_str).chain(["localhost"]);
        host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok()
            || names.into_iter().any(|name| name.eq_ignore_ascii_case(host))
    }

    fn has_token(&self, request: &Request) -> bool {
        let Some(token) = self.token() else { return true };
        let in_query = Query::<TokenInQuery>::try_from_uri(request.uri()).map(|it| it.0.token);
        let header = request.headers().get(header::AUTHORIZATION).and_then(|it| it.to_str().ok());
        let shown = [in_query.as_deref().ok(), header.and_then(|it| it.strip_prefix("Bearer "))];
        shown.into_iter().flatten().any(|shown| shown.as_bytes().ct_eq(token.as_bytes()).into())
    }
}

/// A route that is added later needs the token unless it is named here. Asking for a job by its ID
/// would tell whether a guessed question is stored.
fn needs_no_token(uri: &Uri) -> bool {
    match uri.path() {
        "/api/progress" | "/metrics" => {
            Query::try_from_uri(uri).is_ok_and(|Query(Choice { job })| job.is_none())
        }
        path => !path.starts_with("/api/") && path != "/",
    }
}

pub async fn admit(
    State(guard): State<Guard>,
    mut request: Request,
    next: Next,
) -> Result<Response, Refusal> {
    let refuse = |cause: &str| Err((StatusCode::FORBIDDEN, format!("{cause}\n")));
    if !request.headers().get_all(header::HOST).iter().all(|it| guard.knows_host(it.as_bytes())) {
        return refuse(
            "This coordinator does not answer to that host name. Use localhost or an IP address, \
             or start it with --http-host NAME.",
        );
    }
    let has_token = guard.has_token(&request);
    if !has_token && !needs_no_token(request.uri()) {
        return refuse(
            "The token is missing or wrong. Run `coordinator status`, and open the link that it \
             prints. Through a tunnel, change only the link's port.",
        );
    }
    request.extensions_mut().insert(MaySeeAll(has_token));
    Ok(next.run(request).await)
}

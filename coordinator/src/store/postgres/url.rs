//! Splits a URL as libpq does. The driver knows neither lists of hosts nor a user with no host.
//! No message here quotes a value, since it could be a password.

use anyhow::{Result, ensure};
use gapcount_program::usage;
use percent_encoding::percent_decode_str;

pub const MALFORMED: &str = "the database URL is malformed: write \
    postgres://USER:PASSWORD@HOST:PORT/NAME, with any @ / ? or # in the password written as \
    %40 %2F %3F or %23";

/// The settings whose values may hold an @ or a # as it is.
const FREE_TEXT: [&str; 7] =
    ["user", "password", "dbname", "application_name", "options", "sslcert", "sslkey"];

fn decode(text: &str) -> Result<String> {
    percent_decode_str(text).decode_utf8().map(Into::into).map_err(|_| usage(MALFORMED))
}

/// Names and values, of which a later one overrides an earlier. `text` follows the `://`.
pub fn split(text: &str) -> Result<Vec<(String, String)>> {
    let (authority, rest) = text.split_at(text.find(['/', '?', '#']).unwrap_or(text.len()));
    let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
    let pairs = query.split('&').filter(|pair| !pair.is_empty()).map(|pair| pair.split_once('='));
    let pairs: Vec<_> = pairs.collect::<Option<_>>().ok_or_else(|| usage(MALFORMED))?;
    // An unescaped / ? or # ends the password early, and the rest of it would be taken for the name
    // of the host, the database or a setting, which are printed.
    let plain = pairs.iter().filter(|pair| !FREE_TEXT.contains(&pair.0));
    let mut plain = plain.flat_map(|&(name, value)| [name, value]).chain([path]);
    ensure!(!plain.any(|part| part.contains(['@', '#'])), usage(MALFORMED));

    let (credentials, hosts) = authority.rsplit_once('@').unwrap_or(("", authority));
    let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
    let (hosts, ports): (Vec<_>, Vec<_>) = hosts
        .split(',')
        .map(|host| host.rsplit_once(':').filter(|_| !host.ends_with(']')).unwrap_or((host, "")))
        .map(|(host, port)| (host.trim_matches(['[', ']']), port))
        .unzip();
    let (hosts, ports, database) = (hosts.join(","), ports.join(","), path.trim_start_matches('/'));
    let parts = [("user", user), ("password", password), ("host", &hosts), ("port", &ports)];
    let parts = parts.into_iter().chain([("dbname", database)]);
    let given = parts.filter(|part| !part.1.trim_matches(',').is_empty());
    given.chain(pairs).map(|(name, value)| Ok((decode(name)?, decode(value)?))).collect()
}

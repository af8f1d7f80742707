//! `~/.pgpass`, as libpq reads it. The driver's reader misses the lines for a socket and for the
//! default database, and an empty PGPASSWORD turns it off.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// The password on the first line that fits. `wanted` is the port, the database and the user, and
/// `hosts` has each name that the server goes by.
pub fn look_up(path: &Path, hosts: &[&str], wanted: [&str; 3]) -> Result<String> {
    let shown = path.display();
    let bytes = fs::read(path).with_context(|| format!("{shown} cannot be read"))?;
    let is_private = path.metadata()?.permissions().mode() & 0o077 == 0;
    ensure!(is_private, "{shown} is passed over, since others have access to it (run chmod 600)");
    let fits = |field: &String, value: &str| field == "*" || field == value;
    let password = |line: &str| match &fields(line)[..] {
        [host, port, database, user, password, ..] => {
            let mut others = [port, database, user].into_iter().zip(wanted);
            let is_ours = hosts.iter().any(|name| fits(host, name))
                && others.all(|(field, value)| fits(field, value));
            is_ours.then(|| password.clone())
        }
        _ => None,
    };
    let found = String::from_utf8_lossy(&bytes).lines().find_map(password);
    found.with_context(|| format!("{shown} has no line for {}:{}", hosts[0], wanted.join(":")))
}

/// Colons part the fields, and a backslash makes the next character plain.
fn fields(line: &str) -> Vec<String> {
    let (mut fields, mut field, mut characters) = (Vec::new(), String::new(), line.chars());
    while let Some(character) = characters.next() {
        match character {
            ':' => fields.push(std::mem::take(&mut field)),
            '\\' => field.push(characters.next().unwrap_or('\\')),
            _ => field.push(character),
        }
    }
    fields.push(field);
    fields
}

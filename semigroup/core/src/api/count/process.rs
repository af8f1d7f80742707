//! What this program is, whether it has a file of its own or an interpreter has loaded it.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

struct Interpreted {
    interpreter: PathBuf,
    arguments: Vec<OsString>,
}

static INTERPRETED: OnceLock<Interpreted> = OnceLock::new();

/// Says that the program is a script, whose path is the first of `arguments`. Only the first call counts.
pub fn run_as_script(interpreter: PathBuf, arguments: Vec<OsString>) {
    INTERPRETED.get_or_init(|| Interpreted { interpreter, arguments });
}

/// The program's name and its arguments.
pub fn arguments() -> Vec<OsString> {
    INTERPRETED.get().map_or_else(|| std::env::args_os().collect(), |it| it.arguments.clone())
}

/// A command that starts this program again, with no arguments.
pub fn this_program() -> io::Result<Command> {
    Ok(match INTERPRETED.get() {
        Some(Interpreted { interpreter, arguments }) => {
            let mut command = Command::new(interpreter);
            command.args(arguments.first());
            command
        }
        // The file itself may have been replaced by a newer release.
        None if cfg!(target_os = "linux") => Command::new("/proc/self/exe"),
        None => Command::new(std::env::current_exe()?),
    })
}

/// The file that holds this code: the program, or a shared library that another has loaded.
pub(super) fn code_file() -> io::Result<PathBuf> {
    let address = (code_file as *const ()).addr();
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap_or_default();
    let file = maps.lines().find_map(|line| mapped_file(line, address));
    file.map_or_else(std::env::current_exe, |file| Ok(file.into()))
}

/// The path on a line of `/proc/self/maps`, if the line's range holds `address`.
fn mapped_file(line: &str, address: usize) -> Option<&str> {
    let (start, end) = line.split(' ').next()?.split_once('-')?;
    let [start, end] = [start, end].map(|bound| usize::from_str_radix(bound, 16).ok());
    (start?..end?).contains(&address).then_some(&line[line.find('/')?..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_code_is_found_in_the_file_that_is_mapped_at_its_address() {
        let line = "7f10-7f20 r-xp 00001000 fe:00 42      /my venv/gapcount/_native.abi3.so";
        assert_eq!(mapped_file(line, 0x7f10), Some("/my venv/gapcount/_native.abi3.so"));
        assert_eq!(mapped_file(line, 0x7f20), None);
        assert_eq!(mapped_file("7f10-7f20 rw-p 00000000 00:00 0   [heap]", 0x7f10), None);
        assert_eq!(code_file().unwrap(), std::env::current_exe().unwrap());
    }
}

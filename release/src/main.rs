//! Writes manual pages and shell completions under the `share/` folder that its argument names.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use clap::Command;
use clap_complete::Shell;

/// Each shell, and the folder under `share/` in which it looks.
const COMPLETIONS: [(Shell, &str); 3] = [
    (Shell::Bash, "bash-completion/completions"),
    (Shell::Fish, "fish/vendor_completions.d"),
    (Shell::Zsh, "zsh/site-functions"),
];

fn programs() -> [Command; 3] {
    [gapcount::cli::command(), gapcount_coordinator::command(), gapcount_worker::command()]
}

fn create_folder(share: &Path, name: &str) -> io::Result<PathBuf> {
    let folder = share.join(name);
    fs::create_dir_all(&folder).map(|()| folder)
}

fn main() -> io::Result<()> {
    let share = env::args_os().nth(1).map(PathBuf::from);
    let share = share.ok_or_else(|| io::Error::other("name the folder to write in"))?;
    for program in programs() {
        for (shell, folder) in COMPLETIONS {
            let folder = create_folder(&share, folder)?;
            clap_complete::generate_to(shell, &mut program.clone(), program.get_name(), folder)?;
        }
        clap_mangen::generate_to(program, create_folder(&share, "man/man1")?)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A command and all below it, each with the words that call it.
    fn family(words: &str, command: &Command) -> Vec<(String, Command)> {
        let below = command
            .get_subcommands()
            .flat_map(|child| family(&format!("{words} {}", child.get_name()), child));
        below.chain([(words.to_owned(), command.clone())]).collect()
    }

    #[test]
    fn every_command_has_an_example_in_its_help_and_a_place_in_the_manual() {
        let reference = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/reference");
        let pages =
            ["commands.md", "input.md"].map(|name| fs::read_to_string(reference.join(name)));
        let manual = pages.map(Result::unwrap).concat();
        for program in programs() {
            for (words, command) in family(program.get_name(), &program) {
                let examples = command.get_after_help().map(ToString::to_string);
                assert!(examples.is_some_and(|text| text.contains(&words)), "{words} --help");
                assert!(manual.contains(&format!("`{words}")), "{words} in the reference");
                let shown = command.get_arguments().filter(|option| !option.is_hide_set());
                for option in shown.filter_map(clap::Arg::get_long) {
                    assert!(manual.contains(&format!("--{option}")), "{words} --{option}");
                }
            }
        }
    }
}

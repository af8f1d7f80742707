//! The options that name one semigroup.

use crate::cli::note;
use gapcount_core::model::input::{self, Each, List, ListKind, Options};
use gapcount_core::model::numerical::{Family, NumericalSemigroup};
use gapcount_core::{Error, error::refuse_if, job::whole_number};
use std::io::Write;
use std::path::PathBuf;

/// The ways to give a semigroup, of which at most one is used.
#[derive(clap::Args)]
#[command(about = None, long_about = None, group(clap::ArgGroup::new("semigroup")))]
pub(crate) struct Source {
    /// Its generators, such as 6,9,20 or '<14,22,23>|56' or 10..15. Also '{0,4,6,8,->}', or a call of GAP
    #[arg(long, value_name = "LIST", group = "semigroup", num_args = 1.., allow_negative_numbers = true)]
    generators: Option<Vec<String>>,
    /// Its gaps
    #[arg(long, value_name = "LIST", group = "semigroup", num_args = 1.., allow_negative_numbers = true)]
    gaps: Option<Vec<String>>,
    /// Its Kunz coordinates: how many gaps each residue from 1 to m - 1 has
    #[arg(long, value_name = "LIST", group = "semigroup", num_args = 1.., allow_negative_numbers = true)]
    kunz: Option<Vec<String>>,
    /// A file of generators, or of another list if it or --holds says so; - is standard input
    #[arg(long, value_name = "PATH", group = "semigroup")]
    file: Option<PathBuf>,
    #[command(flatten)]
    layout: FileLayout,
    /// The semigroup <M,A,B>|4M of Eliahou and Fromentin
    #[arg(long, value_name = "M,A,B", group = "semigroup", value_parser = parameters::<3>)]
    eliahou_fromentin: Option<[u32; 3]>,
    /// Delgado's semigroup D^(I,J)(P,TAU), for an even P
    #[arg(long, value_name = "P,TAU,I,J", group = "semigroup", value_parser = parameters::<4>)]
    delgado: Option<[u32; 4]>,
    /// The semigroup BEF_T = <2T+1,3T-1,3T>|10T, for T >= 9
    #[arg(long, value_name = "T", group = "semigroup", allow_negative_numbers = true, value_parser = whole_number)]
    bef: Option<u32>,
    /// Add every integer from C on
    #[arg(long, value_name = "C", requires = "semigroup", allow_negative_numbers = true, value_parser = bound)]
    #[arg(conflicts_with_all = ["eliahou_fromentin", "delgado", "bef"])]
    from: Option<u64>,
}

/// What the user says of `--file`.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct FileLayout {
    /// What the file's lists are, where it does not say so: generators or gaps. Those of a
    /// numerical semigroup may also be kunz, apery, small-elements or fundamental-gaps
    #[arg(long, value_name = "KIND", value_enum, ignore_case = true, hide_possible_values = true)]
    holds: Option<ListKind>,
    /// The columns of the file that hold the list: names, positions from 1, or ranges such as 2..4 and 2..
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    columns: Vec<String>,
}

impl FileLayout {
    pub fn options(&self) -> Options {
        Options { kind: self.holds, columns: self.columns.clone() }
    }

    /// clap does not require `--file` while another option of its group is given.
    pub fn check(&self, has_file: bool) -> Result<(), Error> {
        let is_used = self.holds.is_some() || !self.columns.is_empty();
        refuse_if(is_used && !has_file, "--holds and --columns describe a file; give --file PATH")
    }
}

fn parameters<const COUNT: usize>(text: &str) -> Result<[u32; COUNT], String> {
    let values = plain_list(text).map_err(|error| error.to_string())?;
    let values: Result<Vec<u32>, _> = values.into_iter().map(u32::try_from).collect();
    let values = values.map_err(|_| "parameters must be below 2^32")?;
    values.try_into().map_err(|_| format!("give {COUNT} whole numbers, separated by commas"))
}

fn bound(text: &str) -> Result<u64, &'static str> {
    text.trim().parse().map_err(|_| "give a whole number from 0 to 10^18")
}

impl Source {
    pub fn semigroup(&self) -> Result<Option<NumericalSemigroup>, Error> {
        self.layout.check(self.file.is_some())?;
        let family = (self.eliahou_fromentin.map(|[m, a, b]| Family::EliahouFromentin { m, a, b }))
            .or(self.delgado.map(|[p, tau, i, j]| Family::Delgado { p, tau, i, j }))
            .or(self.bef.map(|t| Family::Bef { t }));
        if let Some(family) = family {
            return Ok(Some(family.semigroup()?));
        }
        let typed = [
            (&self.generators, ListKind::Generators),
            (&self.gaps, ListKind::Gaps),
            (&self.kunz, ListKind::Kunz),
        ];
        let typed = typed.into_iter().find_map(|(words, kind)| Some((words.as_ref()?, kind)));
        let list = match (typed, &self.file) {
            (Some((words, kind)), _) => {
                input::numbers(input::or_empty(&words.join(" ")), &Options::of(Some(kind)))?
            }
            (_, Some(path)) => input::numbers(&input::read_file(path)?, &self.layout.options())?,
            _ => return Ok(None),
        };
        self.build(list).map(Some)
    }

    /// Calls `visit` on each semigroup of the file, and flushes `out` before any wait.
    pub fn for_each(
        &self,
        out: &mut dyn Write,
        mut visit: impl FnMut(&NumericalSemigroup, &mut dyn Write) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let path = self.file.as_ref().ok_or_else(|| {
            Error::usage("--each reads a file; give --file PATH, or --file - for standard input")
        })?;
        let (mut each, mut is_empty) = (Each::open(path, &self.layout.options())?, true);
        while let Some(list) = each.next(|| Ok(out.flush()?))? {
            let line = list.line;
            let visited = self.build(list).and_then(|semigroup| visit(&semigroup, out));
            visited.map_err(|error| input::on_line(line, error))?;
            is_empty = false;
        }
        if is_empty {
            note("note: there is no semigroup in the input");
        }
        Ok(())
    }

    fn build(&self, mut list: List) -> Result<NumericalSemigroup, Error> {
        if let (Some(written), Some(option)) = (list.from, self.from)
            && written != option
            && list.kind != Some(ListKind::SmallElements)
        {
            return Err(Error::usage(format!(
                "the list ends in |{written} but --from is {option}; keep one of them"
            )));
        }
        list.from = self.from.or(list.from);
        Ok(NumericalSemigroup::from_list(list)?)
    }
}

/// The numbers of an option that takes nothing but numbers.
pub(super) fn plain_list(text: &str) -> Result<Vec<u64>, Error> {
    // Said to be generators, they may be separated by both commas and spaces.
    let list = input::numbers(input::or_empty(text), &Options::of(Some(ListKind::Generators)))?;
    let is_plain = list.kind == Some(ListKind::Generators) && list.from.is_none();
    refuse_if(!is_plain, "give a plain list, such as 43,44 or 40..50")?;
    Ok(list.numbers)
}

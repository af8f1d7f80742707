//! From a job's options to its request. All that holds of options by any route is checked here,
//! and limits are up to each route.

use super::{CountOptions, FileOptions, MatchOptions, Reach, Request, Sampling, Selection, Span};
use super::{SearchTarget, Statistics, Subject, TableOptions, View};
use crate::language::{Expression, Role, Vocabulary};
use crate::{Error, error::refuse_if, model::invariant::Invariant};

/// Each result of a task holds as many.
const MAX_KEEP: usize = 100_000;
const MAX_DRAWS: u32 = 1_000_000_000;

impl Request {
    /// The request of a count or a search, and the table that is meant.
    pub(crate) fn new(options: &CountOptions) -> Result<(Self, View), Error> {
        refuse_if(
            options.matching.file.file.is_some(),
            "--file is read and counted in one go on this machine, so it has no shards, tasks or \
             estimate; use `semigroup count --file` or `semigroup list --file` without those",
        )?;
        let (request, view) = Self::read(options)?;
        request.check().map(|()| (request, view))
    }

    /// The same for the semigroups of a file, which the selection only narrows.
    pub(crate) fn of_file(options: &CountOptions) -> Result<(Self, View), Error> {
        let CountOptions { algorithm, dimension, search, table, .. } = options;
        refuse_if(
            algorithm.is_some()
                || dimension.is_some()
                || search.is_some()
                || table.sample.is_some(),
            "--file asks each numerical semigroup of the file, and does not go with --algorithm, \
             --dimension, --search or --sample; leave one out",
        )?;
        let (request, view) = Self::read(options)?;
        request.check_keep()?;
        check_spans(options.matching.selection).map(|()| (request, view))
    }

    fn read(options: &CountOptions) -> Result<(Self, View), Error> {
        // No pattern here has a `..`, so a new option does not compile until it is read.
        let MatchOptions { selection: _, filters, definitions, file } = &options.matching;
        let TableOptions { by, mean, variance, min, max, sample, seed, keep } = &options.table;
        refuse_if(
            file.file.is_none() && *file != FileOptions::default(),
            "--holds and --columns describe a file; give --file PATH",
        )?;
        refuse_if(seed.is_some() && sample.is_none(), "--seed goes with --sample")?;
        let vocabulary = definitions.vocabulary(options.dimension.is_some())?;
        let filter = read_filter(filters, &vocabulary)?;
        let headed = Statistics::typed([mean, variance, min, max], &vocabulary)?;
        let statistics = headed.iter().map(|(statistic, _)| statistic.clone()).collect();
        let view = View::typed(by.as_deref(), headed, &vocabulary)?;
        let request = Self {
            filter,
            by: view.breakdown()?.unwrap_or_default(),
            statistics,
            sample: sample.map(|draws| Sampling { draws, seed: seed.unwrap_or(0) }),
            keep: keep.unwrap_or(0) as usize,
            lists: false,
            subject: subject(options)?,
        };
        view.check(&request).map(|()| (request, view))
    }

    /// The same request, for a list.
    pub(crate) fn into_list(self) -> Result<Self, Error> {
        refuse_if(
            Self { filter: None, ..self.clone() } != self.plain(),
            "--by, --keep, --sample and statistics such as --mean are for a count, not a list; \
             leave them out",
        )?;
        refuse_if(matches!(self.subject, Subject::Eliahou { .. }), SEARCH_ALONE)?;
        Ok(Self { lists: true, ..self })
    }

    /// The checks that a stored identity must pass too.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_keep()?;
        refuse_if(
            self.sample.is_some_and(|sample| !(1..=MAX_DRAWS).contains(&sample.draws)),
            format!("--sample takes 1 to {MAX_DRAWS} draws"),
        )?;
        match self.subject {
            Subject::Numerical(selection) => check_selection(selection),
            Subject::Generalized { dimension, genus, .. } => {
                refuse_if(dimension == 0, "--dimension must be 1 or more")?;
                genus.check("genus", 0..=u32::MAX)?;
                refuse_if(
                    self.keep > 0 || self.sample.is_some(),
                    "--keep and --sample do not go with --dimension; `semigroup list` gives the \
                     matches, and --min or --max one for each row",
                )
            }
            Subject::Eliahou { .. } => refuse_if(self.is_question(), SEARCH_ALONE),
        }
    }

    fn check_keep(&self) -> Result<(), Error> {
        refuse_if(
            self.keep > MAX_KEEP,
            format!("--keep takes at most {MAX_KEEP}; `semigroup list` has no limit"),
        )
    }
}

const SEARCH_ALONE: &str = "--where, --keep, --sample, statistics and lists are for plain numerical \
    semigroups, and do not go with --search; leave one out";

fn read_filter(
    conditions: &[String],
    vocabulary: &Vocabulary,
) -> Result<Option<Expression>, Error> {
    let read = || {
        let each = conditions.iter().map(|text| vocabulary.typed(text, Role::Condition));
        let all = Expression::all(each.collect::<Result<_, _>>()?);
        // Conditions that are each within the limits may not be so together.
        vocabulary.stored(all.canonical(), Role::Condition).map(|_| all)
    };
    (!conditions.is_empty()).then(read).transpose().map_err(|error| error.within("--where"))
}

fn subject(options: &CountOptions) -> Result<Subject, Error> {
    let &CountOptions {
        matching: MatchOptions { selection, filters: _, definitions: _, file: _ },
        table: _,
        ref algorithm,
        dimension,
        order,
        search,
        conductor,
        below,
    } = options;
    refuse_if(order.is_some() && dimension.is_none(), "--order goes with --dimension")?;
    refuse_if(below.is_some() && search.is_none(), "--below goes with --search eliahou")?;
    refuse_if(
        conductor.is_some() && search.is_none(),
        "--conductor goes with --search eliahou; to count, give --frobenius, which is 1 less",
    )?;
    let is_genus_alone = selection == Selection { genus: selection.genus, ..Selection::default() };
    let genus_alone = selection.genus.filter(|_| is_genus_alone);
    match (search, dimension, genus_alone) {
        (Some(SearchTarget::Eliahou), ..) => {
            let reach = match conductor {
                None => genus_alone.and_then(Span::single).map(Reach::Genus),
                Some(most) => (selection == Selection::default()).then_some(Reach::Conductor(most)),
            };
            let refusal = "--search takes one --genus G or --conductor C, and --below, and no \
                           other option of a job";
            let reach = reach.filter(|_| dimension.is_none() && algorithm.is_none());
            let reach = reach.ok_or_else(|| Error::usage(refusal))?;
            Ok(Subject::Eliahou { reach, below: below.unwrap_or(0) })
        }
        (None, Some(dimension), Some(genus)) => {
            Ok(Subject::Generalized { dimension, genus, order: order.unwrap_or_default() })
        }
        (None, Some(_), None) => Err(Error::usage(
            "--dimension takes --genus, and no --frobenius, --largest-generator, --multiplicity or \
             --irreducible",
        )),
        (None, None, _) => Ok(Subject::Numerical(selection)),
    }
}

fn check_selection(selection: Selection) -> Result<(), Error> {
    refuse_if(
        selection.genus.or(selection.frobenius).or(selection.largest_generator).is_none(),
        "give --genus G, --frobenius F or both, or --largest-generator N",
    )?;
    check_spans(selection)
}

fn check_spans(selection: Selection) -> Result<(), Error> {
    selection.spans().try_for_each(|(invariant, span)| {
        let least = u32::from(invariant != Invariant::Genus);
        span.check(&invariant.name().replace('_', "-"), least..=u32::MAX)
    })
}

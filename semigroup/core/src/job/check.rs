//! From a job's options to its request. All that holds of options by any route is checked here,
//! and limits are up to each route.

use super::{Breakdown, CountOptions, MatchOptions, Reach, Request, Selection, Span, Subject};
use super::{SearchTarget, TableOptions};
use crate::language::{Expression, Role};
use crate::{Error, error::refuse_if, model::invariant::Invariant};

/// Each result of a task holds as many.
const MAX_KEEP: usize = 100_000;

impl Request {
    /// The request of a count or a search.
    pub(crate) fn new(options: &CountOptions) -> Result<Self, Error> {
        // No pattern here has a `..`, so a new option does not compile until it is read.
        let MatchOptions { selection: _, filters } = &options.matching;
        let TableOptions { by, mean, keep } = &options.table;
        let read_mean =
            |text: &str| crate::language::Vocabulary::default().typed(text, Role::Value);
        let request = Self {
            filter: read_filter(filters)?,
            by: by.as_deref().map(Breakdown::typed).transpose()?.unwrap_or_default(),
            mean: mean.as_deref().map(read_mean).transpose().map_err(|e| e.within("--mean"))?,
            keep: keep.unwrap_or(0) as usize,
            lists: false,
            subject: subject(options)?,
        };
        request.check().map(|()| request)
    }

    /// The request of a list.
    pub(crate) fn of_list(options: &CountOptions) -> Result<Self, Error> {
        let request = Self { lists: true, ..Self::new(options)? };
        let keep = options.table.keep.filter(|&keep| keep > 0);
        refuse_if(
            TableOptions { keep, ..options.table.clone() } != TableOptions::default(),
            "--by, --mean and --keep are for a count, not a list; leave them out",
        )?;
        request.check().map(|()| request)
    }

    /// The checks that a stored identity must pass too.
    pub(crate) fn check(&self) -> Result<(), Error> {
        refuse_if(
            self.keep > MAX_KEEP,
            format!("--keep takes at most {MAX_KEEP}; `semigroup list` has no limit"),
        )?;
        let option = match self.subject {
            Subject::Numerical(selection) => return check_selection(selection),
            Subject::Generalized { dimension: 0, .. } => {
                return Err(Error::usage("--dimension must be 1 or more"));
            }
            Subject::Generalized { .. } => "--dimension",
            Subject::Eliahou { .. } => "--search",
        };
        refuse_if(
            self.is_question(),
            format!(
                "--where, --mean, --keep and lists are for plain numerical semigroups, and do not \
                 go with {option}; leave one out"
            ),
        )
    }
}

fn read_filter(conditions: &[String]) -> Result<Option<Expression>, Error> {
    let read = || {
        let each = conditions
            .iter()
            .map(|text| crate::language::Vocabulary::default().typed(text, Role::Condition));
        let all = Expression::all(each.collect::<Result<_, _>>()?);
        // Conditions that are each within the limits may not be so together.
        Expression::parse(all.canonical()).map(|_| all)
    };
    (!conditions.is_empty()).then(read).transpose().map_err(|error| error.within("--where"))
}

fn subject(options: &CountOptions) -> Result<Subject, Error> {
    let &CountOptions {
        matching: MatchOptions { selection, filters: _ },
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
    let genus_alone = selection.genus.and_then(Span::single).filter(|_| is_genus_alone);
    match (search, dimension, genus_alone) {
        (Some(SearchTarget::Eliahou), ..) => {
            let reach = match conductor {
                None => genus_alone.map(Reach::Genus),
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
            "--dimension takes one --genus G: no range, and no --frobenius, --largest-generator, \
             --multiplicity or --irreducible",
        )),
        (None, None, _) => Ok(Subject::Numerical(selection)),
    }
}

fn check_selection(selection: Selection) -> Result<(), Error> {
    refuse_if(
        selection.genus.or(selection.frobenius).or(selection.largest_generator).is_none(),
        "give --genus G, --frobenius F or both, or --largest-generator N",
    )?;
    selection.spans().try_for_each(|(invariant, span)| {
        let least = u32::from(invariant != Invariant::Genus);
        span.check(&invariant.name().replace('_', "-"), least..=u32::MAX)
    })
}

//! Shares the statistics of a question out among counts that each mark one group.
//!
//! Which statistics go together, and in what order, is part of the stored format.

use super::{reading::Group, tree::MarkedTree};
use crate::job::question::Question;
use crate::job::{Combined, Draft, Refusal, Request, Statistic};

pub(super) fn plan(request: &Request, is_tuned: bool) -> Result<Draft, Refusal> {
    let tree = |statistics: &[Statistic]| {
        let statistics = statistics.iter().cloned().collect();
        MarkedTree::new(&Request { statistics, ..request.clone() }, is_tuned)
    };
    let is_by_type = |tree: &MarkedTree| matches!(tree.reading.group, Group::Type);
    let mut parts: Vec<(Vec<Statistic>, MarkedTree)> = Vec::new();
    for own in by_expression(request.statistics.all()) {
        let alone = tree(&own)?;
        let joined = parts.iter().enumerate().find_map(|(place, (others, before))| {
            let all = [&others[..], &own].concat();
            // The whole distribution of the type takes far longer than its mean.
            let is_slower =
                |both: &MarkedTree| is_by_type(both) && !is_by_type(before) && !is_by_type(&alone);
            Some((place, (all.clone(), tree(&all).ok().filter(|both| !is_slower(both))?)))
        });
        match joined {
            Some((place, part)) => parts[place] = part,
            None => parts.push((own, alone)),
        }
    }
    Ok(match parts.len() {
        0 | 1 => Draft::new(request.clone(), MarkedTree::new(request, is_tuned)?),
        _ => {
            let layout = Question::of_any(request).layout;
            let parts = parts.into_iter().map(|(_, tree)| tree).collect();
            Draft::new(request.clone(), Combined { layout, parts })
        }
    })
}

/// The statistics of each distinct expression, in the order in which those first come.
fn by_expression(statistics: &[Statistic]) -> Vec<Vec<Statistic>> {
    let mut groups: Vec<Vec<Statistic>> = Vec::new();
    for statistic in statistics {
        match groups.iter_mut().find(|group| group[0].expression == statistic.expression) {
            Some(group) => group.push(statistic.clone()),
            None => groups.push(vec![statistic.clone()]),
        }
    }
    groups
}

//! Tasks: ranges of paths, their text form, and the proof that some of them tile another.

use crate::Error;
use std::{fmt, str::FromStr};

/// Which child to take.
pub(crate) type Step = u16;
/// The steps from the root to a node. Paths are ordered as in a dictionary.
pub(crate) type Path = Vec<Step>;

/// The path after every node's.
const END: [Step; 1] = [Step::MAX];
/// Several times the depth of any tree.
const MAX_STEPS: usize = 1024;

/// The leaves of a job's tree whose path is at least `start` and below `end`.
///
/// Any two paths in order make a task, whether or not they name nodes. The text form is
/// `20.77.3-20.77.4`, and the whole job is `start-end`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Task {
    start: Path,
    end: Path,
}

/// How the subtree of a node lies against a task.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Overlap {
    Outside,
    Partial,
    Inside,
}

impl Task {
    /// The whole of a job.
    pub fn whole() -> Self {
        Self { start: Path::new(), end: END.to_vec() }
    }

    pub(crate) fn start(&self) -> &[Step] {
        &self.start
    }

    /// The same task, from a later start.
    pub(crate) fn starting_at(&self, start: Path) -> Self {
        assert!(self.holds(&start), "a task is cut inside itself");
        Self { start, end: self.end.clone() }
    }

    /// The pieces between ascending `cuts`. Cuts that would leave an empty piece are passed over.
    pub(crate) fn cut(&self, cuts: impl IntoIterator<Item = Path>) -> Vec<Self> {
        let mut pieces = Vec::new();
        let mut start = self.start.clone();
        for cut in cuts {
            if start < cut && cut < self.end {
                pieces.push(Self { start: std::mem::replace(&mut start, cut.clone()), end: cut });
            }
        }
        pieces.push(Self { start, end: self.end.clone() });
        pieces
    }

    /// Whether a leaf with this path belongs to the task.
    pub(super) fn holds(&self, path: &[Step]) -> bool {
        *self.start <= *path && *path < *self.end
    }

    pub(super) fn overlap(&self, path: &[Step]) -> Overlap {
        match self.holds(path) {
            true if !self.end.starts_with(path) => Overlap::Inside,
            true => Overlap::Partial,
            false if self.start.starts_with(path) => Overlap::Partial,
            false => Overlap::Outside,
        }
    }

    /// What is left once the task's own `front` is taken off.
    pub(super) fn after(&self, front: &Self) -> Option<Self> {
        (front.end < self.end).then(|| self.starting_at(front.end.clone()))
    }

    /// The range that is in both tasks, if any.
    pub fn common(&self, other: &Self) -> Option<Self> {
        let (start, end) = ((&self.start).max(&other.start), (&self.end).min(&other.end));
        (start < end).then(|| Self { start: start.clone(), end: end.clone() })
    }

    /// This task in pieces, cut wherever one of the `others` begins or ends. They are in order, and
    /// do not overlap.
    pub fn cut_by<'a>(&self, others: impl IntoIterator<Item = &'a Self>) -> Vec<Self> {
        self.cut(others.into_iter().flat_map(|other| [other.start.clone(), other.end.clone()]))
    }

    /// This task and the next as one, if `next` starts where this one ends.
    pub fn join(&self, next: &Self) -> Option<Self> {
        (self.end == next.start).then(|| Self { start: self.start.clone(), end: next.end.clone() })
    }
}

/// Checks that every leaf of `whole` is in exactly one of the `pieces`, and no other leaf is.
pub fn check_tiling<'a>(
    whole: &Task,
    pieces: impl IntoIterator<Item = &'a Task>,
) -> Result<(), Error> {
    let mut pieces: Vec<&Task> = pieces.into_iter().collect();
    pieces.sort_unstable();
    let hole = |start: &Path, end: &Path| {
        let missing = Task { start: start.clone(), end: end.clone() };
        Err(Error::failure(format!("a hole: nothing covers {missing}")))
    };
    let mut reached = &whole.start;
    for piece in pieces {
        if piece.start < whole.start || piece.end > whole.end {
            return Err(Error::failure(format!("{piece} reaches outside {whole}")));
        }
        if piece.start < *reached {
            return Err(Error::failure(format!("an overlap: {piece} begins inside another task")));
        }
        if piece.start > *reached {
            return hole(reached, &piece.start);
        }
        reached = &piece.end;
    }
    if *reached == whole.end { Ok(()) } else { hole(reached, &whole.end) }
}

fn path_text(path: &[Step]) -> String {
    match path {
        [] => "start".into(),
        _ if path == END => "end".into(),
        _ => path.iter().map(Step::to_string).collect::<Vec<_>>().join("."),
    }
}

fn parse_path(text: &str) -> Option<Path> {
    let path = match text {
        "start" => Path::new(),
        "end" => END.to_vec(),
        _ => text
            .splitn(MAX_STEPS, '.')
            .map(|step| step.parse().ok().filter(|&step| step < Step::MAX))
            .collect::<Option<_>>()?,
    };
    // One spelling for each task, so that equal tasks have equal text.
    (path_text(&path) == text).then_some(path)
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", path_text(&self.start), path_text(&self.end))
    }
}

impl FromStr for Task {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.split_once('-')
            .and_then(|(start, end)| {
                Some(Self { start: parse_path(start)?, end: parse_path(end)? })
            })
            .filter(|task| task.start < task.end)
            .ok_or_else(|| {
                Error::usage("a task is two paths in ascending order, such as 20.77.3-20.77.4")
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tiling(whole: &str, pieces: &[&str]) -> Result<(), String> {
        let pieces: Vec<Task> = pieces.iter().map(|piece| piece.parse().unwrap()).collect();
        check_tiling(&whole.parse().unwrap(), &pieces).map_err(|error| error.to_string())
    }

    #[test]
    fn text_has_one_spelling() {
        for text in ["start-end", "start-3", "20.77.3-20.77.4", "3-3.0", "9.9-end"] {
            assert_eq!(text.parse::<Task>().unwrap().to_string(), text);
        }
        let long = format!("1-2{}", ".1".repeat(MAX_STEPS));
        for text in ["", "-", "3-3", "4-3", "end-start", "03-4", "+3-4", "3.-4", "1-65535", &long] {
            assert!(text.parse::<Task>().is_err(), "{text}");
        }
    }

    #[test]
    fn tiling_names_holes_and_overlaps() {
        assert_eq!(tiling("start-end", &["3.1-end", "start-3", "3-3.1"]), Ok(()));
        assert!(tiling("start-end", &["start-3", "3.1-end"]).unwrap_err().contains("3-3.1"));
        assert!(tiling("start-end", &["start-3"]).unwrap_err().contains("3-end"));
        assert!(tiling("1-5", &["1-4", "3-5"]).unwrap_err().contains("overlap"));
        assert!(tiling("1-5", &["1-5", "1-5"]).unwrap_err().contains("overlap"));
        assert!(tiling("1-5", &["1-6"]).unwrap_err().contains("outside"));
        assert!(tiling("1-5", &[]).is_err());
    }
}

//! The public [`Walk`]: an iterator, and visitors on every core.
//!
//! The engine shares out the branches of a [`GoalTree`], and an [`Iter`] goes through each of them.

use super::goal::{Goal, MAX_GENUS, most_frobenius};
use super::tasks::{GoalTree, GoalTreeNode, Workload};
use super::{CompactSemigroup, Iter};
use crate::Error;
use crate::engine::{self, Settings, Shard, Task};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

/// The numerical semigroups of a genus, a Frobenius number or both.
///
/// A walk holds only one path of the semigroup tree at a time, and enters no branch without a
/// semigroup that was asked for.
///
/// ```
/// use gapcount::tree::Walk;
///
/// let walk = Walk::of_genus(3)?;
/// let all: Vec<String> = walk.iter().map(|semigroup| semigroup.to_string()).collect();
/// assert_eq!(all, ["<2, 7>", "<3, 4>", "<3, 5, 7>", "<4, 5, 6, 7>"]);
/// assert_eq!(walk.with_frobenius(5)?.iter().count(), 2);
/// # Ok::<(), gapcount::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Walk {
    goal: Goal,
    shard: Shard,
    threads: usize,
}

fn checked(name: &str, value: u32, least: u32, most: u32) -> Result<Option<usize>, Error> {
    if (least..=most).contains(&value) {
        return Ok(Some(value as usize));
    }
    Err(Error::usage(format!("{name} {value} is out of range: give {least} to {most}")))
}

impl Walk {
    const EVERYTHING: Self = Self {
        goal: Goal { genus: None, frobenius: None, multiplicities: (1, usize::MAX) },
        shard: Shard::WHOLE,
        threads: 0,
    };

    /// The semigroups with `genus` gaps.
    ///
    /// # Errors
    /// If `genus` is above 255.
    pub fn of_genus(genus: u32) -> Result<Self, Error> {
        let mut walk = Self::EVERYTHING;
        walk.goal.genus = checked("genus", genus, 0, MAX_GENUS)?;
        Ok(walk)
    }

    /// The semigroups whose largest gap is `frobenius`.
    ///
    /// ```
    /// assert_eq!(gapcount::tree::Walk::of_frobenius(9)?.iter().count(), 21);
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `frobenius` is 0 or above 255.
    pub fn of_frobenius(frobenius: u32) -> Result<Self, Error> {
        Self::EVERYTHING.with_frobenius(frobenius)
    }

    /// Only those whose largest gap is `frobenius`.
    ///
    /// # Errors
    /// If `frobenius` is 0, or above 509 (255 for a walk with no genus).
    pub fn with_frobenius(mut self, frobenius: u32) -> Result<Self, Error> {
        let most = most_frobenius(self.goal.genus.is_some());
        self.goal.frobenius = checked("Frobenius number", frobenius, 1, most)?;
        Ok(self)
    }

    /// Only those whose least nonzero member is `multiplicity`.
    pub fn with_multiplicity(mut self, multiplicity: u32) -> Self {
        self.goal.multiplicities = (multiplicity as usize, multiplicity as usize);
        self
    }

    /// Only part `index`, numbered from 0, of `count` parts of about equal size. Every semigroup
    /// is in exactly one part, whichever machines walk them with one version of this crate.
    ///
    /// ```
    /// let walk = gapcount::tree::Walk::of_genus(15)?;
    /// let sizes = [walk.shard(0, 2)?.iter().count(), walk.shard(1, 2)?.iter().count()];
    /// assert_eq!(sizes[0] + sizes[1], 2857);
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `index < count <= 100_000`.
    pub fn shard(self, index: usize, count: usize) -> Result<Self, Error> {
        Ok(Self { shard: Shard::new(index, count)?, ..self })
    }

    /// How many threads the visitors use, up to 4096. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The semigroups one by one, on this thread. Of any two, the first is the one that contains
    /// the least integer on which they differ.
    pub fn iter(&self) -> Iter {
        let (tree, mut pending) = (self.tree(), Vec::new());
        for task in self.tasks(&tree) {
            let mut add =
                |node: &GoalTreeNode| pending.extend(node.branch().map(|(_, &branch)| branch));
            engine::cover(&tree, &task, |_, node| node.branch().is_some(), &mut add);
        }
        pending.reverse();
        Iter::new(self.goal, pending)
    }

    /// Calls `visit` on every semigroup, on all cores and in no fixed order.
    ///
    /// A panic in `visit`, such as a failed assertion, stops every thread and is passed on.
    ///
    /// ```
    /// gapcount::tree::Walk::of_genus(15)?.for_each(|s| assert!(s.conductor() <= 2 * s.genus()));
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    pub fn for_each(&self, visit: impl Fn(&CompactSemigroup) + Sync) {
        self.fold(|| (), |(), semigroup| visit(semigroup), |(), ()| ());
    }

    /// Some semigroup that passes `test`, if there is one. All cores search until the first find.
    ///
    /// ```
    /// let walk = gapcount::tree::Walk::of_genus(15)?;
    /// assert_eq!(walk.find_any(|s| s.wilf_number() < 0), None);
    /// assert!(walk.find_any(|s| s.type_() > s.embedding_dimension()).is_some());
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    pub fn find_any(
        &self,
        test: impl Fn(&CompactSemigroup) -> bool + Sync,
    ) -> Option<CompactSemigroup> {
        let visit = |found: &mut Option<_>, semigroup: &CompactSemigroup| {
            if !test(semigroup) {
                return ControlFlow::Continue(());
            }
            *found = Some(semigroup.clone());
            ControlFlow::Break(())
        };
        self.on_threads(|| None, visit).into_iter().flatten().next()
    }

    /// Gathers a result on all cores. Each thread updates a value of its own from `start` with
    /// `visit`, and `merge` joins those values, in no fixed order.
    ///
    /// ```
    /// let symmetric = gapcount::tree::Walk::of_genus(15)?.fold(
    ///     || 0,
    ///     |count, semigroup| *count += u64::from(semigroup.type_() == 1),
    ///     |a, b| a + b,
    /// );
    /// assert_eq!(symmetric, 83);
    /// # Ok::<(), gapcount::Error>(())
    /// ```
    pub fn fold<T: Send>(
        &self,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &CompactSemigroup) + Sync,
        merge: impl FnMut(T, T) -> T,
    ) -> T {
        let values = self.on_threads(&start, |value, semigroup| {
            visit(value, semigroup);
            ControlFlow::Continue(())
        });
        values.into_iter().reduce(merge).unwrap_or_else(start)
    }

    fn tree(&self) -> GoalTree<CallerVisits> {
        GoalTree { goals: vec![self.goal], workload: CallerVisits }
    }

    fn tasks(&self, tree: &GoalTree<CallerVisits>) -> Vec<Task> {
        engine::shards(tree, self.shard.count).swap_remove(self.shard.index)
    }

    fn on_threads<T: Send>(
        &self,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &CompactSemigroup) -> ControlFlow<()> + Sync,
    ) -> Vec<T> {
        let (tree, stopped) = (self.tree(), AtomicBool::new(false));
        let visit_all = |value: &mut T, node: &GoalTreeNode| {
            let _guard = StopOnPanic(&stopped);
            let branches = node.branch().map(|(_, &branch)| branch).into_iter().collect();
            for semigroup in Iter::new(self.goal, branches) {
                if stopped.load(Relaxed) || visit(value, &semigroup).is_break() {
                    stopped.store(true, Relaxed);
                    return ControlFlow::Break(());
                }
            }
            ControlFlow::Continue(())
        };
        let settings = Settings::new().threads(self.threads);
        engine::visit_nodes(&tree, &self.tasks(&tree), &settings, start, visit_all)
            .expect("nothing cancels a walk")
    }
}

struct CallerVisits;

impl Workload for CallerVisits {
    fn cost_of_one(&self) -> f64 {
        25.0
    }
}

struct StopOnPanic<'a>(&'a AtomicBool);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.store(true, Relaxed);
        }
    }
}

impl IntoIterator for Walk {
    type Item = CompactSemigroup;
    type IntoIter = Iter;

    fn into_iter(self) -> Iter {
        self.iter()
    }
}

impl IntoIterator for &Walk {
    type Item = CompactSemigroup;
    type IntoIter = Iter;

    fn into_iter(self) -> Iter {
        self.iter()
    }
}

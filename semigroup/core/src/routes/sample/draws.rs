//! The draws of a sample, which all the threads of a process share.
//!
//! Draws that are found together share most of their counting. So they are found a round at a
//! time, on every thread, and the latest rounds are kept for the tasks that ask them.

use crate::engine::{Settings, bits::BitSet};
use crate::routes::halves::{Ranking, Ranks};
use crate::{Error, job::PlainSelection, job::Sampling};
use std::collections::{HashMap, VecDeque, hash_map::Entry};
use std::sync::{Arc, Mutex, PoisonError};

pub(super) const ROUND: usize = 1 << 18;
/// A round takes 8 MB.
const KEPT_DRAWS: usize = 32 * ROUND;

/// The gaps of each draw of a round. It is empty if there is nothing to draw.
pub(super) type Round = Arc<[BitSet<4>]>;

pub(super) struct Draws {
    pub sampling: Sampling,
    /// Each has a sample of its own.
    pub goals: Vec<PlainSelection>,
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    /// By goal: its semigroups, and where in the stream of random numbers its first rounds begin.
    rankings: HashMap<usize, (Ranking, Vec<u128>)>,
    /// By goal and number, the latest last.
    rounds: VecDeque<((usize, usize), Round)>,
}

impl Draws {
    pub fn new(sampling: Sampling, goals: Vec<PlainSelection>) -> Self {
        Self { sampling, goals, found: Mutex::default() }
    }

    pub fn rounds(&self) -> usize {
        (self.sampling.draws as usize).div_ceil(ROUND)
    }

    pub fn size_of_round(&self, round: usize) -> usize {
        ROUND.min(self.sampling.draws as usize - round * ROUND)
    }

    /// One round of a goal, and the number of the goal's semigroups. Other threads wait meanwhile.
    pub fn round(
        &self,
        goal: usize,
        round: usize,
        settings: &Settings,
    ) -> Result<(Round, u128), Error> {
        let Found { rankings, rounds } =
            &mut *self.found.lock().unwrap_or_else(PoisonError::into_inner);
        let (ranking, starts) = match rankings.entry(goal) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                place.insert((Ranking::count(self.goals[goal], |_, _, _| true, settings)?, vec![0]))
            }
        };
        let total = ranking.total();
        if let Some((_, known)) = rounds.iter().find(|(own, _)| *own == (goal, round)) {
            return Ok((known.clone(), total));
        }
        let (mut stream, mut ranks) = (Ranks::new(self.sampling.seed), Vec::new());
        for next in (round.min(starts.len() - 1)..=round).filter(|_| total > 0) {
            settings.check_cancelled()?;
            stream.skip_to(starts[next]);
            ranks = (0..self.size_of_round(next)).map(|_| stream.below(total)).collect();
            starts.extend((starts.len() == next + 1).then(|| stream.position()));
        }
        let found: Round = ranking.find(&ranks, &settings.progress(&|_| ()))?.into();
        rounds.push_back(((goal, round), found.clone()));
        while rounds.iter().map(|(_, own)| own.len()).sum::<usize>() > KEPT_DRAWS {
            rounds.pop_front();
        }
        Ok((found, total))
    }
}

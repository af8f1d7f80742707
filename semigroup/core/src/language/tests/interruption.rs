use super::parsed;
use crate::{Error, Settings, model::invariant::Semigroup};
use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// N, which cancels the count as soon as it is asked for a member.
#[derive(Default)]
struct Cancelling {
    cancelled: AtomicBool,
    questions: AtomicU64,
}

impl Semigroup for Cancelling {
    fn multiplicity(&self) -> u64 {
        1
    }

    fn conductor(&self) -> u64 {
        0
    }

    fn genus(&self) -> u64 {
        0
    }

    fn generators(&self) -> Cow<'_, [u64]> {
        Cow::Borrowed(&[1])
    }

    fn contains(&self, _: u64) -> bool {
        self.cancelled.store(true, Relaxed);
        self.questions.fetch_add(1, Relaxed);
        true
    }
}

#[test]
fn cancelling_stops_an_expression_in_the_middle_and_voids_the_result() {
    let (semigroup, long) = (Cancelling::default(), parsed("sum(x in S for x in range(10^6))"));
    let outcome = Settings::new().cancel_on(&semigroup.cancelled).interruptibly(|| {
        assert!(long.evaluate(&semigroup).is_err());
        semigroup.cancelled.store(false, Relaxed);
        Ok(())
    });
    assert_eq!(outcome, Err(Error::cancelled()));
    assert!((1..100_000).contains(&semigroup.questions.load(Relaxed)));
    assert_eq!(parsed("g + 1").evaluate(&semigroup), Ok(1.into()));
}

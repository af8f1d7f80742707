//! The latest warnings and errors of the log, for those who do not see the log.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use tracing::field::Field;
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::layer::{Context, Layer};

const MOST_WARNINGS: usize = 50;
const MOST_CHARACTERS: usize = 1000;

static RECENT: Mutex<VecDeque<Warning>> = Mutex::new(VecDeque::new());

#[derive(Clone, Debug)]
pub struct Warning {
    pub text: String,
    /// How often it has been logged.
    pub times: u64,
    pub last_time: SystemTime,
}

/// The latest comes first.
pub fn recent_warnings() -> Vec<Warning> {
    RECENT.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
}

fn keep(recent: &mut VecDeque<Warning>, text: String) {
    let place = recent.iter().position(|warning| warning.text == text);
    let before = place.and_then(|place| recent.remove(place)).map_or(0, |warning| warning.times);
    recent.push_front(Warning { text, times: before + 1, last_time: SystemTime::now() });
    recent.truncate(MOST_WARNINGS);
}

pub(crate) struct WarningKeeper;

impl<S: Subscriber> Layer<S> for WarningKeeper {
    fn on_event(&self, event: &Event<'_>, _: Context<'_, S>) {
        if matches!(*event.metadata().level(), Level::WARN | Level::ERROR) {
            event.record(&mut |field: &Field, value: &dyn Debug| {
                if field.name() == "message" {
                    let text = format!("{value:?}").chars().take(MOST_CHARACTERS).collect();
                    keep(&mut RECENT.lock().unwrap_or_else(PoisonError::into_inner), text);
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_warning_crowds_out_no_other() {
        let mut recent = VecDeque::new();
        keep(&mut recent, "rare".into());
        (0..2 * MOST_WARNINGS).for_each(|_| keep(&mut recent, "common".into()));
        let kept: Vec<_> = recent.iter().map(|warning| (&*warning.text, warning.times)).collect();
        assert_eq!(kept, [("common", 2 * MOST_WARNINGS as u64), ("rare", 1)]);
        (0..MOST_WARNINGS).for_each(|number| keep(&mut recent, number.to_string()));
        assert_eq!(recent.back().unwrap().text, "0");
    }
}

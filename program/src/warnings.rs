//! The latest warnings and errors of the log, for those who do not see the log.

use std::collections::VecDeque;
use std::fmt::Debug;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use tracing::field::Field;
use tracing::span::{Attributes, Id};
use tracing::{Event, Level, Subscriber};
use tracing_subscriber::layer::{Context, Layer};
use tracing_subscriber::registry::LookupSpan;

const MOST_WARNINGS: usize = 50;
const MOST_CHARACTERS: usize = 1000;

static RECENT: Mutex<VecDeque<Warning>> = Mutex::new(VecDeque::new());

#[derive(Clone, Debug)]
pub struct Warning {
    pub text: String,
    /// The `id` of the span named `job` that it was logged in, if it concerns one job of a queue.
    pub job: Option<String>,
    /// How often it has been logged.
    pub times: u64,
    pub last_time: SystemTime,
}

/// The latest comes first.
pub fn recent_warnings() -> Vec<Warning> {
    RECENT.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
}

fn keep(recent: &mut VecDeque<Warning>, text: String, job: Option<String>) {
    let place = recent.iter().position(|warning| warning.text == text && warning.job == job);
    let before = place.and_then(|place| recent.remove(place)).map_or(0, |warning| warning.times);
    recent.push_front(Warning { text, job, times: before + 1, last_time: SystemTime::now() });
    recent.truncate(MOST_WARNINGS);
}

pub(crate) struct WarningKeeper;

struct JobId(String);

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for WarningKeeper {
    fn on_new_span(&self, attributes: &Attributes<'_>, id: &Id, context: Context<'_, S>) {
        let Some(span) = context.span(id).filter(|span| span.name() == "job") else { return };
        attributes.record(&mut |field: &Field, value: &dyn Debug| {
            if field.name() == "id" {
                span.extensions_mut().insert(JobId(format!("{value:?}")));
            }
        });
    }

    fn on_event(&self, event: &Event<'_>, context: Context<'_, S>) {
        if matches!(*event.metadata().level(), Level::WARN | Level::ERROR) {
            let mut spans = context.event_scope(event).into_iter().flatten();
            let job = spans.find_map(|span| Some(span.extensions().get::<JobId>()?.0.clone()));
            event.record(&mut |field: &Field, value: &dyn Debug| {
                if field.name() == "message" {
                    let text = format!("{value:?}").chars().take(MOST_CHARACTERS).collect();
                    let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
                    keep(&mut recent, text, job.clone());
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
        keep(&mut recent, "rare".into(), None);
        (0..2 * MOST_WARNINGS).for_each(|_| keep(&mut recent, "common".into(), None));
        let kept: Vec<_> = recent.iter().map(|warning| (&*warning.text, warning.times)).collect();
        assert_eq!(kept, [("common", 2 * MOST_WARNINGS as u64), ("rare", 1)]);
        (0..MOST_WARNINGS).for_each(|number| keep(&mut recent, number.to_string(), None));
        assert_eq!(recent.back().unwrap().text, "0");
    }
}

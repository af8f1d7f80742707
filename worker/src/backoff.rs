//! The pauses between attempts to reach the coordinator.

use std::time::Duration;

use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

const FIRST: Duration = Duration::from_millis(50);
const LONGEST: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Backoff(Duration);

impl Backoff {
    /// The pauses begin anew if the last attempt `was_served`, and stay short after a stop.
    pub async fn pause(&mut self, was_served: bool, stop: &CancellationToken) {
        let is_urgent = was_served || stop.is_cancelled();
        self.0 = if is_urgent { FIRST } else { self.0.mul_f64(1.3).clamp(FIRST, LONGEST) };
        // The jitter keeps a thousand workers from coming back at the same instant.
        let pause = self.0.mul_f64(0.5 + fastrand::f64() / 2.0);
        tokio::select! {
            () = sleep(pause) => {}
            () = stop.cancelled(), if !stop.is_cancelled() => {}
        }
    }
}

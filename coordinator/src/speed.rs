//! How fast each connected host counts.
//!
//! Results come in lumps, minutes apart in a long run. So a speed is taken from one result to a
//! later one, and holds until the next is overdue: over a fixed window it would swing to 0.

use std::collections::BTreeMap;

use crate::records::Host;

/// Results fade over half of the time that their host has been here, but within these seconds.
const MEMORY: (f64, f64) = (20.0, 3600.0);
/// No result is overdue sooner. The shortest slice fits in this.
const LEAST_PATIENCE: f64 = 3.0;

/// A connected host at one moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub threads: u32,
    /// The part of the job that it has counted so far.
    pub counted: f64,
}

#[derive(Default)]
pub struct Speeds {
    seconds: f64,
    hosts: BTreeMap<Host, Pace>,
}

#[derive(Default)]
struct Pace {
    last: Reading,
    age: f64,
    /// What its results have brought, and the thread seconds that they took. Both fade.
    gain: f64,
    spent: f64,
    /// The seconds and the thread seconds since its last result.
    waited: f64,
    unspent: f64,
    longest_wait: f64,
}

impl Speeds {
    /// `seconds` counts from any fixed moment. A host that has no reading is forgotten.
    pub fn observe(&mut self, seconds: f64, readings: BTreeMap<Host, Reading>) {
        let step = seconds - std::mem::replace(&mut self.seconds, seconds);
        self.hosts.retain(|host, _| readings.contains_key(host));
        for (host, reading) in readings {
            let new = || Pace { last: reading, ..Pace::default() };
            self.hosts
                .entry(host)
                .and_modify(|pace| pace.advance(step, reading))
                .or_insert_with(new);
        }
    }

    /// The part of the job that one of the host's threads counts in a second.
    pub fn of_thread(&self, host: &str) -> f64 {
        self.hosts.get(host).map_or(0.0, Pace::of_thread)
    }
}

impl Pace {
    fn advance(&mut self, step: f64, reading: Reading) {
        let before = std::mem::replace(&mut self.last, reading);
        self.age += step;
        self.waited += step;
        self.unspent += step * f64::from(before.threads);
        if reading.counted > before.counted {
            let kept = (-self.waited / (self.age / 2.0).clamp(MEMORY.0, MEMORY.1)).exp();
            self.gain = kept * self.gain + (reading.counted - before.counted);
            self.spent = kept * self.spent + self.unspent;
            self.longest_wait = self.waited.max(kept * self.longest_wait);
            (self.waited, self.unspent) = (0.0, 0.0);
        }
    }

    fn of_thread(&self) -> f64 {
        let threads = f64::from(self.last.threads);
        let overdue = (self.waited - (2.0 * self.longest_wait).max(LEAST_PATIENCE)).max(0.0);
        // The first results are of tiny tasks, and say nothing of less than a second.
        self.gain / (self.spent + threads * overdue).max(threads).max(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPEED: f64 = 1e-5;

    /// The speed at each second, of a host with four threads that comes at second 100.
    fn follow(seconds: u32, counted_after: impl Fn(u32) -> f64) -> Vec<f64> {
        let mut speeds = Speeds::default();
        speeds.observe(0.0, BTreeMap::new());
        let at = |second| {
            let reading = Reading { threads: 4, counted: 0.25 + counted_after(second) };
            speeds.observe(f64::from(100 + second), [("node".into(), reading)].into());
            4.0 * speeds.of_thread("node")
        };
        (0..seconds).map(at).collect()
    }

    #[test]
    fn a_steady_host_has_a_steady_speed_however_long_its_slices() {
        for slice in [2, 30, 300] {
            let speeds = follow(3000, |second| SPEED * f64::from(second - second % slice));
            let is_right = |speed: &f64| (speed / SPEED - 1.0).abs() < 1e-6;
            assert!(speeds[slice as usize..].iter().all(is_right), "slices of {slice} s");
        }
    }

    #[test]
    fn a_host_that_brings_no_more_slows_down() {
        let speeds = follow(600, |second| SPEED * f64::from(second.min(60)));
        assert!(speeds[62] > 0.99 * SPEED && speeds[599] < 0.05 * SPEED);
    }
}

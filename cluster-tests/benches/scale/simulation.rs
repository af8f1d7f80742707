//! The real scheduler, with simulated time and cores, on a run of 100,000 core-hours.
//!
//! The tasks are those of a real plan, timed here and scaled up, so their true sizes differ from
//! the shares that the scheduler sees just as real ones do. A split is as uneven as measured splits
//! are. The coordinator takes no more than 5,000 results a second.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::time::{Duration, Instant};

use gapcount::cluster::{Job, Simd, Tally, Task, WeightedTask};
use gapcount_coordinator::records::{Machine, OpenTask, Stored, Ticket, WHOLE, divide};
use gapcount_coordinator::scheduler::{
    Counted, Introduction, Lease, Outcome, Phase, Scheduler, Settings,
};

const JOB: &str = "--genus 66 --algorithm halves";
const CORE_SECONDS: f64 = 100_000.0 * 3600.0;
const THREADS: usize = 100;
/// Every message takes one step, which is far slower than a cluster's network.
const STEP: f64 = 0.1;
const RESULTS_PER_STEP: usize = 500;
/// What a core loses when it stops a task and splits the rest.
const STOP_SECONDS: f64 = 0.05;

struct Sizes {
    /// Each planned task's share and seconds.
    planned: Vec<(f64, f64)>,
    /// The times of pieces that were meant to be equal, each over their mean.
    unevenness: Vec<f64>,
}

fn measure() -> Sizes {
    let job = Job::from_id(JOB).unwrap();
    let (plan, mut runner) = (job.plan(), job.runner(Simd::best()));
    let mut time = |part: &WeightedTask| {
        let began = Instant::now();
        runner.run(&part.task, || false).unwrap();
        began.elapsed().as_secs_f64()
    };
    let planned = plan.iter().map(|part| (part.share, time(part))).collect();
    let mut unevenness = Vec::new();
    for part in &plan[..50] {
        let times: Vec<f64> = job.split(&part.task, 4).iter().map(&mut time).collect();
        let mean = times.iter().sum::<f64>() / times.len() as f64;
        unevenness.extend(times.iter().map(|time| time / mean));
    }
    Sizes { planned, unevenness }
}

struct Running {
    node: usize,
    began: f64,
    lease: Lease,
}

struct Simulation<'a> {
    sizes: &'a Sizes,
    random: fastrand::Rng,
    /// The true seconds of each open task. Only a task's name matters to the scheduler.
    work: HashMap<Task, f64>,
    names: u64,
    /// For each node, its busy cores and its waiting tasks.
    nodes: Vec<(usize, VecDeque<Lease>)>,
    running: HashMap<Task, (Running, u64)>,
    /// By the microsecond at which each running task ends.
    ends: BTreeSet<(u64, Task)>,
    inbox: VecDeque<(usize, Ticket, Outcome)>,
}

impl Simulation<'_> {
    fn new_task(&mut self, seconds: f64) -> Task {
        self.names += 1;
        let task: Task =
            format!("{}.{}-end", self.names / 50_000, self.names % 50_000).parse().unwrap();
        self.work.insert(task.clone(), seconds);
        task
    }

    fn run(&mut self, running: Running, now: f64) {
        let task = running.lease.ticket.task.clone();
        let stop = (running.began + running.lease.slice.as_secs_f64()).max(now) + STOP_SECONDS;
        let end = (stop.min(running.began + self.work[&task]) * 1e6).ceil() as u64;
        self.ends.insert((end, task.clone()));
        self.running.insert(task, (running, end));
    }

    fn start_waiting(&mut self, node: usize, now: f64) {
        while self.nodes[node].0 < THREADS
            && let Some(lease) = self.nodes[node].1.pop_front()
        {
            self.nodes[node].0 += 1;
            self.run(Running { node, began: now, lease }, now);
        }
    }

    fn recall(&mut self, node: usize, terms: Lease, now: f64) {
        let waiting = &mut self.nodes[node].1;
        if let Some((running, end)) = self.running.remove(&terms.ticket.task) {
            self.ends.remove(&(end, terms.ticket.task.clone()));
            self.run(Running { lease: terms, ..running }, now);
        } else if let Some(place) = waiting.iter().position(|lease| lease.ticket == terms.ticket) {
            waiting.remove(place);
            self.inbox.push_back((node, terms.ticket, Outcome::Returned));
        }
    }

    fn end(&mut self, task: Task, now: f64) {
        let (Running { node, began, lease }, _) = self.running.remove(&task).unwrap();
        let (work, spent) = (self.work.remove(&task).unwrap(), now - began);
        let left = if spent + 1e-5 >= work { 0.0 } else { work - (spent - STOP_SECONDS) };
        let count = if left > 0.0 { lease.pieces as usize } else { 0 };
        let sizes: Vec<f64> =
            (0..count).map(|_| *self.random.choice(&self.sizes.unevenness).unwrap()).collect();
        let scale = left / sizes.iter().sum::<f64>();
        let piece = |size: &f64| WeightedTask {
            task: self.new_task(size * scale),
            share: left / count as f64,
        };
        let counted = Counted {
            rest: sizes.iter().map(piece).collect(),
            counted: WeightedTask { task, share: work - left },
            tally: Tally::default(),
            cpu_microseconds: 0,
            wall_microseconds: (spent * 1e6) as u64,
        };
        self.inbox.push_back((node, lease.ticket, Outcome::Counted(counted)));
        self.nodes[node].0 -= 1;
        self.start_waiting(node, now);
    }

    fn scheduler(&mut self) -> Scheduler {
        let (shares, seconds): (Vec<f64>, Vec<f64>) = self.sizes.planned.iter().copied().unzip();
        let scale = CORE_SECONDS / seconds.iter().sum::<f64>();
        let open = |((share, seconds), id): ((u64, f64), u64)| OpenTask {
            id,
            ticket: Ticket::first(self.new_task(seconds * scale)),
            share,
            set_aside: None,
        };
        let tasks: Vec<_> =
            divide(WHOLE, &shares).into_iter().zip(seconds).zip(1..).map(open).collect();
        let stored = Stored { last_task: tasks.len() as u64, tasks, ..Stored::default() };
        let mut scheduler = Scheduler::new(
            stored,
            Settings { double_check: 0.0, lease: Duration::from_secs(30) },
            1,
        );
        for node in 0..self.nodes.len() as u64 {
            let machine =
                Machine { host: node.to_string().into(), build: "1".into(), simd: "1".into() };
            let introduction = Introduction {
                machine,
                threads: THREADS as u32,
                holding: Vec::new(),
                is_arbiter: false,
            };
            scheduler.join(Duration::ZERO, node, introduction).unwrap();
            scheduler.report(Duration::ZERO, node, 2 * THREADS as u32, Vec::new()).unwrap();
        }
        scheduler
    }
}

fn simulate(sizes: &Sizes, cores: usize) {
    let mut simulation = Simulation {
        sizes,
        random: fastrand::Rng::with_seed(1),
        work: HashMap::new(),
        names: 0,
        nodes: vec![Default::default(); cores / THREADS],
        running: HashMap::new(),
        ends: BTreeSet::new(),
        inbox: VecDeque::new(),
    };
    let mut scheduler = simulation.scheduler();
    let (mut now, mut results, mut most_open) = (0.0, 0, 0);
    while scheduler.phase() != Phase::Complete {
        let outbox = scheduler.dispatch(Duration::from_secs_f64(now));
        now += STEP;
        while let Some(&(end, _)) =
            simulation.ends.first().filter(|(end, _)| *end as f64 <= now * 1e6)
        {
            let (_, task) = simulation.ends.pop_first().unwrap();
            simulation.end(task, end as f64 / 1e6);
        }
        for (node, orders) in outbox {
            let node = node as usize;
            orders.recalls.into_iter().for_each(|terms| simulation.recall(node, terms, now));
            simulation.nodes[node].1.extend(orders.leases);
            simulation.start_waiting(node, now);
        }
        for (node, ticket, outcome) in
            simulation.inbox.drain(..simulation.inbox.len().min(RESULTS_PER_STEP))
        {
            let outcomes = vec![(ticket, outcome)];
            scheduler
                .report(Duration::from_secs_f64(now), node as u64, 2 * THREADS as u32, outcomes)
                .unwrap();
        }
        results += scheduler.take_batch().0.results.len();
        most_open = most_open.max(simulation.work.len());
    }
    let used = 100.0 * CORE_SECONDS / (now * cores as f64);
    println!(
        "  {cores} cores: {now:.0} s, {used:.1}% of core time used, {results} results, at most {most_open} open tasks"
    );
}

pub fn run() {
    let sizes = measure();
    simulate(&sizes, 100_000);
    simulate(&sizes, 1000);
}

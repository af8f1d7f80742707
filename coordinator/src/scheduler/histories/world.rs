//! A coordinator, its store, some workers and the network between them.

use std::collections::{BTreeMap, VecDeque};
use std::sync::LazyLock;
use std::time::Duration;

use gapcount::cluster::{Tally, Task, WeightedTask};

use super::store::ModelStore;
use crate::records::{Batch, Machine, TaskId, Ticket};
use crate::scheduler::{
    Counted, Introduction, Outcome, Phase, Receipts, Scheduler, SessionId, Settings, Time,
};

/// The job counts each of these once, under its own key.
pub const LEAVES: u16 = 8;
pub const LIAR: &str = "liar";
const LEASE: Duration = Duration::from_secs(30);

static RANGES: LazyLock<BTreeMap<(u16, u16), Task>> = LazyLock::new(|| {
    let ends = (0..LEAVES).flat_map(|from| (from + 1..=LEAVES).map(move |to| (from, to)));
    ends.map(|(from, to)| ((from, to), format!("{from}-{to}").parse().unwrap())).collect()
});
static ENDS: LazyLock<BTreeMap<Task, (u16, u16)>> =
    LazyLock::new(|| RANGES.iter().map(|(&ends, task)| (task.clone(), ends)).collect());

pub fn range(from: u16, to: u16) -> &'static Task {
    &RANGES[&(from, to)]
}

/// The liar is wrong in the same way every time, which is the hardest kind to catch.
pub fn count(task: &Task, is_liar: bool) -> Tally {
    let (mut tally, (from, to)) = (Tally::default(), ENDS[task]);
    for leaf in from..to {
        tally.try_add(&[leaf.into()], if is_liar && leaf % 3 == 0 { 2 } else { 1 }).unwrap();
    }
    tally
}

/// A rule of the scheduler's caller, broken on purpose.
#[derive(Clone, Copy, PartialEq)]
pub enum Sabotage {
    EarlyReceipts,
    TornCommit,
}

#[derive(Default)]
struct ModelWorker {
    host: String,
    session: Option<SessionId>,
    holding: Vec<Ticket>,
    unacknowledged: VecDeque<(Ticket, Outcome)>,
    sent: usize,
}

pub struct World {
    random: fastrand::Rng,
    sabotage: Option<Sabotage>,
    now: Time,
    settings: Settings,
    pub scheduler: Scheduler,
    pub store: ModelStore,
    pub in_flight: Option<(Batch, Receipts)>,
    /// For each outcome that awaits its receipt, the task that must be closed in the store by then.
    promises: BTreeMap<SessionId, VecDeque<Option<TaskId>>>,
    /// The first is the arbiter.
    workers: Vec<ModelWorker>,
    last_session: SessionId,
    panic_chance: f64,
    pub crashes: usize,
    pub repeats: usize,
    pub cross_checks: usize,
}

impl World {
    pub fn new(seed: u64, sabotage: Option<Sabotage>) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut store = ModelStore::default();
        let cut = random.u16(1..LEAVES);
        store.open(Ticket::first(range(0, cut).clone()), crate::records::WHOLE / 2);
        store.open(Ticket::first(range(cut, LEAVES).clone()), crate::records::WHOLE / 2);
        let double_check = [0.0, 0.3, 1.0, 1.0][random.usize(..4)];
        let settings = Settings { double_check, lease: LEASE };
        let last = if double_check == 1.0 && random.bool() { LIAR } else { "a" };
        let hosts = ["arbiter", last, "b", "c"].into_iter().take(random.usize(2..=4));
        Self {
            scheduler: Scheduler::new(store.load(), settings, seed),
            workers: hosts
                .map(|host| ModelWorker { host: host.into(), ..Default::default() })
                .collect(),
            panic_chance: [0.0, 0.0, 0.1, 0.8][random.usize(..4)],
            random,
            sabotage,
            now: Time::ZERO,
            settings,
            store,
            in_flight: None,
            promises: BTreeMap::new(),
            last_session: 0,
            crashes: 0,
            repeats: 0,
            cross_checks: 0,
        }
    }

    pub fn random_event(&mut self) {
        let index = self.random.usize(..self.workers.len());
        match self.random.u8(..100) {
            0..25 => self.work(index),
            25..50 => self.report(index),
            50..72 => self.dispatch(),
            72..86 => self.advance_commit(),
            86..90 => self.pass_time(),
            // The worker sees its connection break. The coordinator may not.
            90..94 => self.disconnect(index),
            94..96 => {
                self.disconnect(index);
                let host = std::mem::take(&mut self.workers[index].host);
                self.workers[index] = ModelWorker { host, ..Default::default() };
            }
            96..98 => {
                let unacknowledged = &mut self.workers[index].unacknowledged;
                unacknowledged.extend(unacknowledged.back().cloned());
            }
            _ => self.crash(),
        }
    }

    /// With no more faults, and new hosts whenever a dispute needs one, the job must end.
    pub fn finish(&mut self) {
        self.panic_chance = 0.0;
        if self.in_flight.is_some() {
            self.advance_commit();
        }
        for round in 0..400 {
            match self.scheduler.phase() {
                _ if !self.scheduler.batch.is_empty() => {}
                Phase::Complete if self.open_cross_checks() => {}
                Phase::Complete => return,
                Phase::Stuck => {
                    self.store.tasks.values_mut().for_each(|task| task.set_aside = None);
                    self.restart();
                }
                Phase::Running | Phase::Outdated => {}
                Phase::Failed => panic!("this job cannot fail"),
            }
            if round % 20 == 19 {
                self.workers
                    .push(ModelWorker { host: format!("new {round}"), ..Default::default() });
            }
            self.now += LEASE / 4;
            for index in 0..self.workers.len() {
                self.work(index);
                self.report(index);
            }
            self.expire();
            self.dispatch();
            self.advance_commit();
            self.advance_commit();
        }
        panic!("the job never ends");
    }

    /// As the run does, with every worker there that may be.
    fn open_cross_checks(&mut self) -> bool {
        (0..self.workers.len()).for_each(|index| self.report(index));
        if !self.scheduler.batch.is_empty() {
            return true;
        }
        let connected = self.scheduler.workers().map(|worker| worker.machine.host.clone());
        let mut checks = self.store.confirmations().cross_checks(&connected.collect());
        checks.retain(|_| self.settings.double_check > 0.0);
        for check in &checks {
            self.scheduler.cross_check(&self.store.counts_of(check.result), check.is_required);
        }
        self.cross_checks += checks.len();
        !checks.is_empty()
    }

    pub fn has_one_host(&self) -> bool {
        self.workers.len() == 2
    }

    fn work(&mut self, index: usize) {
        let (worker, random) = (&mut self.workers[index], &mut self.random);
        if worker.holding.is_empty() {
            return;
        }
        let ticket = worker.holding.swap_remove(random.usize(..worker.holding.len()));
        let (from, to) = ENDS[&ticket.task];
        let stop = random.u16(from + 1..=to + 2).min(to);
        let split = random.u16(stop..=to);
        let mut part =
            |(from, to)| WeightedTask { task: range(from, to).clone(), share: random.f64() };
        let counted = Counted {
            counted: part((from, stop)),
            tally: count(range(from, stop), worker.host == LIAR),
            rest: [(stop, split), (split, to)]
                .into_iter()
                .filter(|(a, b)| a < b)
                .map(part)
                .collect(),
            cpu_microseconds: 1,
            wall_microseconds: 1,
        };
        let outcome = match random.f64() {
            chance if chance < self.panic_chance => Outcome::Panicked("on purpose".into()),
            chance if chance > 0.95 => Outcome::Returned,
            _ => Outcome::Counted(counted),
        };
        worker.unacknowledged.push_back((ticket, outcome));
    }

    fn connect(&mut self, index: usize) -> Option<SessionId> {
        let worker = &mut self.workers[index];
        if worker.session.is_none_or(|session| !self.scheduler.workers.contains_key(&session)) {
            self.last_session += 1;
            let machine =
                Machine { host: worker.host.as_str().into(), build: "1".into(), simd: "1".into() };
            let introduction = Introduction {
                machine,
                threads: 1,
                holding: worker.holding.clone(),
                is_arbiter: index == 0,
            };
            let joined = self.scheduler.join(self.now, self.last_session, introduction);
            let is_barred =
                self.store.findings.iter().any(|f| f.barred && *f.hosts[0] == worker.host);
            assert_eq!(joined.is_err(), is_barred, "exactly the barred hosts are refused");
            (worker.session, worker.sent) = (joined.ok().map(|()| self.last_session), 0);
        }
        worker.session
    }

    fn report(&mut self, index: usize) {
        let Some(session) = self.connect(index) else { return };
        self.scheduler.report(self.now, session, 2, Vec::new()).unwrap();
        while let Some((ticket, outcome)) =
            self.workers[index].unacknowledged.get(self.workers[index].sent).cloned()
        {
            self.workers[index].sent += 1;
            let is_counted = matches!(outcome, Outcome::Counted(_));
            let host = self.workers[index].host.as_str().into();
            let open = self.scheduler.by_ticket.get(&ticket).copied();
            self.repeats += usize::from(is_counted && open.is_none());
            let in_flight = self.in_flight.iter().flat_map(|(batch, _)| &batch.closed);
            let mut closing = self.scheduler.batch.closed.iter().chain(in_flight);
            let closing = closing.find(|task| task.ticket == ticket).map(|task| task.id);
            let promise = open.filter(|_| self.scheduler.may_count(&host, &ticket)).or(closing);
            self.promises.entry(session).or_default().push_back(promise.filter(|_| is_counted));
            self.scheduler.report(self.now, session, 2, vec![(ticket, outcome)]).unwrap();
        }
    }

    fn disconnect(&mut self, index: usize) {
        if let Some(session) = self.workers[index].session.take()
            && (index == 0 || self.random.bool())
        {
            self.scheduler.leave(session);
        }
    }

    /// A frozen worker is one that no event happens to pick meanwhile.
    fn pass_time(&mut self) {
        self.now += LEASE.mul_f64(self.random.f64());
        self.expire();
    }

    fn expire(&mut self) {
        for session in self.scheduler.overdue(self.now) {
            self.scheduler.leave(session);
        }
    }

    /// Orders for a broken connection are lost.
    fn dispatch(&mut self) {
        for (session, orders) in self.scheduler.dispatch(self.now) {
            orders.leases.iter().for_each(|lease| self.check_lease(session, &lease.ticket));
            if let Some(worker) = self.workers.iter_mut().find(|w| w.session == Some(session)) {
                worker.holding.extend(orders.leases.into_iter().map(|lease| lease.ticket));
            }
        }
    }

    /// Starts a commit, or ends the one in flight.
    fn advance_commit(&mut self) {
        let Some((batch, receipts)) = self.in_flight.take() else {
            let (batch, mut receipts) = self.scheduler.take_batch();
            if self.sabotage == Some(Sabotage::EarlyReceipts) {
                self.deliver(std::mem::take(&mut receipts));
            }
            self.in_flight = Some((batch, receipts));
            return;
        };
        let is_verdict = !batch.voided.is_empty();
        self.store.commit(batch);
        self.check_store();
        if is_verdict {
            // Voided ranges open under ids of the store's choosing, so the promises say no more.
            self.restart();
        } else {
            self.deliver(receipts);
        }
    }

    fn deliver(&mut self, receipts: Receipts) {
        for (session, count) in receipts {
            let count = count as usize;
            for id in self.promises.get_mut(&session).unwrap().drain(..count).flatten() {
                assert!(
                    !self.store.tasks.contains_key(&id),
                    "a result is acknowledged before its commit"
                );
            }
            if let Some(worker) = self.workers.iter_mut().find(|w| w.session == Some(session)) {
                worker.unacknowledged.drain(..count);
                worker.sent -= count;
            }
        }
    }

    /// The coordinator dies or loses its database. The commit in flight may have happened.
    fn crash(&mut self) {
        self.crashes += 1;
        if let Some((mut batch, _)) = self.in_flight.take().filter(|_| self.random.bool()) {
            if self.sabotage == Some(Sabotage::TornCommit) {
                batch.closed.clear();
            }
            self.store.commit(batch);
            self.check_store();
        }
        self.restart();
    }

    fn restart(&mut self) {
        self.scheduler = Scheduler::new(self.store.load(), self.settings, self.random.u64(..));
    }
}

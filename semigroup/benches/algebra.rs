//! Times the algebraic invariants beside GAP's numericalsgps, on one thread, and fails if a value
//! differs or a ratio misses its target.
//!
//!     GAPCOUNT_GAP=gap cargo bench -p gapcount --bench algebra [-- genus|large NAME ...]
//!
//! `GAPCOUNT_GAP` names a GAP that can load numericalsgps. The part `genus` times a whole count of
//! genus 16 to 20, with its planning and its walk, and gives GAP an even sample of those semigroups.
//! The part `large` times single semigroups. GAP's time leaves out building the semigroup.

use gapcount::numerical::{Attribute, AttributeValue, Examined, NumericalSemigroup};
use gapcount::{Count, Format, Formula, Settings, tree::Walk};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const GENERA: std::ops::RangeInclusive<u32> = 16..=20;
const SAMPLE: usize = 200;
/// GAP is stopped if one semigroup takes longer.
const PATIENCE: Duration = Duration::from_secs(3);
/// The last is symmetric, and no complete intersection.
const LARGE: [&str; 5] =
    ["1001,1234,5000", "601,733,997", "211,347,509,733", "401,577,683,809,991", "101..104"];

/// A name, whether it is a list, GAP's expression for it, and the least ratio at genus 16 to 20.
const NAMES: [(&str, bool, &str, f64); 17] = [
    ("presentation_size", false, "Length(MinimalPresentation(s))", 1500.0),
    ("betti_elements", true, "BettiElements(s)", 1500.0),
    ("catenary_degree", false, "CatenaryDegree(s)", 1500.0),
    ("reduction_number", false, "ReductionNumber(MaximalIdeal(s))", 1500.0),
    ("hilbert_function", true, HILBERT_FUNCTION, 1500.0),
    ("residue", false, "Length(Difference(0 + s, TraceIdeal(s)))", 1500.0),
    ("tame_degree", false, "TameDegree(s)", 300.0),
    ("omega_primality", false, "OmegaPrimality(s)", 300.0),
    ("delta_set", true, "DeltaSet(s)", 100.0),
    ("elasticity", false, "Elasticity(s)", 100.0),
    ("cohen_macaulay_cone", false, "IsGradedAssociatedRingNumericalSemigroupCM(s)", 100.0),
    ("gorenstein_cone", false, "IsGradedAssociatedRingNumericalSemigroupGorenstein(s)", 100.0),
    ("nearly_gorenstein", false, "IsNearlyGorenstein(s)", 100.0),
    ("huneke_wiegand", false, HUNEKE_WIEGAND, 100.0),
    ("cyclotomic", false, "IsCyclotomicNumericalSemigroup(s)", 100.0),
    ("fundamental_gaps", true, "FundamentalGaps(s)", 100.0),
    ("left_elements", true, "Filtered(SmallElements(s), x -> x < Conductor(s))", 100.0),
];
const HILBERT_FUNCTION: &str =
    "List([0 .. ReductionNumber(MaximalIdeal(s))], HilbertFunction(MaximalIdeal(s)))";
const HUNEKE_WIEGAND: &str = "not IsSymmetric(s) or ForAll(Gaps(s), \
     d -> 2 * ((0 + s) - ([0, d] + s)) <> (0 + s) - ([0, d, 2 * d] + s))";

/// The numbers in a printed value, with 0 and 1 for the truth values.
fn numbers(text: &str) -> Vec<String> {
    let text =
        text.replace("true", "1").replace("yes", "1").replace("false", "0").replace("no", "0");
    let words = text.split(|c: char| !c.is_ascii_digit());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// The least time of several runs, in seconds.
fn timed<T>(mut run: impl FnMut() -> Outcome<T>) -> Outcome<(T, f64)> {
    let (first, mut least) = (Instant::now(), f64::INFINITY);
    loop {
        let began = Instant::now();
        let result = run()?;
        least = least.min(began.elapsed().as_secs_f64());
        if first.elapsed() > Duration::from_millis(100) {
            return Ok((result, least));
        }
    }
}

/// GAP's mean time in seconds, or `None` if it was stopped. Its values must be ours.
fn time_gap(name: &str, expression: &str, all: &[&NumericalSemigroup]) -> Outcome<Option<f64>> {
    let lists: Vec<_> = all.iter().map(|s| s.minimal_generators()).collect();
    let script = format!(
        "LoadPackage(\"numericalsgps\");; SetPrintFormattingStatus(\"*stdout*\", false);;
         s := fail;; Print(\"ready\\n\"); for generators in {lists:?} do
           s := NumericalSemigroup(generators); MinimalGenerators(s);
           began := NanosecondsSinceEpoch(); value := {expression};
           time_taken := NanosecondsSinceEpoch() - began;
           if IsList(value) then value := List(value, String); fi;
           Print(time_taken, \" \", value, \"\\n\");
         od; QUIT;\n"
    );
    let gap = std::env::var_os("GAPCOUNT_GAP").ok_or("GAPCOUNT_GAP is not set")?;
    let mut command = Command::new(gap);
    command.args(["-q", "-b", "--quitonbreak"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn()?;
    child.stdin.take().ok_or("GAP has no input")?.write_all(script.as_bytes())?;
    let mut lines = BufReader::new(child.stdout.take().ok_or("GAP has no output")?).lines();
    lines.find(|line| line.as_ref().is_ok_and(|line| line == "ready")).ok_or("GAP failed")??;
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || lines.map_while(Result::ok).try_for_each(|line| sender.send(line)));
    let replies: Vec<String> =
        std::iter::from_fn(|| receiver.recv_timeout(PATIENCE).ok()).collect();
    let is_stopped = receiver.try_recv() == Err(std::sync::mpsc::TryRecvError::Empty);
    child.kill()?;
    child.wait()?;
    let mut nanoseconds = 0.0;
    for (s, reply) in all.iter().zip(&replies) {
        let (time, theirs) = reply.split_once(' ').ok_or("GAP printed no value")?;
        let ours = s.evaluate(name)?.to_string();
        if numbers(&ours) != numbers(theirs) {
            return Err(format!("{name} of {s} is {ours}, and GAP has {theirs}").into());
        }
        nanoseconds += time.parse::<f64>()?;
    }
    match is_stopped {
        true => Ok(None),
        false if replies.len() == all.len() => Ok(Some(nanoseconds / 1e9 / all.len() as f64)),
        false => Err(format!("GAP failed on {name}").into()),
    }
}

/// The time of a count by this expression, for each semigroup. Its table must be that of the
/// definition, which is what GAP's values are compared with.
fn time_count(by: &str, all: &[NumericalSemigroup]) -> Outcome<f64> {
    let (count, settings) = (Count::of_genus(GENERA).by(by), Settings::new().threads(1));
    let (answer, seconds) = timed(|| Ok(count.run_with(&settings)?))?;
    let formula = Formula::new(by, &[""; 0])?;
    let mut expected = std::collections::HashMap::<_, u64>::new();
    for s in all {
        let value = numbers(&formula.evaluate(s)?.to_string()).join("/");
        *expected.entry(format!("{},{value}", s.genus())).or_default() += 1;
    }
    let table = answer.render(Format::Csv);
    for (row, count) in expected {
        if !table.lines().any(|line| line == format!("{row},{count}")) {
            return Err(format!("the table by {by} lacks the row {row},{count}").into());
        }
    }
    Ok(seconds / all.len() as f64)
}

/// Whether the target is met.
fn report(what: &str, ours: f64, theirs: Option<f64>, least: f64) -> bool {
    let ratio = theirs.unwrap_or(PATIENCE.as_secs_f64()) / ours;
    let time = |seconds| format!("{:.1?}", Duration::from_secs_f64(seconds));
    let (theirs, ratio_text) = match theirs {
        Some(seconds) => (time(seconds), format!("{ratio:.0}")),
        None => (format!("> {PATIENCE:?}"), "-".into()),
    };
    let verdict = if ratio >= least { "" } else { "  MISSED" };
    println!("{what:42} {:>9} {theirs:>9} {ratio_text:>9}{verdict}", time(ours));
    ratio >= least
}

fn main() -> Outcome<ExitCode> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let is_chosen = |word: &str, among: &[&str]| {
        words.iter().any(|given| given == word)
            || !words.iter().any(|given| among.contains(&&**given))
    };
    let (parts, names) = (["genus", "large"], NAMES.map(|(name, ..)| name));
    let mut all = Vec::new();
    for genus in GENERA {
        all.extend(Walk::of_genus(genus)?.iter().map(|s| NumericalSemigroup::from(&s)));
    }
    let sample: Vec<_> = all.iter().step_by(all.len() / SAMPLE).collect();
    println!("{:42} {:>9} {:>9} {:>9}", "", "gapcount", "GAP", "ratio");
    let mut is_met = true;
    for (name, is_list, in_gap, least) in NAMES.into_iter().filter(|row| is_chosen(row.0, &names)) {
        if is_chosen("genus", &parts) {
            let by = if is_list { format!("sum({name})") } else { name.into() };
            is_met &= report(name, time_count(&by, &all)?, time_gap(name, in_gap, &sample)?, least);
        }
        for generators in LARGE.into_iter().filter(|_| is_chosen("large", &parts)) {
            let s: NumericalSemigroup = generators.parse()?;
            let attribute = Attribute::named(name).ok_or("no such name")?;
            let (_, ours) = timed(|| {
                let examined = Examined::new(&s);
                Ok(match attribute.value(&examined)? {
                    AttributeValue::Numbers(items) => items.count(),
                    _ => 1,
                })
            })?;
            let theirs = time_gap(name, in_gap, &[&s])?;
            is_met &= report(&format!("{name} of <{generators}>"), ours, theirs, 1.0);
        }
    }
    Ok(if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

// The job's main figures, and how far they have been checked.

/** @import { Progress, Snapshot } from "./snapshot.js" */
import { find, reveal, say, setChildren, setCount, setText } from "./dom.js";
import { duration, grouped, percent, plural, speed, whole } from "./format.js";

/** @param {Progress} progress */
function nameOfCount({ job, state }) {
  const name = /^[^']*--search /.test(job) ? "Semigroups found" : "Count";
  return state === "done" ? name : `${name} so far`;
}

/** @param {Snapshot} snapshot */
function explainCount({ progress: { job, state, partial_count }, count_without_work }) {
  const sentences = /\d\.\.\d/.test(job)
    ? ["The count is that of the last value in each range."]
    : [];
  if (state !== "done" && count_without_work !== "0") {
    const part = partial_count === count_without_work ? "All" : grouped(count_without_work);
    sentences.push(
      `${part} of the count so far comes from formulas, with no work. Each result adds to it.`,
    );
  }
  return sentences.join(" ");
}

/** @param {Snapshot} snapshot */
export function showProgress(snapshot) {
  const { progress } = snapshot;
  const { stage, fraction_done, eta_seconds, partial_count } = progress;
  for (const figure of document.querySelectorAll(".until-done"))
    figure.toggleAttribute("hidden", stage === "done" || stage === "failed");
  // The count of a failed job may be the very one that is withheld. A sample has none.
  const hasCount = stage !== "failed" && partial_count !== "";
  reveal("count-figure", hasCount);
  setText("done", percent(fraction_done));
  setText("time-left", eta_seconds === null ? "unknown" : duration(eta_seconds));
  setText("count-label", nameOfCount(progress));
  const count = find("count", HTMLElement);
  setCount(count, partial_count);
  count.style.setProperty("--digits", `${partial_count.length}`);
  say("count-note", hasCount ? explainCount(snapshot) : null);
  find("bar", HTMLProgressElement).value = fraction_done;
  setText("speed", speed(progress.fraction_per_second));
  setText("workforce", `${whole(progress.workers)}, with ${plural(progress.threads, "thread")}`);
  setText("tasks", `${whole(progress.tasks_done)} done, ${whole(progress.tasks_open)} open`);
  setText("cpu-time", duration(progress.cpu_seconds));
}

/** @param {Snapshot} snapshot */
export function showChecks({ progress, set_aside, published_matched }) {
  const { state, checks_passed, checks_open, findings } = progress;
  const verdict = findings.length > 0 ? plural(findings.length, "disagreement") : "no disagreement";
  setText(
    "checks",
    `Double checks: ${whole(checks_passed)} passed, ${whole(checks_open)} open, ${verdict}.`,
  );
  reveal("proof", state === "done");
  const published =
    published_matched > 0 ? `, and agree with ${plural(published_matched, "published value")}` : "";
  setText("proof", `The stored results cover the job with no hole or overlap${published}.`);
  setChildren(
    "set-aside",
    "li",
    set_aside.map((why) => `Set aside: ${why}`),
  );
}

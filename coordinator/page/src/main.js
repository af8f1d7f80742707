// Asks the coordinator for a snapshot every second, and shows it.

/** @import { Progress, Snapshot } from "./snapshot.js" */
import { showClasses } from "./classes.js";
import { find, setChildren, setText } from "./dom.js";
import { digitGroups, duration, percent, plural, speed, whole } from "./format.js";
import { showResults } from "./results.js";
import { showThroughput } from "./throughput.js";
import { showWorkers } from "./workers.js";

const PAUSE_MILLISECONDS = 1000;
/** A tunnel that has died often leaves a request hanging instead of refusing it. */
const TIMEOUT_MILLISECONDS = 8000;

/** @type {{ snapshot: Snapshot, time: Date } | null} */
let latest = null;

/**
 * @param {"running" | "waiting" | "done" | "lost"} state
 * @param {string} summary For the browser's tab.
 */
function showState(state, summary) {
  document.body.dataset["state"] = state;
  document.title = `${summary} · gapcount`;
  setText("state", state);
}

/**
 * @param {string} id
 * @param {string | null} text
 */
function showNotice(id, text) {
  find(id, HTMLElement).hidden = text === null;
  setText(id, text ?? "");
}

/** @param {Progress} progress */
function showProgress(progress) {
  const { state, fraction_done, eta_seconds, waiting } = progress;
  const isDone = state === "done";
  showState(waiting === null ? state : "waiting", isDone ? "done" : percent(fraction_done));
  showNotice("waiting", waiting && `Waiting: ${waiting}`);
  setText("job", progress.job);
  setText("done", percent(fraction_done));
  setText("time-left", isDone ? "none" : eta_seconds === null ? "unknown" : duration(eta_seconds));
  setText("count-label", isDone ? "Count" : "Count so far");
  setChildren("count", "span", digitGroups(progress.partial_count));
  find("bar", HTMLProgressElement).value = fraction_done;
  setText("speed", speed(progress.fraction_per_second));
  setText("workforce", `${whole(progress.workers)}, with ${plural(progress.threads, "thread")}`);
  setText("tasks", `${whole(progress.tasks_done)} done, ${whole(progress.tasks_open)} open`);
  setText("cpu-time", duration(progress.cpu_seconds));
}

/** @param {Snapshot} snapshot */
function showChecks({ progress, set_aside }) {
  const { checks_passed, checks_open, findings } = progress;
  const verdict = findings.length > 0 ? plural(findings.length, "disagreement") : "no disagreement";
  setText("checks", `${whole(checks_passed)} passed, ${whole(checks_open)} open, ${verdict}.`);
  setChildren("findings", "li", [...findings, ...set_aside.map((why) => `Set aside: ${why}`)]);
}

/** @param {Snapshot} snapshot */
function show(snapshot) {
  find("run", HTMLElement).hidden = false;
  showProgress(snapshot.progress);
  showChecks(snapshot);
  showClasses(snapshot.classes);
  showThroughput(snapshot.history);
  showWorkers(snapshot.workers);
}

function showLoss() {
  // A coordinator that exits after its job is not lost.
  if (latest?.snapshot.progress.state === "done") return;
  const age = latest ? ` The figures below are from ${latest.time.toLocaleString()}.` : "";
  showState("lost", "lost");
  showNotice("waiting", null);
  showNotice(
    "lost",
    `Lost the coordinator: it has stopped or finished, or the tunnel has closed.${age} ` +
      "This page keeps trying, and the command “coordinator status” tells how the job stands.",
  );
}

/** @returns {Promise<Snapshot | null>} */
async function ask() {
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
    const response = await fetch("api/snapshot", { signal });
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  }
}

async function refresh() {
  try {
    const snapshot = await ask();
    if (!snapshot) return showLoss();
    latest = { snapshot, time: new Date() };
    showNotice("lost", null);
    show(snapshot);
    await showResults(snapshot.progress);
  } finally {
    setTimeout(refresh, PAUSE_MILLISECONDS);
  }
}

addEventListener("resize", () => {
  if (!latest) return;
  showClasses(latest.snapshot.classes);
  showThroughput(latest.snapshot.history);
});
await refresh();

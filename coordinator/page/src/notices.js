// What the reader should know or do: the state, the command to run next, and warnings.

/** @import { Overview, Snapshot, Stage } from "./snapshot.js" */
import { find, reveal, say, setChildren, setText } from "./dom.js";
import { percent, whole } from "./format.js";

const command = find("command", HTMLElement);
const copy = find("copy", HTMLButtonElement);

copy.addEventListener("click", async () => {
  getSelection()?.selectAllChildren(command);
  try {
    await navigator.clipboard.writeText(command.textContent);
    setText(copy, "Copied");
  } catch {
    // A page from another machine, without TLS, has no clipboard.
    setText(copy, "Selected");
  }
});
copy.addEventListener("blur", () => setText(copy, "Copy"));

/**
 * @param {Stage | "waiting" | "idle" | "lost" | "refused"} state
 * @param {string} summary For the browser's tab.
 */
function showState(state, summary = state) {
  document.body.dataset["state"] = state;
  document.title = `${summary} · gapcount`;
  setText("state", state);
}

/**
 * @param {Overview} overview
 * @param {Snapshot | null} snapshot
 */
function nextStep({ queue, worker_command }, snapshot) {
  if (queue?.jobs.length === 0) {
    return {
      advice: "The queue is empty. Add a job like this:",
      line: "coordinator submit --genus 80",
    };
  }
  const lacksWorkers = queue
    ? queue.workers === 0 &&
      queue.jobs.some(({ stage }) => stage === "running" || stage === "queued")
    : snapshot?.progress.waiting === "no worker is connected";
  const advice = "To count, run this on each node, or give the coordinator --local:";
  return lacksWorkers ? { advice, line: worker_command } : null;
}

/**
 * @param {Overview} overview
 * @param {Snapshot | null} snapshot
 */
function showWarnings({ warnings }, snapshot) {
  const disputed = snapshot?.published_disputed ?? [];
  const { findings = [], waiting = null } = snapshot?.progress ?? {};
  reveal("findings-section", findings.length > 0);
  setChildren("findings", "li", findings);
  const shownElsewhere = [...disputed, ...findings, ...(waiting ? [waiting] : [])];
  const logged = warnings
    .filter(({ text }) => !shownElsewhere.some((other) => text.endsWith(other)))
    .map(({ text, times, unix_seconds }) => {
      const time = new Date(1000 * unix_seconds).toLocaleString();
      return `${text} (${times > 1 ? `${whole(times)} times, last on ` : ""}${time})`;
    });
  reveal("warnings-section", disputed.length + logged.length > 0);
  setChildren("warnings", "li", [...disputed, ...logged]);
}

/**
 * @param {Overview} overview
 * @param {Snapshot | null} snapshot
 */
export function showNotices(overview, snapshot) {
  const { stage = "idle", waiting = null, fraction_done = 0 } = snapshot?.progress ?? {};
  if (stage === "running") showState(waiting === null ? stage : "waiting", percent(fraction_done));
  else showState(stage);
  say("lost", null);
  say("missing", overview.absence && `Nothing to show: ${overview.absence}.`);
  say("waiting", waiting && `${stage === "failed" ? "Failed" : "Waiting"}: ${waiting}`);
  const step = nextStep(overview, snapshot);
  reveal("next-step", step !== null);
  setText("advice", step?.advice ?? "");
  setText(command, step?.line ?? "");
  showWarnings(overview, snapshot);
}

const EXPLANATIONS = {
  lost:
    "Lost the coordinator: it has stopped or finished, or the tunnel has closed. " +
    "This page keeps trying, and the command “coordinator status” tells how the job stands.",
  refused:
    "The coordinator at this address refuses the token in this page's link. " +
    "Run “coordinator status” where it was started, and open the link that it prints. " +
    "Through a tunnel, change only that link's port.",
};

/**
 * @param {keyof typeof EXPLANATIONS} cause
 * @param {Date | null} time Of the figures that are on show.
 */
export function showLoss(cause, time) {
  const age = time ? ` The figures below are from ${time.toLocaleString()}.` : "";
  showState(cause);
  say("waiting", null);
  reveal("next-step", false);
  say("lost", EXPLANATIONS[cause] + age);
}

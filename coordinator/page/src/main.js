// Asks the coordinator for a snapshot every second, and shows it.

/** @import { Overview, Snapshot } from "./snapshot.js" */
import { showAnswer } from "./answer.js";
import { address, ask, news, readJson } from "./api.js";
import { showBreakdown } from "./breakdown.js";
import { showClasses } from "./classes.js";
import { reveal, setOptions } from "./dom.js";
import { showDownloads } from "./downloads.js";
import { readLocation } from "./location.js";
import { showLoss, showNotices } from "./notices.js";
import { showChecks, showProgress } from "./progress.js";
import { showQueue } from "./queue.js";
import { showThroughput } from "./throughput.js";
import { showWorkers } from "./workers.js";

const PAUSE_MILLISECONDS = 1000;
const PATIENCE_MILLISECONDS = 8000;
const FORBIDDEN = 403;
/** @type {((snapshot: Snapshot, isInTouch: boolean) => void)[]} */
const PARTS = [
  showProgress,
  showBreakdown,
  showAnswer,
  showDownloads,
  showChecks,
  showClasses,
  showThroughput,
  showWorkers,
];

/** @type {{ overview: Overview, snapshot: Snapshot | null, time: Date } | null} */
let latest = null;
let isInTouch = false;
let timer = 0;

function showJob() {
  const snapshot = latest?.snapshot;
  if (snapshot) PARTS.forEach((show) => show(snapshot, isInTouch));
}

/** @param {Overview | Snapshot} overview */
function show(overview) {
  const snapshot = "progress" in overview ? overview : null;
  latest = { overview, snapshot, time: new Date() };
  showNotices(overview, snapshot);
  showQueue(overview.queue, snapshot?.progress.id ?? null);
  setOptions("job", snapshot?.progress.job ?? "");
  reveal("follow", readLocation().job !== null && (overview.queue !== null || !snapshot));
  reveal("run", snapshot !== null);
}

/** A coordinator that exits after its one job is not lost. */
function hasEnded() {
  const stage = latest?.snapshot?.progress.stage;
  return !latest?.overview.queue && (stage === "done" || stage === "failed");
}

async function refresh() {
  const { job } = readLocation();
  const { status, body } = await ask(address("snapshot", { job }), PATIENCE_MILLISECONDS);
  const overview = body && (await readJson(body).catch(() => null));
  // The request for the other job carries on from here.
  if (job !== readLocation().job) return;
  clearTimeout(timer);
  timer = window.setTimeout(refresh, PAUSE_MILLISECONDS);
  isInTouch = Boolean(overview);
  if (overview) show(overview);
  else if (status === FORBIDDEN) showLoss("refused", latest?.time ?? null);
  else if (!hasEnded()) showLoss("lost", latest?.time ?? null);
  showJob();
}

addEventListener("hashchange", showJob);
addEventListener("hashchange", refresh);
addEventListener("resize", showJob);
addEventListener("input", showJob);
news.addEventListener("arrival", showJob);
await refresh();

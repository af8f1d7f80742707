// Who counts, and who has counted how much: one row for each host, which stays when it leaves.

/** @import { Snapshot } from "./snapshot.js" */
/** @import { Column } from "./table.js" */
import { find, setText } from "./dom.js";
import { duration, percent, speed, unitOfSpeed, whole } from "./format.js";
import { BY_NAME, Table } from "./table.js";

/** A worker speaks six times in a lease, so by then it has missed three turns. */
const SILENT_PART_OF_LEASE = 0.5;

/** @param {string} name */
const newHost = (name) => ({
  name,
  /** @type {Set<string>} */
  programs: new Set(),
  threads: 0,
  tasks: 0,
  counted: 0,
  cpuSeconds: 0,
  speed: 0,
  /** The longest among its workers, in seconds, or -1 if it has none. */
  silence: -1,
});

/** @typedef {ReturnType<typeof newHost>} Host */

const filter = find("filter", HTMLInputElement);
let silentSeconds = Infinity;
/** @type {Table<Host>} */
const table = new Table("workers", 25, ({ silence }) => (silence >= silentSeconds ? "silent" : ""));

/** @param {Snapshot} snapshot */
function hostsOf({ workers, hosts }) {
  /** @type {Map<string, Host>} */
  const byName = new Map();
  for (const entry of [...workers, ...hosts]) {
    const host = byName.get(entry.host) ?? newHost(entry.host);
    byName.set(host.name, host);
    host.programs.add(`${entry.build} ${entry.simd}`);
    if ("threads" in entry) {
      host.threads += entry.threads;
      host.speed += entry.fraction_per_second;
      host.silence = Math.max(host.silence, entry.seconds_since_contact);
    } else {
      host.tasks += entry.tasks_done;
      host.counted += entry.fraction_counted;
      host.cpuSeconds += entry.cpu_seconds;
    }
  }
  return [...byName.values()].sort((a, b) => BY_NAME.compare(a.name, b.name));
}

/** @param {Host} host */
function stateOf({ silence }) {
  if (silence < 0) return "left";
  return silence >= silentSeconds ? `silent for ${duration(silence)}` : "connected";
}

/**
 * The silent come first, and those that have left last. The seconds themselves change all the time.
 * @param {Host} host
 */
const rankOfState = ({ silence }) => (silence >= silentSeconds ? 0 : silence >= 0 ? 1 : 2);

/**
 * @param {Host[]} hosts
 * @returns {Column<Host>[]}
 */
function columnsFor(hosts) {
  // One unit for the whole column, so that speeds compare at a glance.
  const unit = unitOfSpeed(hosts.reduce((sum, host) => sum + host.speed, 0));
  /**
   * @param {string} title
   * @param {(host: Host) => number} order
   * @param {(value: number, host: Host) => string} format
   * @returns {Column<Host>}
   */
  const figure = (title, order, format) => ({
    title,
    kind: "number",
    order,
    text: (host) => format(order(host), host),
  });
  /** @param {Host} host */
  const programs = (host) => [...host.programs].join(", ");
  return [
    { title: "Host", kind: "name", text: (host) => host.name, order: (host) => host.name },
    { title: "State", kind: "state", text: stateOf, order: rankOfState },
    figure("Counted", (host) => host.counted, percent),
    figure("Tasks", (host) => host.tasks, whole),
    figure("CPU time", (host) => host.cpuSeconds, duration),
    figure(
      "Threads",
      (host) => host.threads,
      (threads) => (threads > 0 ? whole(threads) : "–"),
    ),
    figure(
      "Speed",
      (host) => host.speed,
      (value, { threads }) => (threads > 0 ? speed(value, unit) : "–"),
    ),
    { title: "Build", kind: "words", text: programs, order: programs },
  ];
}

/** @param {Snapshot} snapshot */
function captionOf({ progress, hosts, lease_seconds }) {
  const sentences = [];
  if (progress.workers > 0) {
    sentences.push(
      `A host turns red when it has been silent for ${duration(silentSeconds)}.`,
      `After ${duration(lease_seconds)} its tasks go to others.`,
    );
  } else if (progress.state !== "done" && progress.stage !== "failed") {
    sentences.push("No worker is connected to this job.");
  }
  if (hosts.reduce((sum, host) => sum + host.tasks_done, 0) < progress.tasks_done) {
    sentences.push(
      "For the work that an earlier release stored, see “coordinator export --tasks”.",
    );
  }
  return sentences.join(" ");
}

/** @param {Snapshot} snapshot */
export function showWorkers(snapshot) {
  silentSeconds = SILENT_PART_OF_LEASE * snapshot.lease_seconds;
  const [hosts, text] = [hostsOf(snapshot), filter.value.trim().toLowerCase()];
  const matches = hosts.filter((host) => host.name.toLowerCase().includes(text));
  table.show(columnsFor(hosts), matches, snapshot.progress.id);
  filter.hidden = hosts.length < 2 && text === "";
  setText(
    "workers-caption",
    matches.length === 0 && text ? "No host matches." : captionOf(snapshot),
  );
}

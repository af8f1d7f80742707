// Real programs on loopback.

/** @import { ChildProcess } from "node:child_process" */
/** @import { TestContext } from "node:test" */
/** @import { Snapshot } from "../src/snapshot.js" */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";

const REPOSITORY = join(import.meta.dirname, "../../..");
const TARGET = process.env["CARGO_TARGET_DIR"] ?? join(REPOSITORY, "target");
const PROGRAMS = process.env["GAPCOUNT_PROGRAMS"] ?? join(TARGET, "debug");

export const AWKWARD_HOST = `<img src=x onerror="document.title=1">\\&amp;`;

/**
 * The rows of a table in data/published/.
 * @param {string} name
 */
export function published(name) {
  const text = readFileSync(join(REPOSITORY, "data/published", `${name}.csv`), "utf8");
  return text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
}

/**
 * @param {ChildProcess} child
 * @param {NodeJS.Signals} signal
 */
export async function end(child, signal) {
  if (child.kill(signal)) await once(child, "exit");
}

/**
 * Asks for a route, with the token of the page's link.
 * @param {string} link
 * @param {string} route
 * @param {RequestInit} options
 */
export function get(link, route, options = {}) {
  const url = new URL(route, link);
  for (const [name, value] of new URL(link).searchParams) url.searchParams.set(name, value);
  return fetch(url, options);
}

/**
 * The first snapshot that passes a test.
 * @param {string} url
 * @param {(snapshot: Snapshot) => unknown} isWanted
 * @returns {Promise<Snapshot>}
 */
export async function snapshotOf(url, isWanted = () => true) {
  for (;;) {
    const snapshot = await (await get(url, "api/snapshot")).json();
    if (isWanted(snapshot)) return snapshot;
    await setTimeout(200);
  }
}

/** A state directory, whose programs end with the test. */
export class Cluster {
  #env = { GAPCOUNT_HOME: mkdtempSync(join(tmpdir(), "gapcount-page-")) };
  #pace = join(this.#env.GAPCOUNT_HOME, "pace");
  /** @type {ChildProcess[]} */
  #children = [];

  /** @param {TestContext} test */
  constructor(test) {
    test.after(async () => {
      await Promise.all(this.#children.map((child) => end(child, "SIGKILL")));
      rmSync(this.#env.GAPCOUNT_HOME, { recursive: true });
    });
  }

  /** @returns {string} */
  token() {
    return JSON.parse(readFileSync(join(this.#env.GAPCOUNT_HOME, "access.json"), "utf8")).token;
  }

  /** @param {string[]} command */
  #spawn([program = "", ...words], env = {}) {
    const child = spawn(join(PROGRAMS, program), words, { env: { ...this.#env, ...env } });
    this.#children.push(child);
    return child;
  }

  /**
   * Runs a command to its end, and gives what it printed.
   * @param {string} command
   */
  async run(command) {
    const [program = "", ...words] = command.split(" ");
    return (await promisify(execFile)(join(PROGRAMS, program), words, { env: this.#env })).stdout;
  }

  /** @param {string} host */
  worker(host, command = "worker") {
    return this.#spawn([...command.split(" "), "--threads", "1", "--host-name", host]);
  }

  /**
   * Adds a job to the queue, and gives its ID.
   * @param {string} job
   */
  async submit(job) {
    return (await this.run(`coordinator submit ${job}`)).trim();
  }

  /**
   * A worker that miscounts on purpose.
   * @param {string} host
   * @param {string} faults As cluster-tests/src/bin/test-worker.rs names them.
   */
  faultyWorker(host, faults) {
    const command = ["test-worker", "--threads", "1", "--host-name", host];
    this.step();
    return this.#spawn(command, { TEST_FAULT: faults, TEST_PACE: this.#pace });
  }

  /** Lets a `paced` worker hand in one task. */
  step() {
    appendFileSync(this.#pace, ".");
  }

  /**
   * Starts a coordinator, and waits until its page is there.
   * @param {string} command What follows `coordinator`.
   */
  async launch(command, http = "127.0.0.1:0") {
    const coordinator = this.#spawn(
      `coordinator ${command} --listen 127.0.0.1:0 --http ${http}`.split(" "),
    );
    let log = "";
    await new Promise((resolve, reject) => {
      coordinator.on("error", reject);
      coordinator.on("exit", () => reject(new Error(`the coordinator has exited:\n${log}`)));
      coordinator.stderr.on("data", (text) => {
        log += text;
        if (log.includes("http://")) resolve(null);
      });
    });
    return { coordinator, url: (await this.run("coordinator status --link")).trim() };
  }

  /**
   * Starts a queue that has counted these jobs itself, and gives their IDs too.
   * @param {string[]} jobs
   */
  async serve(...jobs) {
    const ids = [];
    for (const job of jobs) ids.push(await this.submit(job));
    const launched = await this.launch("serve --local --threads 1");
    await snapshotOf(launched.url, ({ queue }) =>
      queue?.jobs.every(({ stage }) => stage === "done" || stage === "failed"),
    );
    return { ...launched, ids };
  }

  /**
   * Starts a coordinator that counts a job itself, and stays afterwards.
   * @param {string} job
   */
  count(job) {
    return this.launch(`start ${job} --local --threads 1 --linger 10m`);
  }
}

// Real programs on loopback.

/** @import { ChildProcess } from "node:child_process" */
/** @import { TestContext } from "node:test" */
/** @import { Snapshot } from "../src/snapshot.js" */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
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
 * The first snapshot that passes a test.
 * @param {string} url
 * @param {(snapshot: Snapshot) => unknown} isWanted
 * @returns {Promise<Snapshot>}
 */
export async function snapshotOf(url, isWanted = () => true) {
  for (;;) {
    const snapshot = await (await fetch(`${url}api/snapshot?brief=true`)).json();
    if (isWanted(snapshot)) return snapshot;
    await setTimeout(200);
  }
}

/** A state directory, whose programs end with the test. */
export class Cluster {
  #env = { GAPCOUNT_HOME: mkdtempSync(join(tmpdir(), "gapcount-page-")) };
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
  #spawn([program = "", ...words]) {
    const child = spawn(join(PROGRAMS, program), words, { env: this.#env });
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
   * Starts a coordinator, and waits until it says where its page is.
   * @param {string} command What follows `coordinator`.
   * @returns {Promise<{ coordinator: ChildProcess, url: string }>}
   */
  launch(command, http = "127.0.0.1:0") {
    const coordinator = this.#spawn(
      `coordinator ${command} --listen 127.0.0.1:0 --http ${http}`.split(" "),
    );
    let log = "";
    return new Promise((resolve, reject) => {
      coordinator.on("error", reject);
      coordinator.on("exit", () => reject(new Error(`the coordinator has exited:\n${log}`)));
      coordinator.stderr.on("data", (text) => {
        log += text;
        const url = /http:\/\/[\d.:]+\//.exec(log)?.[0];
        if (url) resolve({ coordinator, url });
      });
    });
  }

  /**
   * Starts a coordinator that counts a job itself, and stays afterwards.
   * @param {string} job
   */
  count(job) {
    return this.launch(`start ${job} --local --threads 1 --linger 10m`);
  }
}

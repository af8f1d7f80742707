// Real programs on loopback, and a browser to watch them.

/** @import { ChildProcess } from "node:child_process" */
/** @import { TestContext } from "node:test" */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const REPOSITORY = join(import.meta.dirname, "../../..");
const TARGET = process.env["CARGO_TARGET_DIR"] ?? join(REPOSITORY, "target");
const PROGRAMS = process.env["GAPCOUNT_PROGRAMS"] ?? join(TARGET, "debug");

export function launchBrowser() {
  const onPath = process.env["PATH"]?.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env["CHROMIUM"] ?? onPath?.find((path) => existsSync(path));
  if (!executablePath) throw new Error("put chromium on PATH, or name the browser in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * @param {ChildProcess} child
 * @param {NodeJS.Signals} signal
 */
export async function end(child, signal) {
  if (child.kill(signal)) await once(child, "exit");
}

/** A state directory, whose programs end with the test. */
export class Cluster {
  #home = mkdtempSync(join(tmpdir(), "gapcount-page-"));
  /** @type {ChildProcess[]} */
  #children = [];

  /** @param {TestContext} test */
  constructor(test) {
    test.after(async () => {
      await Promise.all(this.#children.map((child) => end(child, "SIGKILL")));
      rmSync(this.#home, { recursive: true });
    });
  }

  /**
   * @param {string} program
   * @param {string[]} words
   */
  #spawn(program, words) {
    const child = spawn(join(PROGRAMS, program), words, { env: { GAPCOUNT_HOME: this.#home } });
    this.#children.push(child);
    return child;
  }

  /** @param {string} host */
  worker(host) {
    return this.#spawn("worker", ["--threads", "1", "--host-name", host]);
  }

  /**
   * Starts a coordinator, and waits until it says where its page is.
   * @param {string} options
   * @returns {Promise<{ coordinator: ChildProcess, url: string }>}
   */
  start(options, http = "127.0.0.1:0") {
    const words = `start ${options} --listen 127.0.0.1:0 --http ${http}`.split(" ");
    const coordinator = this.#spawn("coordinator", words);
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
}

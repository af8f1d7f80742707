// Requests to the coordinator.

/** @import { Snapshot } from "./snapshot.js" */

/** A large answer is worked out before its first byte is sent. */
const ANSWER_PATIENCE_MILLISECONDS = 60_000;
const RETRY_MILLISECONDS = 1500;
/** What changes as a job runs is fetched again after this long, or five times as long as it took. */
const LEAST_REST_MILLISECONDS = 2000;
const MOST_KEPT = 64;

/** Says "arrival" whenever a `Keeper` has news. */
export const news = new EventTarget();

/**
 * @param {string} route
 * @param {Record<string, string | null>} options The empty ones are left out.
 */
export function address(route, options) {
  const given = Object.entries(options).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return `api/${route}?${new URLSearchParams(given)}`;
}

/**
 * A tunnel that has died often leaves a request hanging, while a slow one only takes long. So this
 * gives up when no byte has come for `patience` milliseconds.
 * @param {string} url
 * @param {number} patience
 */
export async function ask(url, patience) {
  const controller = new AbortController();
  const wait = () => window.setTimeout(() => controller.abort(), patience);
  let timer = wait();
  try {
    const response = await fetch(url, { signal: controller.signal });
    const watch = new TransformStream({
      transform(bytes, onwards) {
        clearTimeout(timer);
        timer = wait();
        onwards.enqueue(bytes);
      },
    });
    const body = await new Response(response.body?.pipeThrough(watch)).blob();
    return { status: response.status, body: response.ok ? body : null };
  } catch {
    return { status: null, body: null };
  } finally {
    clearTimeout(timer);
  }
}

/** @param {Blob} body */
export const readJson = async (body) => JSON.parse(await body.text());

/**
 * @template T
 * @typedef {object} Kept
 * @property {T | null} value The last that came.
 * @property {string | null} fault Why the last request failed.
 * @property {string} version How the job stood when the value was asked for.
 * @property {number} restUntil
 */

/**
 * Keeps replies in the browser, since a coordinator may exit soon after its job is done.
 * @template T
 */
export class Keeper {
  /** @type {Map<string, Kept<T>>} */
  #kept = new Map();
  #read;

  /** @param {(body: Blob) => T | Promise<T>} read */
  constructor(read) {
    this.#read = read;
  }

  /**
   * What there is so far. It asks again if that is missing or behind the job, and it is time to.
   * @param {string} url
   * @param {Snapshot} snapshot
   */
  get(url, { progress: { state, tasks_done } }) {
    const kept = this.#kept.get(url) ?? { value: null, fault: null, version: "", restUntil: 0 };
    this.#kept.delete(url);
    this.#kept.set(url, kept);
    for (const old of [...this.#kept.keys()].slice(0, -MOST_KEPT)) this.#kept.delete(old);

    const version = `${state} ${tasks_done}`;
    const isUrgent = state === "done" && kept.fault === null && kept.restUntil < Infinity;
    if (kept.version !== version && (isUrgent || performance.now() >= kept.restUntil)) {
      void this.#renew(url, kept, version);
    }
    return kept;
  }

  /**
   * @param {string} url
   * @param {Kept<T>} kept
   * @param {string} version
   */
  async #renew(url, kept, version) {
    const began = performance.now();
    kept.restUntil = Infinity;
    const { status, body } = await ask(url, ANSWER_PATIENCE_MILLISECONDS);
    const value = body && (await Promise.resolve(this.#read(body)).catch(() => null));
    const now = performance.now();
    if (value) {
      const rest = Math.max(LEAST_REST_MILLISECONDS, 5 * (now - began));
      Object.assign(kept, { value, fault: null, version, restUntil: now + rest });
    } else {
      kept.fault = status === null ? "the coordinator does not answer" : `status ${status}`;
      kept.restUntil = now + RETRY_MILLISECONDS;
    }
    news.dispatchEvent(new Event("arrival"));
  }
}

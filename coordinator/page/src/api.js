// Requests to the coordinator.

/** @import { Snapshot } from "./snapshot.js" */
import { token } from "./location.js";

/** A large answer is worked out before its first byte is sent. */
const ANSWER_PATIENCE_MILLISECONDS = 60_000;
const RETRY_MILLISECONDS = 1500;
/** What changes as a job runs is fetched again after this long, or five times as long as it took. */
const LEAST_REST_MILLISECONDS = 2000;
/** More than the page keeps of one job: four formats for each of at most 16 fields. */
const MOST_KEPT = 128;
const BAD_REQUEST = 400;

/** Says "arrival" whenever a `Keeper` has news. */
export const news = new EventTarget();

/**
 * @param {string} route
 * @param {Record<string, string | null>} options The empty ones are left out.
 */
export function address(route, options) {
  const all = Object.entries({ ...options, token });
  const given = all.flatMap(([name, value]) => (value ? [[name, value]] : []));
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
    if (response.ok) return { status: response.status, body, fault: null };
    const fault = response.status === BAD_REQUEST ? await body.text() : `status ${response.status}`;
    return { status: response.status, body: null, fault };
  } catch {
    return { status: null, body: null, fault: "the coordinator does not answer" };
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
 * @property {boolean} isRefused The request itself is wrong, so asking again would not help.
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
  get(url, { progress: { state, tasks_done }, by }) {
    const nothing = { value: null, fault: null, isRefused: false, version: "", restUntil: 0 };
    const kept = this.#kept.get(url) ?? nothing;
    this.#kept.delete(url);
    this.#kept.set(url, kept);
    for (const old of [...this.#kept.keys()].slice(0, -MOST_KEPT)) this.#kept.delete(old);

    const version = `${state} ${tasks_done} ${by}`;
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
    const { status, body, fault } = await ask(url, ANSWER_PATIENCE_MILLISECONDS);
    const value = body && (await Promise.resolve(this.#read(body)).catch(() => null));
    const now = performance.now();
    kept.isRefused = status === BAD_REQUEST;
    if (value || kept.isRefused) {
      const rest = Math.max(LEAST_REST_MILLISECONDS, 5 * (now - began));
      Object.assign(kept, { value, fault, version, restUntil: now + rest });
    } else {
      kept.fault = fault ?? "the reply is damaged";
      kept.restUntil = now + RETRY_MILLISECONDS;
    }
    news.dispatchEvent(new Event("arrival"));
  }
}

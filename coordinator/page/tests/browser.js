// Headless Chromium, and ways to read the page in it.

/** @import { TestContext } from "node:test" */
/** @import { BrowserContextOptions, Page } from "playwright-core" */
/** @import { Snapshot } from "../src/snapshot.js" */
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

export const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
export const SNAPSHOTS = /\/api\/snapshot/;

const onPath = process.env["PATH"]?.split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env["CHROMIUM"] ?? onPath?.find((path) => existsSync(path));
if (!executablePath) throw new Error("put chromium on PATH, or name the browser in CHROMIUM");
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic"],
});
after(() => browser.close());

/**
 * Opens the page. The test fails if its script throws, or it asks another address for anything.
 * @param {TestContext} context
 * @param {string} url
 * @param {BrowserContextOptions & { prepare?: (page: Page) => Promise<unknown> }} options
 */
export async function open(context, url, { prepare, ...options } = {}) {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(60_000);
  /** @type {string[]} */
  const faults = [];
  const { origin } = new URL(url);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().includes(origin) || faults.push(request.url()));
  page.on("console", (line) => line.text().includes("Security Policy") && faults.push(line.text()));
  context.after(async () => {
    await page.unrouteAll({ behavior: "ignoreErrors" });
    await page.close();
    assert.deepEqual(faults, []);
  });
  await prepare?.(page);
  await page.goto(url);
  return page;
}

/**
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} hasText
 */
export const shows = (page, selector, hasText) =>
  page.locator(selector, { hasText }).first().waitFor();

/**
 * @param {Page} page
 * @param {string} selector
 */
export const textOf = async (page, selector) =>
  (await page.locator(selector).first().textContent()) ?? "";

/**
 * The cells of the rows that a table has on show.
 * @param {Page} page
 * @param {string} id
 */
export const rowsOf = (page, id) =>
  page
    .locator(`#${id} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));

/**
 * @param {Page} page
 * @param {string} name The link's.
 */
export async function download(page, name) {
  const link = page.getByRole("link", { name, exact: true });
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/**
 * Changes the coordinator's snapshots on their way, for what would take hours or nodes to bring about.
 * @param {Page} page
 * @param {(snapshot: Snapshot) => void} change
 */
export const alterSnapshots = (page, change) =>
  page.route(SNAPSHOTS, async (route) => {
    const json = await (await route.fetch()).json();
    change(json);
    await route.fulfill({ json });
  });

/** Runs in the browser: the texts on show whose contrast is under WCAG's 4.5 to 1. */
function faintTexts() {
  /** @param {string} colour */
  const channels = (colour) => (colour.match(/[\d.]+/g) ?? []).map(Number);
  /** @param {number[]} colour */
  const luminance = (colour) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, place) => {
      const part = (colour[place] ?? 0) / 255;
      return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const leaves = [...document.querySelectorAll("body :not(:has(*), [aria-disabled=true])")];
  const texts = leaves.filter((leaf) => leaf.textContent && leaf.checkVisibility());
  return texts.flatMap((leaf) => {
    const styles = [];
    for (let /** @type {Element | null} */ at = leaf; at; at = at.parentElement)
      styles.push(getComputedStyle(at));
    const ground =
      styles.map((style) => channels(style.backgroundColor)).find((colour) => colour[3] !== 0) ??
      [];
    const opacity = styles.reduce((product, style) => product * Number(style.opacity), 1);
    const ink = channels(getComputedStyle(leaf).color).map(
      (value, place) => opacity * value + (1 - opacity) * (ground[place] ?? 0),
    );
    const ratio = luminance(ink) / luminance(ground);
    return Math.max(ratio, 1 / ratio) >= 4.5 ? [] : [leaf.textContent];
  });
}

/** @param {Page} page */
export async function assertLegible(page) {
  for (const colorScheme of /** @type {const} */ (["dark", "light"])) {
    await page.emulateMedia({ colorScheme });
    assert.deepEqual(await page.evaluate(faintTexts), [], colorScheme);
  }
}

/**
 * Nothing that matches is cut off, and neither a table nor the page needs scrolling sideways.
 * @param {Page} page
 * @param {string} selector
 */
export async function assertFits(page, selector) {
  // A table that has just come on show is laid out in the frame after.
  await page.evaluate(async () => {
    for (let frames = 0; frames < 3; frames++) await new Promise(requestAnimationFrame);
  });
  const edges = await page
    .locator(selector)
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().right));
  assert.ok(
    edges.length > 0 && edges.every((right) => right > 0 && right <= PHONE.viewport.width - 16),
    `${edges}`,
  );
  const scrolling = await page
    .locator("html, .scroller")
    .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth).length);
  assert.equal(scrolling, 0);
}

/**
 * Goes to a job of the queue, as its link does, and waits until it is on show.
 * @param {Page} page
 * @param {string | undefined} id
 */
export async function choose(page, id) {
  await page.locator(`#queue a[href="#${id}"]`).click();
  await page.locator(`#queue .chosen a[href="#${id}"]`).waitFor();
}

/**
 * @param {Page} page
 * @param {string} id The table's.
 * @param {string} name The button's.
 */
export const press = (page, id, name) =>
  page.locator(`#${id}`).getByRole("button", { name }).first().click();

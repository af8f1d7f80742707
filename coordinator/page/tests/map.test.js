// The map of the work.

/** @import { Page } from "playwright-core" */
/** @import { ClassMap } from "../src/snapshot.js" */
import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, open, textOf } from "./browser.js";
import { Cluster, get } from "./cluster.js";

/** @param {Page} page */
async function marked(page) {
  const [, m, f] =
    /^m = (\d+), F = (\d+): 0\.00% done/.exec(await textOf(page, "#classes .reading")) ?? [];
  return { m: Number(m), f: Number(f), box: await page.locator("#classes .mark").boundingBox() };
}

/** @param {Page} page */
async function markByKeyboard(page) {
  await page.locator("#classes canvas").waitFor();
  await page.getByRole("button", { name: "Copy" }).press("Tab");
  const cell = await marked(page);
  assert.ok(cell.box && cell.m > 0);
  return { ...cell, box: cell.box };
}

test("a cell is marked and read by keyboard, mouse and finger", async (context) => {
  const { url } = await new Cluster(context).launch("start --genus 60");
  const page = await open(context, url, PHONE);
  const first = await markByKeyboard(page);
  await page.keyboard.press("ArrowDown");
  const below = await marked(page);
  assert.ok(below.f === first.f && below.m < first.m && below.box && below.box.y > first.box.y);
  await page.keyboard.press("ArrowLeft");
  const left = await marked(page);
  assert.ok(left.m === below.m && left.f < below.f);

  const { x, y, width, height } = first.box;
  for (const [across, down] of /** @type {const} */ ([
    [0, 0],
    [width - 1, 0],
    [0, height - 1],
    [width - 1, height - 1],
  ])) {
    await page.keyboard.press("Escape");
    await page.mouse.move(Math.round(x + across), Math.round(y + down));
    assert.deepEqual(await marked(page), first, "to its very edge");
  }

  await page.mouse.move(0, 0);
  await page.keyboard.press("Escape");
  assert.equal((await marked(page)).box, null);
  await page.touchscreen.tap(x + width / 2, y + height / 2);
  await page.waitForResponse(/snapshot/);
  assert.deepEqual(await marked(page), first);
});

test("the map of a job has that job's classes alone", async (context) => {
  /**
   * @param {string} job
   */
  async function classesOf(job) {
    const { url } = await new Cluster(context).launch(`start ${job}`);
    const { classes } = /** @type {ClassMap} */ (await (await get(url, "api/classes")).json());
    assert.ok(Math.abs(classes.reduce((sum, { total }) => sum + total, 0) - 1) < 1e-6);
    return { url, pairs: classes.map(({ multiplicity, frobenius }) => [multiplicity, frobenius]) };
  }
  const { url, pairs } = await classesOf("--frobenius 120");
  const needWork = Array.from({ length: 58 }, (_, index) => index + 2).filter((m) => 120 % m !== 0);
  assert.deepEqual(
    pairs,
    needWork.map((m) => [m, 120]),
  );
  const page = await open(context, url);
  const first = await markByKeyboard(page);
  await page.keyboard.press("ArrowRight");
  const next = await marked(page);
  assert.ok(first.f === 120 && next.f === 120 && next.m > first.m);

  assert.ok((await classesOf("--genus 50 --multiplicity 25")).pairs.every(([m]) => m === 25));
  assert.ok((await classesOf("--frobenius 70..72")).pairs.every(([, f = 0]) => f >= 70 && f <= 72));
});

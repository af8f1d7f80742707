// The page on a slow link, on a small screen, and with a large cluster.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { connect } from "node:net";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { PHONE, SNAPSHOTS, alterSnapshots, assertFits, open, shows, textOf } from "./browser.js";
import { AWKWARD_HOST, Cluster, snapshotOf } from "./cluster.js";

const SLOW_BYTES_PER_SECOND = 500_000 / 8;

test("genus 120 is live over 500 kbit/s", async (context) => {
  const { url } = await new Cluster(context).launch("start --genus 120");
  const page = await open(context, url, {
    async prepare(page) {
      const link = {
        downloadThroughput: SLOW_BYTES_PER_SECOND,
        uploadThroughput: SLOW_BYTES_PER_SECOND,
      };
      const session = await page.context().newCDPSession(page);
      await session.send("Network.emulateNetworkConditions", {
        offline: false,
        latency: 50,
        ...link,
      });
    },
  });
  await page.locator("#classes canvas").waitFor();
  for (let count = 0; count < 3; count++) await page.waitForResponse(SNAPSHOTS);
  assert.equal(await textOf(page, "#state"), "waiting");
  /** @param {string} route */
  const sizesOf = (route) =>
    page.evaluate((route) => {
      const all = /** @type {PerformanceResourceTiming[]} */ (
        performance.getEntriesByType("resource")
      );
      return all.filter(({ name }) => name.includes(route)).map((one) => one.encodedBodySize);
    }, route);
  const [snapshots, maps] = [await sizesOf("api/snapshot"), await sizesOf("api/classes")];
  context.diagnostic(`bytes: snapshot ${snapshots.at(-1)}, map ${maps}`);
  const largest = Math.max(...snapshots);
  assert.ok(largest > 0 && largest < SLOW_BYTES_PER_SECOND / 20, `${snapshots}`);
  assert.deepEqual(
    maps.map((size) => size < 2 * SLOW_BYTES_PER_SECOND),
    [true],
    "it has not changed",
  );
});

test("1,000 workers and 39 digits on a phone, and a coordinator that hangs", async (context) => {
  const { url } = await new Cluster(context).launch("start --genus 30");
  const [count, finding] = [`${2n ** 128n - 1n}`, `host ${AWKWARD_HOST} is at fault`];
  const page = await open(context, url, PHONE);
  let turn = 0;
  await alterSnapshots(page, (snapshot) => {
    turn++;
    Object.assign(snapshot.progress, { partial_count: count, findings: [finding] });
    snapshot.workers = Array.from({ length: 1000 }, (_, index) => ({
      host: `node${1000 - index}`,
      build: "0.1.0",
      simd: "avx2",
      threads: 64,
      fraction_per_second: 1e-7,
      seconds_since_contact: index === 500 ? 25 : (index + turn) % 7,
    }));
  });
  await shows(page, "#workers .range", "1 to 25 of 1,000");
  assert.equal(await textOf(page, "#count"), count);
  assert.deepEqual(await page.locator("#findings li").allTextContents(), [finding]);

  const tops = await page
    .locator("#count span")
    .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().top));
  assert.equal(new Set(tops).size, 1, "the count is on one line");
  await assertFits(page, "#count span, #workers td, #workers th, #copy");

  const hosts = () => page.locator("#workers td:first-child").allTextContents();
  await page.getByRole("button", { name: "State" }).click();
  assert.match(await textOf(page, "#workers tbody tr"), /^node500silent for 25s/);
  const byState = await hosts();
  for (let count = 0; count < 2; count++) await page.waitForResponse(SNAPSHOTS);
  assert.deepEqual(await hosts(), byState, "hosts in the same state keep their places");
  await page.getByRole("button", { name: "Host" }).click();
  await page.getByRole("button", { name: "Next" }).press("Enter");
  assert.deepEqual(
    await hosts(),
    Array.from({ length: 25 }, (_, index) => `node${26 + index}`),
  );
  await page.getByRole("button", { name: "Previous" }).press("Enter");
  await page.waitForResponse(SNAPSHOTS);
  await page.keyboard.press("Enter");
  assert.equal(
    await page.evaluate(() => document.activeElement?.textContent),
    "Previous",
    "the focus stays",
  );
  assert.equal(await textOf(page, "#workers .range"), "1 to 25 of 1,000");
  await page.getByRole("searchbox").fill("NODE100");
  assert.deepEqual(await hosts(), ["node100", "node1000"]);

  await page.route(SNAPSHOTS, () => {});
  await shows(page, "#lost", "Lost the coordinator");
});

test("a coordinator whose job is done finishes the requests of an open page", async (context) => {
  const cluster = new Cluster(context);
  const { coordinator, url } = await cluster.launch("start --genus 10");
  const exit = once(coordinator, "exit");
  cluster.worker("node");
  await snapshotOf(url, ({ progress }) => progress.state === "done");
  // Time passing is what this tests: it would exit 4 s from now, in the middle of this request.
  await setTimeout(1500);
  const slow = connect(Number(new URL(url).port), "127.0.0.1");
  slow.write(`GET /api/result${new URL(url).search} HTTP/1.1\r\n`);
  await setTimeout(3500);
  slow.write("Host: localhost\r\n\r\n");
  assert.match((await slow.toArray()).join(""), /\n10 204\n$/);
  assert.deepEqual(await exit, [0, null]);
});

test("idle connections take few descriptors, and are dropped", async (context) => {
  const { coordinator, url } = await new Cluster(context).launch("start --genus 30");
  const descriptors = () => readdirSync(`/proc/${coordinator.pid}/fd`).length;
  const before = descriptors();
  const idle = Array.from({ length: 120 }, () => connect(Number(new URL(url).port), "127.0.0.1"));
  for (const socket of idle) socket.on("error", () => socket.destroy());
  await Promise.all(idle.map((socket) => once(socket.resume(), "connect")));
  let most = 0;
  while (!idle.some((socket) => socket.closed)) {
    most = Math.max(most, descriptors());
    await setTimeout(50);
  }
  assert.ok(before < most && most < before + 80, `${before}, then ${most}`);
  assert.equal((await snapshotOf(url)).progress.state, "running");
});

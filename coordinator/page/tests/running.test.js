// The page while a job runs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import {
  alterSnapshots,
  assertLegible,
  download,
  open,
  press,
  rowsOf,
  shows,
  textOf,
} from "./browser.js";
import { AWKWARD_HOST, Cluster, end, get, snapshotOf } from "./cluster.js";

/** Runs in the browser: whether the map has any of the colour of counted work. */
function mapHasBlue() {
  const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("#classes canvas"));
  const pixels =
    canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
  return pixels.some((red, at) => at % 4 === 0 && (pixels[at + 2] ?? 0) > red + 120);
}

test("a job from its first worker to the loss of its coordinator", async (context) => {
  const cluster = new Cluster(context);
  const command = "start --genus 96 --lease 5m";
  const { coordinator, url } = await cluster.launch(command);
  const page = await open(context, url, { permissions: ["clipboard-read", "clipboard-write"] });

  await context.test("with no worker, it gives the command to copy, and no secret", async () => {
    await shows(page, "#command", /^worker --connect 127/);
    await page.getByRole("button", { name: "Copy" }).click();
    await shows(page, "#copy", "Copied");
    assert.equal(
      await page.evaluate(() => navigator.clipboard.readText()),
      await textOf(page, "#command"),
    );
    assert.ok(
      !((await page.content()) + JSON.stringify(await snapshotOf(url))).includes(cluster.token()),
    );
    await assertLegible(page);
  });

  await context.test("the count before any work is explained", async () => {
    assert.equal(await textOf(page, "#done"), "0.00%");
    assert.match(await textOf(page, "#count-note"), /^All of the count so far comes from formulas/);
    await page.locator("#classes canvas").waitFor();
    assert.equal(await page.evaluate(mapHasBlue), false);
  });

  await snapshotOf(url, ({ history }) => history.length > 5);
  const worker = cluster.worker(AWKWARD_HOST, await textOf(page, "#command"));

  await context.test("a late worker's speed is the job's, and its chart is steady", async () => {
    await snapshotOf(url, ({ workers }) => workers.length > 0);
    const joined = performance.now();
    await snapshotOf(url, ({ progress }) => progress.fraction_done > 0);
    // Time passing is what this tests: a speed is work over time.
    await setTimeout(4000);
    const before = (await snapshotOf(url)).progress.fraction_done;
    const { progress, history } = await snapshotOf(
      url,
      (later) => later.progress.fraction_done > before,
    );
    const measured = (1000 * progress.fraction_done) / (performance.now() - joined);
    assert.ok(
      Math.abs(Math.log(progress.fraction_per_second / measured)) < 0.4,
      `${progress.fraction_per_second}, ${measured}`,
    );
    const speeds = history.map((sample) => sample.fraction_per_second);
    assert.match(speeds.map(Math.sign).join(""), /^0+1+$/);

    await page.locator("#throughput polyline").waitFor({ state: "attached" });
    const shown = await page.locator("#speed, #workers td[data-title=Speed]").allTextContents();
    assert.deepEqual(shown, [shown[0], shown[0]]);
    assert.match(shown.join(), /[1-9]/);
    assert.match(await textOf(page, "#time-left"), /\d/);
    assert.equal(await page.locator("#next-step").isVisible(), false);
  });

  await context.test("a host's name stays text", async () => {
    assert.equal(await textOf(page, "#workers td"), AWKWARD_HOST);
    assert.equal(await page.locator("img").count(), 0);
    const metrics = await (await get(url, "metrics")).text();
    assert.ok(
      metrics.includes(`\ngapcount_host_threads{host=${JSON.stringify(AWKWARD_HOST)}} 1.0\n`),
      metrics,
    );
    assert.match(metrics, /^gapcount_tasks_done_total [1-9]/m);
    assert.match(metrics, /^gapcount_eta_seconds \d/m);
  });

  await context.test("under a long lease, a long wait between heartbeats is healthy", async () => {
    await alterSnapshots(page, ({ workers, progress }) => {
      for (const status of workers) status.seconds_since_contact = 60;
      progress.job = "altered";
    });
    await shows(page, "#job", "altered");
    assert.equal((await rowsOf(page, "workers"))[0]?.[1], "connected");
    assert.equal(await page.locator(".silent").count(), 0);
    assert.match(
      await textOf(page, "#workers-caption"),
      /turns red when it has been silent for 2m 30s/,
    );
    await page.unrouteAll({ behavior: "wait" });
  });

  /** The one host has counted all that is done. */
  async function assertCredited() {
    await shows(page, "#workers td", /^left$/);
    const [host, , counted] = (await rowsOf(page, "workers"))[0] ?? [];
    assert.deepEqual([host, counted], [AWKWARD_HOST, await textOf(page, "#done")]);
  }

  await context.test("a worker that leaves keeps its row, and takes its speed along", async () => {
    await end(worker, "SIGTERM");
    await assertCredited();
    assert.equal(await textOf(page, "#speed"), "0%/s");
    assert.match(
      await textOf(page, "#count-note"),
      /^[\d,]+ of the count so far comes from formulas/,
    );
    await page.waitForFunction(mapHasBlue, null, { polling: 500 });
  });

  await context.test("a lost coordinator leaves exact figures that can be read", async () => {
    const { partial_count } = (await snapshotOf(url)).progress;
    await shows(page, "#count", partial_count);
    assert.ok(BigInt(partial_count) > 2n ** 53n);
    await end(coordinator, "SIGKILL");
    await shows(page, "#lost", "Lost the coordinator");
    await assertLegible(page);
    await cluster.launch(command, new URL(url).host);
    await page.locator("#lost").waitFor({ state: "hidden" });
    await assertCredited();
  });
});

test("a list that was opened before its first find can be sorted", async (context) => {
  const cluster = new Cluster(context);
  const { url } = await cluster.launch(
    "start --genus 6 --algorithm full-walk --keep 10 --linger 10m",
  );
  const page = await open(context, url);
  await shows(page, "#semigroups-note", "None yet");
  cluster.worker("node");
  await shows(page, "#semigroups-title", /^The first 10 of 23 matches$/);
  const column = async (/** @type {number} */ place) =>
    (await rowsOf(page, "semigroups")).map((row) => row[place] ?? "");
  const [frobenius, generators] = [await column(1), await column(2)];
  await press(page, "semigroups", "Frobenius number");
  assert.deepEqual(
    await column(1),
    frobenius.sort((a, b) => Number(b) - Number(a)),
  );
  await press(page, "semigroups", "minimal generators");
  await press(page, "semigroups", "minimal generators");
  const { compare } = new Intl.Collator("en", { numeric: true });
  assert.deepEqual(await column(2), generators.sort(compare).reverse());
});

test("the matches so far are shown, and a frozen worker turns red and then warns", async (context) => {
  const cluster = new Cluster(context);
  const { url } = await cluster.launch("start --genus 50 --where weight%2==0 --keep 3 --lease 6s");
  const page = await open(context, url);
  await shows(page, "#semigroups-note", "None yet");
  const worker = cluster.worker("node");
  await snapshotOf(url, ({ progress }) => progress.partial_count.length > 1);
  worker.kill("SIGSTOP");
  await shows(page, "#workers tr.silent", /silent for \ds/);
  await shows(page, "#warnings", "worker dropped: node: its lease ran out");

  const { name, text } = await download(page, "Matches so far");
  const [mark, ...matches] = text.trim().split("\n");
  assert.match(`${name} ${mark}`, /-matches-partial\.txt # partial/);
  assert.equal(matches.length, 3);
  await shows(page, "#semigroups td", matches[2] ?? "");
  assert.deepEqual(
    (await rowsOf(page, "semigroups")).map((row) => row.at(-1)),
    matches,
  );
  assert.match(await textOf(page, "#semigroups-title"), /^The first 3 of [\d,]+ matches so far$/);
  assert.equal((await get(url, "api/matches")).status, 409);
});

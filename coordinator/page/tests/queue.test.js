// The page of `coordinator serve`.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  PHONE,
  assertFits,
  assertLegible,
  download,
  open,
  rowsOf,
  shows,
  textOf,
} from "./browser.js";
import { Cluster, end, published } from "./cluster.js";

test("the queue shows each job's state, and leads to its answer", async (context) => {
  const cluster = new Cluster(context);
  const { coordinator, url } = await cluster.launch("serve");
  const page = await open(context, url, PHONE);
  await shows(page, "#advice", "The queue is empty");
  assert.equal(await page.locator("#run").isVisible(), false);
  assert.equal((await (await fetch(`${url}api/progress`)).json()).state, "done");
  assert.match(await (await fetch(`${url}metrics`)).text(), /^gapcount_done 1/m);

  /** @param {string} job */
  const submit = async (job) => (await cluster.run(`coordinator submit ${job}`)).trim();
  const states = async () =>
    (await rowsOf(page, "queue")).map((row) => row[1]?.replace(/:.*/, "")).sort();
  const count = await submit("--genus 20");
  await submit("--genus 8 --where 1/(e-3)<1<t");
  const paused = await submit("--genus 21");
  await shows(page, "#queue-summary", "1 running, 2 queued; 0 workers");
  await cluster.run(`coordinator stop ${paused}`);
  await shows(page, "#command", /^worker --connect/);
  cluster.worker("node", await textOf(page, "#command"));
  await shows(page, "#queue-summary", "1 stopped, 1 failed, 1 done; 1 worker, with 1 thread");
  assert.deepEqual(await states(), ["done", "failed", "stopped"]);
  await assertFits(page, "#queue td");
  assert.match(await (await fetch(`${url}metrics`)).text(), /^gapcount_jobs\{stage="failed"\} 1/m);

  await page.locator("#queue tr.failed a").click();
  await shows(page, "#waiting", /^Failed: .*zero/s);
  assert.equal(await textOf(page, "#state"), "failed");
  await assertLegible(page);
  await page.locator("#queue tr.stopped a").click();
  await shows(page, "#waiting", `coordinator submit ${paused}`);

  await page.locator("#queue tr.done a").press("Enter");
  const total = published("by_genus").find(([genus]) => genus === "20")?.[1] ?? "none";
  await shows(page, "#counts td", total);
  assert.equal(await textOf(page, "#queue .chosen a"), await textOf(page, "#job"));
  assert.equal(
    (await download(page, "CSV")).text,
    await cluster.run(`coordinator export ${count} --format csv`),
  );
  assert.deepEqual(
    (await rowsOf(page, "workers")).map((row) => [row[0], row[2]]),
    [["node", "100.00%"]],
  );
  assert.equal((await fetch(`${url}api/result?job=${count}`, { method: "POST" })).status, 405);

  await cluster.run(`coordinator delete ${count} --yes`);
  await shows(page, "#missing", "no such job");
  await page.getByRole("link", { name: "Follow the current job" }).click();
  await page.locator("#run").waitFor();
  await end(coordinator, "SIGKILL");
  await shows(page, "#lost", "Lost the coordinator");
});

// The banners that tell a reader to doubt a result, brought about by workers that miscount.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, assertFits, assertLegible, download, open, shows, textOf } from "./browser.js";
import { Cluster, end, get, published, snapshotOf } from "./cluster.js";

test("a double check that disagrees names the host, and the count comes right", async (context) => {
  const cluster = new Cluster(context);
  const { url } = await cluster.launch("start --genus 30 --double-check 100 --linger 10m");
  const page = await open(context, url, PHONE);
  const liar = cluster.faultyWorker("liar", "paced lie");
  await snapshotOf(url, ({ progress }) => {
    cluster.step();
    return progress.tasks_done > 0;
  });
  await shows(page, "#checks", "no disagreement");
  assert.equal(await page.locator("#findings-section").isVisible(), false);
  await end(liar, "SIGKILL");

  for (const host of ["first", "second"]) cluster.worker(host);
  await shows(page, "#findings-section", /A double check disagreed.*host liar is at fault/s);
  await shows(page, "#state", "done");
  assert.equal(await page.locator("#findings-section").isVisible(), true);
  assert.match(await textOf(page, "#checks"), /, \d+ disagreements?\.$/);
  const total = published("by_genus").find(([genus]) => genus === "30")?.[1];
  await shows(page, "#count", new RegExp(`^${total}$`));
  await assertFits(page, "#findings li");
  await assertLegible(page);
});

test("a count that contradicts a publication is withheld, and the page says why", async (context) => {
  const cluster = new Cluster(context);
  const { url } = await cluster.launch("start --genus 12 --double-check 0 --linger 10m");
  const page = await open(context, url);
  cluster.faultyWorker("liar", "lie");
  await shows(page, "#waiting", /^Failed: .*withheld \(genus \d+: counted \d+, published \d+\)/s);
  await shows(page, "#results-note", "no result to download");
  const withheld = page.locator("#count, #counts-section, #links a, #proof");
  assert.equal(await withheld.filter({ visible: true }).count(), 0);
  assert.equal((await get(url, "api/result")).status, 409);
  await assertLegible(page);
});

test("a published value that is known to be wrong is a warning beside the result", async (context) => {
  const { url } = await new Cluster(context).count("--genus 21 --dimension 2");
  const page = await open(context, url);
  await shows(page, "#state", "done");
  await shows(page, "#warnings", /genus 21: counted \d+, published \d+/);
  assert.equal(await page.locator("#warnings li").count(), 1);
  const counted = /counted (\d+)/.exec(await textOf(page, "#warnings"))?.[1];
  assert.ok((await download(page, "CSV")).text.endsWith(`21,${counted}\n`));
  assert.equal(await page.locator("#classes-section").isVisible(), false);
});

test("a worker cannot make Wilf's conjecture fail by inventing a find", async (context) => {
  const cluster = new Cluster(context);
  const { url } = await cluster.launch("start --genus 43 --search eliahou --linger 10m");
  const page = await open(context, url);
  const liar = cluster.faultyWorker("liar", "invent-find");
  await shows(page, "#warnings", /liar.*counts that this job cannot have/);
  await shows(page, "#semigroups-note", "None yet");
  assert.equal(await page.locator("#verdict").isVisible(), false);
  await end(liar, "SIGKILL");
  cluster.worker("node");
  await shows(page, "#verdict.good", /^1 semigroup .*holds up to genus 43/s);
});

test("a search whose worker drops a published find gives no verdict", async (context) => {
  const cluster = new Cluster(context);
  const { url } = await cluster.launch("start --genus 43 --search eliahou --linger 10m");
  const page = await open(context, url);
  cluster.faultyWorker("liar", "drop-finds");
  await shows(page, "#waiting", /^Failed: .*to genus 43: counted 0, published 1/s);
  await shows(page, "#semigroups-title", "before the job failed");
  assert.equal(await page.locator("#verdict").isVisible(), false);
});

// The coordinator works out each find's Wilf number itself, and no semigroup with a negative one is
// known. So here alone the answer of a real search is changed on its way.
test("a failure of Wilf's conjecture is announced at once, and stands out", async (context) => {
  const cluster = new Cluster(context);
  const { url } = await cluster.launch("start --genus 20 --search eliahou --linger 10m");
  const verdict = "Wilf's conjecture FAILS: <5,7>|9 has the Wilf number -1.";
  const page = await open(context, url, {
    prepare: (page) =>
      page.route(/api\/answer/, async (route) => {
        const answer = await (await route.fetch()).json();
        const json = { ...answer, verdict: answer.verdict && verdict, refutes_wilf: true };
        await route.fulfill({ json });
      }),
  });
  await shows(page, "#verdict.bad", "FAILS: a semigroup that this job has found");
  cluster.worker("node");
  await shows(page, "#verdict.bad", verdict);
  await assertLegible(page);
});

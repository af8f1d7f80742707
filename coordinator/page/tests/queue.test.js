// The page of `coordinator serve`.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  PHONE,
  assertFits,
  assertLegible,
  choose,
  download,
  open,
  press,
  rowsOf,
  shows,
  textOf,
} from "./browser.js";
import { Cluster, end, get, published } from "./cluster.js";

test("the queue shows each job's state, and leads to its answer", async (context) => {
  const cluster = new Cluster(context);
  const { coordinator, url } = await cluster.launch("serve");
  const page = await open(context, url, PHONE);
  await shows(page, "#advice", "The queue is empty");
  assert.equal(await page.locator("#run").isVisible(), false);
  assert.equal((await (await get(url, "api/progress")).json()).state, "done");
  assert.match(await (await get(url, "metrics")).text(), /^gapcount_done 1/m);

  const states = async () => (await rowsOf(page, "queue")).map((row) => row[1]).sort();
  const count = await cluster.submit("--genus 20");
  await cluster.submit("--genus 8 --where 1/(e-3)<1<t");
  const paused = await cluster.submit("--genus 21");
  await shows(page, "#queue-summary", "1 running, 2 queued; 0 workers");
  await cluster.run(`coordinator stop ${paused}`);
  await shows(page, "#command", /^worker --connect/);
  cluster.worker("node", await textOf(page, "#command"));
  await shows(page, "#queue-summary", "1 stopped, 1 failed, 1 done; 1 worker, with 1 thread");
  assert.deepEqual(await states(), ["done", "failed", "stopped"]);
  await assertFits(page, "#queue td");
  const names = await page.locator("#queue tr.failed td").first().boundingBox();
  assert.ok(names && names.width > 160, "the cause of a failure leaves room for the names");
  assert.match(await (await get(url, "metrics")).text(), /^gapcount_jobs\{stage="failed"\} 1/m);

  await page.locator("#queue tr.failed a").click();
  await shows(page, "#waiting", /^Failed: .*zero/s);
  assert.equal(await textOf(page, "#state"), "failed");
  await assertLegible(page);
  await page.locator("#queue tr.stopped a").click();
  await shows(page, "#waiting", `coordinator submit ${paused}`);
  await shows(page, "#results-note", "has been resumed");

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
  assert.equal((await get(url, `api/result?job=${count}`, { method: "POST" })).status, 405);

  await cluster.run(`coordinator delete ${count} --yes`);
  await shows(page, "#missing", "no such job");
  await page.getByRole("link", { name: "Follow the current job" }).click();
  await page.locator("#run").waitFor();
  await end(coordinator, "SIGKILL");
  await shows(page, "#lost", "Lost the coordinator");
  assert.equal(await page.locator("#links a").count(), 0, "no link leads nowhere");
});

test("a failed job promises nothing, and warns on no other job's page", async (context) => {
  const jobs = ["--genus 8 --where 1/(e-3)<1<t --keep 5", "--genus 21 --dimension 2", "--genus 9"];
  const { url, ids } = await new Cluster(context).serve(...jobs);
  const [failed, disputed, sound] = ids;
  const page = await open(context, url);
  await choose(page, failed);
  await shows(page, "#waiting", /^Failed: .*zero/s);
  await shows(page, "#results-note", "has failed, so there is no result");
  const hidden = page.locator("#links a, #time-left, #count, #warnings-section");
  assert.equal(await hidden.filter({ visible: true }).count(), 0);
  assert.match(await (await get(url, `api/result?job=${failed}`)).text(), /has failed: .*zero/s);

  await choose(page, disputed);
  await shows(page, "#warnings", /published \d+/);
  assert.equal(await page.locator("#warnings li").count(), 1);
  await choose(page, sound);
  assert.equal(await page.locator(".notice").filter({ visible: true }).count(), 0);
});

test("each job's matches start afresh, say what part they are, and have their own file", async (context) => {
  const cluster = new Cluster(context);
  const [many, others] = ["--genus 12 --where e>3", "--genus 11..12 --where e>4"];
  const few = ["--genus 12 --where e<3", "--genus 12 --where e>3", "--genus 12 --by e+t,e-t"];
  const { url, ids } = await cluster.serve(`${many} --keep 50`, `${others} --keep 50`, ...few);
  const whole = await cluster.submit("--genus 4 --keep 7");
  const page = await open(context, url);

  for (const [place, job] of [many, others].entries()) {
    const all = (await cluster.run(`semigroup list ${job}`)).trim().split("\n");
    await choose(page, ids[place]);
    await shows(page, "#semigroups-title", `The first 50 of ${all.length} matches`);
    assert.deepEqual(
      (await rowsOf(page, "semigroups")).map((row) => row.at(-1)),
      all.slice(0, 10),
    );
    const { name } = await download(page, "First 50 of the matches");
    assert.equal(name, `${ids[place]}-first-50-matches.txt`);
    await press(page, "semigroups", "Frobenius number");
    await press(page, "semigroups", "Next");
    await shows(page, "#semigroups .range", "11 to 20 of 50");
  }
  await choose(page, whole);
  await shows(page, "#semigroups-title", /^Semigroups found$/);
  assert.equal((await download(page, "Matches")).name, `${whole}-matches.txt`);

  const names = new Set();
  for (const id of ids.slice(2)) {
    await choose(page, id);
    names.add((await download(page, "CSV")).name);
  }
  for (const index of [1, 2]) {
    await page.locator("#first-field").selectOption({ index });
    names.add((await download(page, "CSV")).name);
  }
  assert.equal(names.size, 5, [...names].join());
});

// The page once a job is done.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  PHONE,
  assertFits,
  assertLegible,
  download,
  open,
  press,
  rowsOf,
  shows,
  textOf,
} from "./browser.js";
import { Cluster, end, get, published } from "./cluster.js";

const DOWNLOADS_OF_A_SEARCH = ["Text", "CSV", "JSON", "LaTeX", "Matches", "Matches for GAP"];

test("a count is read and downloaded, even after the coordinator has gone", async (context) => {
  const cluster = new Cluster(context);
  const { coordinator, url } = await cluster.launch("start --genus 30 --linger 10m");
  const page = await open(context, url);
  const total = published("by_genus").find(([genus]) => genus === "30")?.[1];
  await shows(page, "#results", "when the job is done");

  await context.test("a gateway's error brings a message, and another try", async () => {
    await page.route(/api\/(result|answer)/, (route) => route.fulfill({ status: 502 }));
    cluster.worker("node");
    await shows(page, "#results-note", /status 502.*keeps trying/);
    await shows(page, "#answer-fault", /status 502.*keeps trying/);
    await page.unrouteAll();
    await page.locator("#results-note").waitFor({ state: "hidden" });
    await page.locator("#answer-fault").waitFor({ state: "hidden" });
  });

  await context.test("it says who counted, and gives no speed", async () => {
    assert.deepEqual(
      (await rowsOf(page, "workers")).map((row) => row.slice(0, 3)),
      [["node", "left", "100.00%"]],
    );
    assert.equal(await page.locator("#speed").isVisible(), false);
    assert.equal((await (await get(url, "api/progress")).json()).fraction_per_second, 0);
    assert.match(await textOf(page, "#proof"), /agree with \d+ published values/);
    await assertLegible(page);
  });

  await context.test("two fields make a heat map, and the downloads follow", async () => {
    assert.deepEqual((await rowsOf(page, "counts")).at(-1), ["30", total]);
    await page.locator("#first-field").selectOption("genus");
    await page.locator("#second-field").selectOption("multiplicity");
    await shows(page, "#plot .caption", "The count by genus and multiplicity");
    await page.locator("#second-field").press("Tab");
    const lines = (await cluster.run("semigroup count --genus 30 --by multiplicity"))
      .trim()
      .split("\n");
    const [m, most] =
      lines.map((line) => line.split(" ").map(Number)).sort(([, a = 0], [, b = 0]) => b - a)[0] ??
      [];
    assert.equal(
      await textOf(page, "#plot .reading"),
      `genus = 30, multiplicity = ${m}: count ${most?.toLocaleString("en")}`,
    );
    const { name, text } = await download(page, "CSV");
    assert.equal(name, "genus-30-algorithm-halves-by-genus-multiplicity.csv");
    assert.equal(
      text,
      await cluster.run("coordinator export --by genus,multiplicity --format csv"),
    );
  });

  await context.test("the answer outlives the coordinator", async () => {
    await end(coordinator, "SIGKILL");
    await page.waitForEvent("requestfailed");
    await page.locator("#first-field").selectOption("");
    assert.deepEqual([await textOf(page, "#state"), await textOf(page, "#count")], ["done", total]);
    const { name, text } = await download(page, "CSV");
    assert.equal(name, "genus-30-algorithm-halves.csv");
    assert.ok(text.endsWith(`\n30,${total}\n`));
    await page.locator("#first-field").selectOption("frobenius");
    await shows(page, "#plot .caption", "The count by Frobenius number.");
    for (const format of ["Text", "CSV", "JSON", "LaTeX"]) {
      assert.equal(
        (await download(page, format)).text,
        await cluster.run(`coordinator export --by frobenius --format ${format.toLowerCase()}`),
      );
    }
  });
});

test("a question's table, histogram and matches are text, and exact", async (context) => {
  const cluster = new Cluster(context);
  const question = "--genus 12 --where (e<5)and(t>1) --by (e<t)-(t>2)/2 --mean weight";
  const { url } = await cluster.count(`${question} --keep 4`);
  const page = await open(context, url, PHONE);
  await shows(page, "#plot .caption", "The count by (e<t)-(t>2)/2.");
  const table = (await cluster.run(`semigroup count ${question} --format csv`))
    .trim()
    .split("\n")
    .slice(1);
  const rows = await rowsOf(page, "counts");
  assert.deepEqual(
    rows.map((row) => row.join().replace(/ ≈./, ",")),
    table,
  );

  await page.locator("#plot canvas").press("Shift+ArrowLeft");
  const [value, count, mean] = table[0]?.split(",") ?? [];
  assert.equal(
    await textOf(page, "#plot .reading"),
    `(e<t)-(t>2)/2 = ${value}: count ${count}, mean ${mean}`,
  );
  await assertFits(page, "#counts td, #semigroups td, #plot canvas");

  const matches = await cluster.run("semigroup list --genus 12 --where (e<5)and(t>1) --first 4");
  assert.equal(
    (await rowsOf(page, "semigroups")).map((row) => `${row.at(-1)}\n`).join(""),
    matches,
  );
  const { name, text } = await download(page, "First 4 of the matches");
  assert.match(name, /^genus-12-[\w-]+-first-4-matches\.txt$/);
  assert.equal(text, matches);
});

test("counts past 2^53 are exact in the table", async (context) => {
  const cluster = new Cluster(context);
  const job = "--genus 100 --where F<2*m --by multiplicity";
  const page = await open(context, (await cluster.count(job)).url);
  await page.getByRole("button", { name: "count", exact: true }).click();
  const [m, count] = (await rowsOf(page, "counts"))[0] ?? [];
  assert.ok(BigInt(count ?? "") > 2n ** 60n);
  assert.ok((await cluster.run(`semigroup count ${job}`)).includes(`\n${m} ${count}\n`));
});

test("values and means past 2^53 keep every digit, in order and on a phone", async (context) => {
  const cluster = new Cluster(context);
  const job = "--genus 9 --by 2^60+F --mean 2^62+e";
  const page = await open(context, (await cluster.count(job)).url, PHONE);
  const lines = (await cluster.run(`semigroup count ${job}`)).trim().split("\n");
  const rows = lines.map((line) => {
    const [value = "", count, mean = "", decimal] = line.split(" ");
    return [value, count, mean.includes("/") ? `${mean} ≈\u00a0${decimal}` : mean];
  });
  await page.locator("#counts td").first().waitFor();
  assert.deepEqual(await rowsOf(page, "counts"), rows);
  await assertFits(page, "#counts td");

  await press(page, "counts", "2^60+F");
  assert.deepEqual(await rowsOf(page, "counts"), rows.toReversed());
  await page.locator("#plot canvas").press("Shift+ArrowRight");
  assert.ok((await textOf(page, "#plot .reading")).startsWith(`2^60+F = ${rows.at(-1)?.[0]}:`));

  // Without the 2^62, floats can order the means.
  const small = await cluster.run("semigroup count --genus 9 --by 2^60+F --mean e");
  const means = small
    .trim()
    .split("\n")
    .map((line) => line.split(" "));
  await press(page, "counts", "mean");
  assert.deepEqual(
    (await rowsOf(page, "counts")).map(([value]) => value),
    means.sort((a, b) => Number(b[3]) - Number(a[3])).map(([value]) => value),
  );
});

for (const { goal, genera } of [
  { goal: "genus 40", genera: [] },
  { goal: "conductor 68", genera: ["43", "51", "55", "55"] },
]) {
  test(`a search to ${goal} has its finds and its verdict, in every download too`, async (context) => {
    const { url } = await new Cluster(context).count(`--${goal} --search eliahou`);
    const page = await open(context, url);
    const verdict = `Wilf's conjecture holds up to ${goal}.`;
    await shows(page, "#verdict.good", verdict);
    await shows(page, "#state", "done");
    assert.deepEqual(
      (await rowsOf(page, "semigroups")).map((row) => row[0]),
      genera,
    );
    assert.equal(await textOf(page, "#count-label"), "Semigroups found");
    for (const name of DOWNLOADS_OF_A_SEARCH)
      assert.ok((await download(page, name)).text.includes(verdict), name);
    const forScripts = await (await get(url, "api/result?format=csv")).text();
    assert.equal(forScripts.trim().split("\n").length, 1 + genera.length);
  });
}

test("--linger serves a job that was finished before", async (context) => {
  const cluster = new Cluster(context);
  const job = "--genus 25 --by multiplicity";
  const printed = await cluster.run(
    `coordinator start ${job} --local --listen 127.0.0.1:0 --http 127.0.0.1:0`,
  );
  const other = await cluster.submit("--genus 9");
  const { url } = await cluster.launch(`start ${job} --linger 20m`);
  const page = await open(context, url);
  await shows(page, "#plot .caption", "The count by multiplicity.");
  await shows(page, "#state", "done");
  assert.equal(await textOf(page, "#counts-title"), "Counts of genus 25");
  assert.equal((await download(page, "Text")).text, printed);
  assert.equal((await rowsOf(page, "workers"))[0]?.[2], "100.00%");
  assert.equal((await get(url, `api/progress?job=${other}`)).status, 404, "it shows no other job");
});

test("a job that fails says why, even after the coordinator has gone", async (context) => {
  const { coordinator, url } = await new Cluster(context).count("--genus 8 --where 1/(e-3)<1<t");
  const page = await open(context, url);
  await shows(page, "#waiting", /^Failed: .*zero/s);
  await end(coordinator, "SIGKILL");
  await page.waitForEvent("requestfailed");
  await page.waitForEvent("requestfailed");
  assert.equal(await textOf(page, "#state"), "failed");
  assert.match(await textOf(page, "#results-note"), /has failed, so there is no result/);
});

test("statistics, witnesses and lists are shown", async (context) => {
  const job = '--genus 3 --by gaps --mean e/2 --max F,m',
    page = await open(context, (await new Cluster(context).count(job)).url);
  await page.locator("#counts td").first().waitFor();
  assert.deepEqual((await rowsOf(page, "counts")).at(-2), [
    ...["1 2 5", "1", "1"],
    ...["5", "<3,4>", "3", "<3,4>"],
  ]);
  assert.equal((await rowsOf(page, "counts"))[1]?.[2], "3/2 ≈\u00a01.500000");
  assert.equal(await page.locator("#plot canvas").isVisible(), false);
});

test("a sample shows estimates, and no count", async (context) => {
  const cluster = new Cluster(context);
  const job = "--genus 25 --sample 500 --by F%2 --mean t";
  const page = await open(context, (await cluster.count(job)).url);
  await shows(page, "#counts-title", "Estimates, with 95% intervals, of genus 25");
  const lines = (await cluster.run(`semigroup count ${job} --format csv`)).trim().split("\n");
  assert.deepEqual(
    await rowsOf(page, "counts"),
    lines.slice(-2).map((line) => line.split(",")),
  );
  assert.equal(await page.locator("#count").isVisible(), false);
  assert.equal(await page.locator("#plot canvas").isVisible(), false);
});

test("the name of a column stays text", async (context) => {
  const name = "<img/src=x/onerror=document.title=1>";
  // A tab parts the words of one argument.
  const job = `--genus 6 --by e\tas\t"${name}" --max F\tas\t"${name}!"`;
  const { url } = await new Cluster(context).count(job);
  const page = await open(context, url);
  await shows(page, "#counts", `${name}!`);
  await shows(page, "#plot .caption", name);
  assert.equal(await page.locator("img").count(), 0);
  assert.ok(!(await (await get(url, "metrics")).text()).includes("<img"));
});

// The page's address: its token, its job and its breakdown.

import assert from "node:assert/strict";
import { test } from "node:test";
import { choose, download, open, shows, textOf } from "./browser.js";
import { Cluster, end } from "./cluster.js";

test("a link brings back the job and the breakdown", async (context) => {
  const cluster = new Cluster(context);
  const { url, ids } = await cluster.serve(
    "--genus 9 --algorithm seeds --by frobenius,type",
    "--genus 9 --by max(e,t)%3,e+t",
    "--genus 10 --by multiplicity",
  );
  const [withComma = "", withSigns, plain] = ids;
  const page = await open(context, url);

  await context.test("it opens on the table that was submitted", async () => {
    await choose(page, plain);
    await shows(page, "#plot .caption", "The count by multiplicity.");
    assert.deepEqual(await download(page, "CSV"), {
      name: `${plain}-by-multiplicity.csv`,
      text: await cluster.run("semigroup count --genus 10 --by multiplicity --format csv"),
    });
  });

  await context.test("a reload keeps the choice, and another job drops it", async () => {
    await page.locator("#first-field").selectOption("genus");
    await page.locator("#second-field").selectOption("frobenius");
    assert.equal(page.url(), `${url}#${plain}&by=genus,frobenius`);
    await page.reload();
    await shows(page, "#plot .caption", "The count by genus and Frobenius number.");
    assert.equal(await page.locator("#second-field").inputValue(), "frobenius");
    await choose(page, withComma);
    await shows(page, "#plot .caption", "The count by Frobenius number and type.");
    await page.goBack();
    await shows(page, "#plot .caption", "The count by genus and Frobenius number.");
  });

  await context.test("a field with a comma, a percent sign or a plus survives", async () => {
    await choose(page, withSigns);
    for (const index of [1, 2]) {
      const [field = ""] = await page.locator("#first-field").selectOption({ index });
      await page.reload();
      await shows(page, "#plot .caption", `The count by ${field}.`);
      assert.equal(await page.locator("#first-field").inputValue(), field);
    }
  });

  await context.test("a link that a mail program has encoded is the same link", async () => {
    assert.match(withComma, /,/);
    await page.goto(`${url}#${encodeURIComponent(`${withComma}&by=type`)}`);
    await shows(page, "#plot .caption", "The count by type.");
    assert.match(await textOf(page, "#job"), /seeds/);
  });

  await context.test("a breakdown that the job lacks is explained", async () => {
    await page.goto(`${url}#${plain}&by=e%2`);
    await shows(page, "#answer-fault", "This table cannot be shown: this job was not counted by");
    assert.equal(await page.locator("#links a").count(), 0);
    await page.locator("#first-field").selectOption("");
    await shows(page, "#plot .caption", "The count by multiplicity.");
  });
});

test("the token opens the page, and a refused one is explained", async (context) => {
  const [own, other] = [new Cluster(context), new Cluster(context)];
  const { coordinator, url } = await own.serve("--genus 10");
  const { origin, host } = new URL(url);
  const page = await open(context, url);
  await shows(page, "#counts td", "204");
  assert.deepEqual(await page.context().cookies(), []);
  const [request] = await Promise.all([page.waitForRequest(/api/), download(page, "CSV")]);
  assert.ok(!(await request.allHeaders())["referer"]);

  const stranger = await open(context, `${origin}/`);
  assert.match(await textOf(stranger, "body"), /coordinator status/);

  await end(coordinator, "SIGKILL");
  const usurper = await other.launch("serve", host);
  await shows(page, "#lost", /refuses the token.*coordinator status/);
  assert.equal(await textOf(page, "#state"), "refused");
  await end(usurper.coordinator, "SIGKILL");
  await own.launch("serve", host);
  await shows(page, "#state", "done");
  assert.equal(await page.locator("#lost").isVisible(), false);
});

test("with --http-open the page needs no token", async (context) => {
  const { url } = await new Cluster(context).count("--genus 10 --http-open");
  const page = await open(context, `${new URL(url).origin}/`);
  assert.match((await download(page, "Text")).text, /\n10 204\n$/);
});

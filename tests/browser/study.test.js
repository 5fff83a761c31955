import assert from "node:assert/strict";
import { test } from "node:test";

import { column, fiberplan, pixelsOf, readJson, withPage } from "./harness.js";

const [CHOSEN, EARLIER, WORKING, PROTECTION] = ["#1769c9", "#55657a", "#1f78e0", "#12a366"];
const grouped = (number) => number.toLocaleString("en-US", { maximumFractionDigits: 2 });
const tab = (page, title) => page.locator("#tabs").getByRole("button", { name: title });
const year = (page, label) => page.locator("#year-buttons").getByRole("button", { name: label });

// One service cannot keep its limit, so the exit code is 1.
fiberplan("plan study/study.toml -o result --iterations 2000 --threads 1 --quiet", 1);
const summary = readJson("result/summary.json");
const withResult = (use) => withPage("result/report.html", use);

test("a service is found by name, and its working and protection routes are drawn", () =>
  withResult(async (page) => {
    await page.fill("#filter", "007");
    assert.deepEqual(await column(page, "#list", 1), ["007: Aachen – Celle"]);
    await page.locator("#list tbody tr").click();
    await page.locator("#detail h2", { hasText: "007" }).waitFor();
    assert.deepEqual(await page.locator(".route").allTextContents(), [
      "Aachen → Bonn → Celle",
      "Aachen → Dessau → Celle",
    ]);
    const detail = await page.textContent("#detail");
    assert.match(detail, /Working, channel [1-4] · 2 cables · 180\.75\skm · 0\.886\sms/);
    assert.match(detail, /Protection, channel [1-4] · 2 cables · 400\skm/);
    assert.match(detail, /Cables: K1 \| K2.*Cables: K4 \| K3/);
    assert.ok(detail.includes("customer: <img src=x onerror=hacked=1>"), detail);
    assert.equal(await page.locator("img").count(), 0);
    assert.ok((await pixelsOf(page, WORKING)).count > 100);
    assert.ok((await pixelsOf(page, PROTECTION)).count > 100);
  }));

test("what to buy is listed, and leads to its cable", () =>
  withResult(async (page) => {
    await tab(page, "To buy").click();
    assert.deepEqual(await column(page, "#list", 1), ["2027", "2028"]);
    assert.deepEqual(await column(page, "#list", 2), Array(2).fill("spur: Celle – Emden"));
    assert.deepEqual(await column(page, "#list", 3), Array(2).fill("60.125\u00a0km"));
    assert.deepEqual(await column(page, "#list", 4), ["+1", "+2"]);
    assert.deepEqual(await column(page, "#list", 5), ["1,000.5", "2,001"]);
    await page.locator("#list tbody tr").first().click();
    await page.getByText("Buy 1 fiber in 2027 for 1,000.5; 2 fibers in 2028 for 2,001.").waitFor();
    assert.equal(await page.textContent("#summary .figure"), grouped(summary.cost));
    await page.fill("#filter", "dream");
    await page.locator("#list tbody tr").click();
    await page.getByText("This candidate is not built.").waitFor();
  }));

test("a row that misses a limit is marked, and says why", () =>
  withResult(async (page) => {
    const [{ message }] = summary.misses;
    assert.deepEqual(await column(page, "#list", 2), [message]);
    assert.match(await page.textContent("#summary"), /Limits missed: 1 circuit/);
    await tab(page, "Services").click();
    const marked = page.locator("#list tr.missed");
    assert.deepEqual(await marked.locator("a").allTextContents(), ["=1+1: Aachen – Bonn"]);
    await marked.click();
    await page.locator("#detail .danger", { hasText: message }).waitFor();
  }));

test("the worst single failure may be a site", () =>
  withResult(async (page) => {
    assert.equal(summary.worst_failure.kind, "site");
    const { name, circuits } = summary.worst_failure;
    const words = new RegExp(`Site ${name}, .*; ${circuits} circuits go down`);
    assert.match(await page.textContent("#planning"), words);
  }));

test("the map and the tables step through the years, and the charts show them all", () =>
  withResult(async (page) => {
    await tab(page, "Cables").click();
    await page.fill("#filter", "spur");
    const fibers = async () => [await column(page, "#list", 3), await column(page, "#list", 4)];
    for (const [label, before, after] of [
      ["2027", "1", "2"],
      ["2028", "2", "4"],
      ["2029", "4", "4"],
      ["All years", "1", "4"],
    ]) {
      await year(page, label).click();
      assert.deepEqual(await fibers(), [[before], [after]]);
      assert.equal((await pixelsOf(page, EARLIER)).count > 50, label === "2029", label);
    }
    const captions = await page.locator("#spending text").allTextContents();
    assert.ok(
      summary.years.every(({ spent }) => captions.includes(grouped(spent))),
      captions,
    );
    const bars = await page.locator("#fill rect title").allTextContents();
    assert.ok(bars.includes("2028, 90% or more: 1"), bars);
  }));

test("a bottleneck names its cables and the services that cross it", () =>
  withResult(async (page) => {
    await tab(page, "Bottlenecks").click();
    assert.deepEqual(await column(page, "#list", 1), ["dream, spur"]);
    await page.locator("#list tbody tr").click();
    await page.getByText("A cut that forces 3 fibers").waitFor();
    assert.deepEqual(await column(page, "#detail", 2), ["8", "4", "3"]);
    assert.match((await column(page, "#detail", 1))[0], /^growth/);
    assert.ok((await pixelsOf(page, CHOSEN)).count > 100);
  }));

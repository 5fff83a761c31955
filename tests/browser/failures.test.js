// What the page counts of failures is what the checker writes.

import assert from "node:assert/strict";
import { test } from "node:test";

import { BUDGET, CHOSEN, cells, fiberplan, figure, pixelsOf, planStudy } from "./harness.js";
import { readCsv, readJson, row, tab, tableUnder, withPage } from "./harness.js";

fiberplan(`plan europe/study.toml -o result ${BUDGET}`);
const withExample = (use) => withPage("result/report.html", use);

const TRIANGLES = ["Aa,Bb", "Bb,Hub", "Hub,Aa", "Hub,Cc", "Cc,Dd", "Dd,Hub"];
const joinedAtHub = planStudy("triangles", ['protection.disjoint = "site"'], {
  links: ["source,target,km", ...TRIANGLES.map((ends) => `${ends},100`)],
  demands: ["id,source,target,count,protection", "across,Aa,Dd,3,1+1", "near,Hub,Bb,2,1+1"],
});

test("the list of failures equals failures.csv", () =>
  withExample(async (page) => {
    await tab(page, "Failures").click();
    const bare = (title) => title.replace(/^Site |^Duct “|”$|: .*/g, "");
    const shown = (await cells(page.locator("#list"))).map(([title, kind, down, , unprotected]) =>
      [kind, bare(title), down, unprotected].join(),
    );
    const written = readCsv("result/failures.csv").map(({ kind, name, down, unprotected }) =>
      [kind, name, down, unprotected].join(),
    );
    assert.deepEqual(shown.sort(), written.sort());
  }));

test("the worst failure is that of the summary, and the gap is explained", () =>
  withExample(async (page) => {
    const { name, paths, circuits } = readJson("result/summary.json").worst_failure;
    const card = page.locator("#planning .card", { hasText: "Worst single failure" });
    assert.match(await card.textContent(), new RegExp(`${name}.*cuts ${paths} .* ${circuits} `));
    await card.getByRole("link").click();
    assert.ok((await page.textContent("#detail h2")).includes(name));
    assert.match(await page.textContent("#summary"), /proven worst case.*belongs to the bound/);
  }));

test("a duct marks all its cables, and lists just the circuits that lose every path", () =>
  withExample(async (page) => {
    await tab(page, "Cables").click();
    await row(page, "K02").click();
    const ofOneCable = (await pixelsOf(page, CHOSEN)).count;
    await page.getByRole("link", { name: "in duct “Rhine tunnel”" }).click();
    assert.ok((await pixelsOf(page, CHOSEN)).count > 1.3 * ofOneCable);
    const isCut = Object.create(null);
    for (const { service, circuit, cables } of readCsv("result/routes.csv")) {
      const name = `${service} #${circuit}`;
      isCut[name] = (isCut[name] ?? true) && /K02|K09/.test(cables);
    }
    const shown = (await cells(tableUnder(page, "If it is cut"))).map(
      ([name]) => name.split(":")[0],
    );
    const lost = Object.keys(isCut).filter((name) => isCut[name]);
    assert.ok(lost.length > 0);
    assert.deepEqual(shown.sort(), lost.sort());
  }));

test("a site that both paths must pass exposes the circuits of the summary", () =>
  withPage(joinedAtHub, async (page) => {
    assert.equal(readJson("triangles/result/summary.json").exposed.length, 3);
    assert.equal(await figure(page, "Exposed to one cut").textContent(), "3");
    assert.match(await figure(page, "Exposed to one cut").getAttribute("class"), /danger/);
    await tab(page, "Shared risk 3").click();
    await row(page, "across #2").click();
    assert.deepEqual(await cells(tableUnder(page, "Shared risks")), [
      ["Site Hub", "2 of 2 paths", "yes"],
    ]);
  }));

test("a site shows what ends there and what its loss takes down, also on a click on the map", () =>
  withPage(joinedAtHub, async (page) => {
    await page.locator("#planning").getByRole("link", { name: "Site Hub" }).click();
    const ring = await pixelsOf(page, CHOSEN);
    await page.keyboard.press("Escape");
    await page.locator("#map-canvas").click({ position: ring.center });
    assert.equal(await page.textContent("#detail h2"), "Hub");
    assert.deepEqual(await cells(tableUnder(page, "What ends here")), [
      ["near: Hub – Bb", "Bb", "2"],
    ]);
    await page
      .getByText("5 circuits go down: 2 by ending there and 3 by passing through")
      .last()
      .waitFor();
    assert.equal((await cells(tableUnder(page, "If it is lost"))).length, 5);
  }));

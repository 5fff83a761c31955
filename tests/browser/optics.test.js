// Named channels, modes, split cables, moves and retired cables.

import assert from "node:assert/strict";
import { test } from "node:test";

import { FIRST_PATH, cells, column, figure, pixelsOf, planStudy, readCsv } from "./harness.js";
import { readJson, row, tab, tableUnder, withPage, year } from "./harness.js";

async function choose(page, list, name) {
  await tab(page, list).click();
  await row(page, name).click();
}

test("channels have the study's names and frequencies", () => {
  const tables = {
    links: ["cable,source,target,km", "K1,Aa,Bb,100"],
    demands: ["id,source,target,count", "new,Aa,Bb,1"],
    lit: ["service,sites,channel", "old,Aa | Bb,C31"],
  };
  return withPage(planStudy("labels", ['channels = "C21-C60"'], tables), async (page) => {
    await choose(page, "Services", "old");
    await page.getByText(/Working, channel C31 · 193\.1\sTHz · 100\sGHz/).waitFor();
    await choose(page, "Cables", "K1");
    await page.getByText("2 paths, by channel").click();
    await page.getByRole("row", { name: /C31 old.* 193\.1$/ }).waitFor();
  });
});

test("a path is as wide as its mode, and its equipment is in the cost", () => {
  const mode = (name, ghz, price) =>
    `[[mode]]\nname = "${name}"\ngbps = ${parseInt(name)}\nghz = ${ghz}\ntransponder = ${price}`;
  const grid = "grid = { from_thz = 191.3, to_thz = 191.55, step_ghz = 25 }";
  const report = planStudy("modes", [grid, mode("100G", 50, 10), mode("800G", 150, 70)], {
    links: ["cable,source,target,km", "K1,Aa,Bb,100"],
    demands: ["id,source,target,count,mode", "thin,Aa,Bb,1,100G", "wide,Aa,Bb,1,800G"],
  });
  const wide = readCsv("modes/result/routes.csv").find(({ service }) => service === "wide");
  return withPage(report, async (page) => {
    assert.equal(await figure(page, "Transponders").textContent(), "4");
    await page.getByText("800G: a transponder 70").waitFor();
    await tab(page, "Equipment").click();
    assert.deepEqual((await column(page, "#list", 5)).sort(), ["10", "10", "70", "70"]);
    await choose(page, "Cables", "K1");
    const load = await cells(tableUnder(page, "Services on"));
    assert.deepEqual(
      load.map((one) => one.at(-1)),
      ["50", "150"],
    );
    const tips = [];
    for (let step = 0; step < 10; step++) {
      await page.locator(".spectrum").hover({ position: { x: 50 + 40 * step, y: 25 } });
      tips.push(await page.textContent("#tooltip"));
    }
    const steps = ["800G", "100G", "Free"].map(
      (words) => tips.filter((tip) => tip.includes(words)).length,
    );
    assert.deepEqual(steps, [6, 2, 2]);
    assert.ok(tips[wide.channel - 1].includes(`800G · ${wide.thz}\u00a0THz · 150\u00a0GHz`));
  });
});

test("the amplifiers inside a split cable are shown, in the order of the path", () => {
  const tables = {
    links: ["cable,source,target,km", "K1,Aa,Bb,2400"],
    demands: ["id,source,target,count", "back,Bb,Aa,1"],
  };
  return withPage(planStudy("split", ["split_long_links = true"], tables), async (page) => {
    await choose(page, "Services", "back");
    const route = (await page.textContent(".route")).replaceAll("\u00a0", " ");
    assert.equal(route, "Bb → ▲ K1 at 1600 km → ▲ K1 at 800 km → Aa");
    await choose(page, "Cables", "K1");
    await page.getByText("It has 2 amplifier sites").waitFor();
    assert.match(await page.textContent("#legend"), /▲ amplifier site/);
  });
});

test("a path that leaves a retired cable is shown before and after, each in its year", () => {
  const report = planStudy("retired", [], {
    links: [
      "cable,source,target,km,retire",
      "old,Aa,Bb,100,2031",
      "K2,Aa,Cc,100,",
      "K3,Cc,Bb,100,",
    ],
    demands: ["id,source,target,count,year", "a,Aa,Cc,1,2030", "b,Bb,Cc,1,2031"],
    lit: ["service,sites,channel", "live,Aa | Bb,7"],
  });
  assert.equal(readJson("retired/result/summary.json").bill.moves, 1);
  return withPage(report, async (page) => {
    const routes = () => page.locator(".route").allTextContents();
    await choose(page, "Moves", "live");
    assert.deepEqual(await routes(), ["Aa → Bb", "Aa → Cc → Bb"]);
    assert.match(await page.textContent("#legend"), /working before.*working after.*retired/);
    assert.match(await page.textContent("#detail"), /moves at step 1, in 2031/);
    const both = (await pixelsOf(page, FIRST_PATH)).count;
    await year(page, "2030").click();
    assert.deepEqual(await routes(), ["Aa → Bb"]);
    assert.ok((await pixelsOf(page, FIRST_PATH)).count < both);
    assert.doesNotMatch(await page.textContent("#legend"), /retired/);
    await choose(page, "Cables", "old");
    assert.match(await page.textContent("#detail"), /1 path · .*retired from 2031/);
  });
});

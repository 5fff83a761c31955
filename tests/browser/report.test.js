import assert from "node:assert/strict";
import { test } from "node:test";

import { BUDGET, CHOSEN, FIRST_PATH, SECOND_PATH, column, fiberplan } from "./harness.js";
import { pixelsOf, readCsv, readJson, shows, withPage } from "./harness.js";

const ADDED = "#ee7330";
const names = readJson("network.txt.sites.json").sites.map((site) => site.name);
const inKm = (...lengths) => lengths.map((length) => `${length}\u00a0km`);
fiberplan("report network.txt plan.txt --stats run.json -o named.html");

test("the summary gives the cost, the gap and the curve", () =>
  withPage("named.html", async (page) => {
    const figures = await page.locator("#summary .figure").allTextContents();
    assert.deepEqual(figures, ["4,000,312", "75.00%", "4", "3", "12", "1"]);
    await page.locator("#convergence .curve").waitFor();
    assert.match(await page.textContent("#convergence"), /From 6,000,312 to 4,000,312/);
  }));

test("a link shows its fibers by channel, and they lead to its services", () =>
  withPage("named.html", async (page) => {
    await page.locator("#list tr", { hasText: "channel load" }).click();
    await shows(page, "Link", 1);
    assert.match(await page.textContent("#detail"), /Channel 0 carries 2 paths/);
    assert.deepEqual(await column(page, "#detail", 4), ["1", "10"]);
    assert.ok((await pixelsOf(page, CHOSEN)).count > 100);
    await page.locator(".spectrum").click({ position: { x: 40, y: 45 } });
    await shows(page, "Service", 2);
    await page.goBack();
    await shows(page, "Link", 1);
  }));

test("a service shows its routes, and names stay text", () =>
  withPage("named.html", async (page) => {
    await page.getByRole("button", { name: "Shared risk 2" }).click();
    assert.deepEqual(await column(page, "#list", 4), ["takes all", "takes 2"]);
    await page.locator("#list tbody tr").first().click();
    await shows(page, "Service", 0);
    assert.equal(await page.textContent("#detail h2"), `${names[0]} – ${names[3]}`);
    assert.deepEqual(
      await page.locator(".route b").allTextContents(),
      [1, 2, 2].map((node) => `▲\u00a0${names[node]}`),
    );
    assert.match(await page.textContent("#detail"), /2 links · 130\skm · 1 amplifier/);
    assert.ok((await pixelsOf(page, FIRST_PATH)).count > 100);
    assert.ok((await pixelsOf(page, SECOND_PATH)).count > 100);
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.evaluate(() => window.hacked), undefined);
  }));

test("the table sorts and filters", () =>
  withPage("named.html", async (page) => {
    await page.getByRole("button", { name: "Length" }).click();
    assert.deepEqual(await column(page, "#list", 2), inKm(80, 60, 60, 50, 10, 10, 5));
    await page.getByRole("button", { name: "Length" }).click();
    await page.fill("#filter", "zurich");
    assert.deepEqual(await column(page, "#list", 2), inKm(10, 60, 80));
  }));

test("the map pans, zooms, and chooses the link under a click", () =>
  withPage("named.html", async (page) => {
    const before = await pixelsOf(page, ADDED);
    const box = await page.locator("#map-canvas").boundingBox();
    await page.mouse.move(box.x + 100, box.y + 100);
    await page.mouse.down();
    await page.mouse.move(box.x + 100, box.y + 130);
    await page.mouse.up();
    assert.ok(Math.abs((await pixelsOf(page, ADDED)).y - before.y - 30) <= 1);
    await page.click("#zoom-out");
    const smaller = await pixelsOf(page, ADDED);
    assert.ok(smaller.count < 0.8 * before.count);
    await page.locator("#map-canvas").click({ position: { x: smaller.x, y: smaller.y } });
    await page.locator("#detail", { hasText: "fibers 1 → 2" }).waitFor();
  }));

test("the routes of a solved network are those of its plan", async () => {
  fiberplan("generate mesh --nodes 150 --channels 8 -o mesh.txt");
  fiberplan("solve mesh.txt --iterations 300 --threads 1 --quiet -o mesh.plan --stats mesh.stats");
  fiberplan("report mesh.txt mesh.plan --stats mesh.stats -o mesh.html -o mesh.json");
  const { services, links } = readJson("mesh.json");
  await withPage("mesh.html", async (page) => {
    await page.getByRole("button", { name: "Next page" }).click();
    assert.match(await page.textContent("#list .pager"), /^101–/);
    for (const { id, paths } of services.slice(-20)) {
      await page.evaluate((hash) => (location.hash = hash), `#service=${id}`);
      await shows(page, "Service", id);
      const routes = await page.locator(".route").allTextContents();
      const marked = ({ sites, nodes, amplifier_nodes: amplified }) =>
        sites.map((site, at) => (amplified.includes(nodes[at]) ? `▲\u00a0${site}` : site));
      assert.deepEqual(
        routes,
        paths.map((path) => marked(path).join(" → ")),
      );
    }
    const busiest = links.reduce((a, b) => (a.paths >= b.paths ? a : b));
    await page.evaluate((hash) => (location.hash = hash), `#link=${busiest.id}`);
    await shows(page, "Link", busiest.id);
    const edges = new Set(busiest.fibers.map((fiber) => fiber.edge));
    const onFirstChannels = services
      .flatMap((service) => service.paths)
      .flatMap(({ channel, edges: taken }) =>
        taken.filter((edge) => edges.has(edge)).map((edge) => [channel, edge]),
      )
      .sort((a, b) => a[0] - b[0] || a[1] - b[1])
      .slice(0, 100);
    assert.deepEqual(
      await column(page, "#detail", 4),
      onFirstChannels.map(([, edge]) => `${edge}`),
    );
  });
});

test("a plan under rules shows them, its worst cut, its detours and what was kept", async () => {
  const rules = "--rules planner/rules.toml";
  const network = "import planner/links.csv --channels 40 --demands";
  fiberplan(`${network} planner/demands.csv -o now.txt`);
  fiberplan(`${network} planner/demands-next-year.csv -o next.txt`);
  fiberplan(`solve now.txt ${rules} ${BUDGET} -o now.plan`);
  fiberplan(
    `solve next.txt ${rules} ${BUDGET} --keep now.txt now.plan -o next.plan --stats next.stats`,
  );
  fiberplan(`report next.txt next.plan ${rules} --stats next.stats -o next.html -o next.json`);
  const { new: bought, kept, worst_cut: cut, services } = readJson("next.json");
  const grouped = (number) => number.toLocaleString("en-US");
  await withPage("next.html", async (page) => {
    const [summary, planning] = [
      await page.textContent("#summary"),
      await page.textContent("#planning"),
    ];
    assert.ok(summary.includes(`Newly bought${grouped(bought.total)}`), summary);
    assert.ok(summary.includes(inKm(grouped(bought.distance))[0]), summary);
    assert.match(planning, /50,000 \+ 2,000 a km.*separate cables and ducts.*Rhine tunnel/);
    assert.ok(
      planning.includes(`${cut.services} services go down, none of them protected`),
      planning,
    );
    assert.ok(planning.includes(`${kept.fibers} laid fibers`), planning);
    await page.getByRole("button", { name: /^Services/ }).click();
    const shortest = services.slice(0, 100).map((service) => grouped(service.shortest_distance));
    assert.deepEqual(await column(page, "#list", 5), inKm(...shortest));
  });
});

test("the table fills its panel, and no name is cut", () =>
  withPage("named.html", async (page) => {
    const [map, list, guide] = await Promise.all(
      ["#map", "#lists", "#detail"].map((panel) => page.locator(panel).boundingBox()),
    );
    assert.ok(list.height > 0.7 * map.height && guide.height < 0.25 * map.height);
    const cutCells = (cells) => cells.filter((cell) => cell.scrollWidth > cell.clientWidth).length;
    assert.equal(await page.locator("#list td").evaluateAll(cutCells), 0);
  }));

test("a trace is plotted, with its stages", async () => {
  fiberplan("generate mesh --nodes 60 --channels 8 -o traced.txt");
  fiberplan(`solve traced.txt ${BUDGET} -o traced.plan --trace trace.csv`);
  fiberplan("report traced.txt traced.plan --bound-seconds 0 --trace trace.csv -o traced.html");
  const rows = readCsv("trace.csv");
  await withPage("traced.html", async (page) => {
    const curve = page.locator("#trace > div", { hasText: "Best cost" }).locator(".curve");
    assert.equal((await curve.getAttribute("d")).match(/[ML]/g).length, rows.length);
    const stages = await page.locator("#trace .key > span").allTextContents();
    assert.deepEqual(stages, [...new Set(rows.map(({ stage }) => stage))]);
    const columns = ["best", "fibers", "conflicts", "temperature", "acceptance"];
    const given = columns.filter((title) => rows.some((row) => row[title]));
    assert.equal(await page.locator("#trace .curve").count(), given.length);
  });
  await withPage("named.html", async (page) => assert.ok(await page.isHidden("#trace")));
});

test("the legend has the color of every path", () =>
  withPage("named.html", async (page) => {
    await page.evaluate(() => (location.hash = "#service=1"));
    await shows(page, "Service", 1);
    const colors = (swatches) => swatches.map((one) => one.style.background);
    const ofPaths = await page.locator("#detail summary .swatch").evaluateAll(colors);
    const inLegend = await page.locator("#legend .swatch").evaluateAll(colors);
    assert.equal(new Set(ofPaths).size, 3);
    assert.deepEqual(inLegend.slice(0, 3), ofPaths);
  }));

// Moving about a large network.

import assert from "node:assert/strict";
import { test } from "node:test";

import { CHOSEN, chosenRow, column, fiberplan, pixelsOf, shows, tab, withPage } from "./harness.js";

fiberplan("generate mesh --nodes 600 --services 400 --channels 8 -o large.txt");
fiberplan("solve large.txt --iterations 100 --threads 1 --quiet -o large.plan --stats large.json");
fiberplan("report large.txt large.plan --stats large.json -o large.html");
const withLarge = (use) => withPage("large.html", use);
const rows = (page) => page.locator("#list tbody tr");
const range = (page) => page.textContent("#list .pager span");

async function turnTo(page, number) {
  await page.locator("#list").getByLabel("Page", { exact: true }).fill(`${number}`);
  await page.keyboard.press("Enter");
}

async function dragMap(page, by) {
  const { x, y } = await page.locator("#map-canvas").boundingBox();
  await page.mouse.move(x + 20, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 20 + by, y + 100);
  await page.mouse.up();
}

const distance = (a, b) => Math.hypot(a.center.x - b.center.x, a.center.y - b.center.y);

test("the map never covers the chart below it", () =>
  withLarge(async (page) => {
    await rows(page).first().click();
    await page.evaluate(() => scrollTo(0, 1e6));
    const [map, chart] = await Promise.all(
      ["#map", "#convergence"].map((id) => page.locator(id).boundingBox()),
    );
    assert.ok(map.y + map.height <= chart.y);
  }));

test("+ keeps the chosen link in its place, and a click on its row returns to it", () =>
  withLarge(async (page) => {
    await rows(page).first().click();
    const framed = await pixelsOf(page, CHOSEN);
    await dragMap(page, 200);
    const moved = await pixelsOf(page, CHOSEN);
    for (let step = 0; step < 2; step++) await page.click("#zoom-in");
    const closer = await pixelsOf(page, CHOSEN);
    assert.ok(closer.count > moved.count && distance(closer, moved) < 15);
    await rows(page).first().click();
    assert.deepEqual(await pixelsOf(page, CHOSEN), framed);
  }));

test("the pager jumps, and Back returns to the list's page and the map's place", () =>
  withLarge(async (page) => {
    await rows(page).first().click();
    await dragMap(page, 120);
    await turnTo(page, 99);
    assert.match(await range(page), /–(\d+) of \1$/);
    await turnTo(page, 4);
    const place = await pixelsOf(page, CHOSEN);
    await page.locator("#detail tbody a").first().click();
    await tab(page, "Services").click();
    await page.goBack();
    await page.locator("#detail h3", { hasText: "Paths on this link" }).waitFor();
    assert.match(await range(page), /^301–400/);
    assert.equal(await tab(page, "Links").getAttribute("aria-pressed"), "true");
    assert.deepEqual(await pixelsOf(page, CHOSEN), place);
  }));

test("a link and a service are found by their numbers and by their titles", () =>
  withLarge(async (page) => {
    for (const kind of ["Link", "Service"]) {
      await page.fill("#filter", `${kind} 12`);
      assert.equal(await rows(page).count(), 1);
      await rows(page).click();
      await shows(page, kind, 12);
      await page.fill("#filter", await page.textContent("#detail h2"));
      assert.equal(await chosenRow(page).count(), 1);
      assert.ok((await rows(page).count()) < 10);
    }
  }));

test("the chosen row keeps its mark in any order", () =>
  withLarge(async (page) => {
    await rows(page).nth(3).click();
    const chosen = await chosenRow(page).textContent();
    for (const title of ["Fibers after", "Fibers after", "Length"]) {
      await page.getByRole("button", { name: title }).click();
      assert.equal(await chosenRow(page).textContent(), chosen);
      assert.match(await range(page), /^1–100/);
    }
  }));

test("a table prints whole", () =>
  withLarge(async (page) => {
    const count = Number(/of (\d+)/.exec(await range(page))[1]);
    await page.emulateMedia({ media: "print" });
    await rows(page)
      .nth(count - 1)
      .waitFor();
    const isCut = (box) => box.scrollHeight > box.clientHeight + 1;
    assert.equal(await page.locator("#list .scroller").evaluate(isCut), false);
    await page.emulateMedia({ media: "screen" });
    await rows(page).nth(100).waitFor({ state: "detached" });
    assert.equal((await column(page, "#list", 1)).length, 100);
  }));

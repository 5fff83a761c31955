// The page on a phone, and with the keyboard alone.

import assert from "node:assert/strict";
import { test } from "node:test";

import { BUDGET, PHONE, chosenRow, fiberplan, tab, withPage } from "./harness.js";

fiberplan(`plan europe/study.toml -o result ${BUDGET}`);
const EXAMPLE = "result/report.html";

/** Whether an element is on the screen, and nothing covers its start. */
function isInSight(element) {
  const { left, top, width, height } = element.getClientRects()[0];
  const [x, y] = [left + Math.min(width / 2, 20), Math.max(top, 0) + Math.min(height / 2, 8)];
  return element.contains(document.elementFromPoint(x, y));
}

async function press(page, ...keys) {
  for (const key of keys) {
    await page.keyboard.press(key);
    assert.ok(await page.locator(":focus").evaluate(isInSight), `after ${key}`);
  }
}

async function swipeUp(page, x, y) {
  const browser = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    browser.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x, y });
  for (const step of [20, 40, 60]) await touch("touchMove", { x, y: y - step });
  await touch("touchCancel");
}

const hasFocus = async (page, selector) => (await page.locator(`${selector}:focus`).count()) === 1;

test("on a phone every list fits, and a name stands with its price", () =>
  withPage(
    EXAMPLE,
    async (page) => {
      const sticksOut = (all) =>
        all.filter((one) => one.getBoundingClientRect().right > innerWidth).length;
      for (const each of await page.locator("#tabs button").all()) {
        await each.click();
        assert.equal(await page.locator("main td, main .card").evaluateAll(sticksOut), 0);
      }
      await tab(page, "To buy").click();
      const first = page.locator("#list tbody tr").first();
      await first.scrollIntoViewIfNeeded();
      for (const cell of ["a", '[data-title="Price"]']) {
        assert.ok(await first.locator(cell).evaluate(isInSight), cell);
      }
    },
    PHONE,
  ));

test("on a phone a choice brings its panel into view, and the page scrolls past the map", () =>
  withPage(
    EXAMPLE,
    async (page) => {
      await page.locator("#planning a").first().tap();
      assert.ok(await page.locator("#detail h2").evaluate(isInSight));
      await page.locator("#map-canvas").scrollIntoViewIfNeeded();
      const { x, y } = await page.locator("#map-canvas").boundingBox();
      const scrolls = async (gesture) => {
        const before = await page.evaluate(() => scrollY);
        await gesture();
        await page.waitForFunction((top) => scrollY > top, before);
      };
      await scrolls(() => swipeUp(page, x + 100, y + 250));
      await page.mouse.move(x + 100, y + 20);
      await scrolls(() => page.mouse.wheel(0, 50));
    },
    PHONE,
  ));

test("a few keys lead to a row and its panel, and Escape leads back", () =>
  withPage(EXAMPLE, async (page) => {
    await press(page, "Tab", "Tab", "Enter");
    assert.ok(await hasFocus(page, "#detail"));
    await press(page, "/", "ArrowDown", "ArrowDown", "Enter");
    assert.ok(await hasFocus(page, "#detail"));
    const title = await page.textContent("#detail h2");
    assert.ok((await chosenRow(page).textContent()).includes(title));
    await press(page, "Escape");
    assert.match(await page.textContent("#detail h2"), /^Choose/);
    assert.equal(await page.textContent(":focus"), title);
  }));

test("the focus is never lost or hidden", () =>
  withPage(EXAMPLE, async (page) => {
    await tab(page, "Failures").click();
    await press(page, "/", "Enter", "End", ...Array(25).fill("ArrowUp"), "Home", "Enter");
    await press(page, ...Array(12).fill("Tab"));
    await page.locator("#detail a").first().focus();
    await press(page, "Enter");
    await page.locator("#detail a").first().focus();
    await page.goBack();
    await page.locator("#detail:focus").waitFor();
    await page.getByRole("button", { name: "Clear the choice" }).focus();
    await press(page, "Enter");
  }));

// Runs the real binary in a temporary folder, and opens what it writes in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "fiberplan-browser-"));
cpSync(new URL("../fixtures/report", import.meta.url), folder, { recursive: true });
cpSync(new URL("../../instances/planner", import.meta.url), join(folder, "planner"), {
  recursive: true,
});

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export function fiberplan(command, exitCode = 0) {
  const run = spawnSync(process.env.FIBERPLAN, command.split(" "), { cwd: folder });
  assert.equal(run.status, exitCode, `${command}: ${run.error ?? run.stderr}`);
}

export function readJson(name) {
  return JSON.parse(readFileSync(join(folder, name), "utf8"));
}

/** Lets `use` work on a page, which must log no error and ask for no other file. */
export async function withPage(name, use) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, offline: true });
  const url = pathToFileURL(join(folder, name)).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  try {
    await page.goto(url);
    await page.locator("#detail h2").waitFor();
    await use(page);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

/** Waits until the page shows this link or service. */
export async function shows(page, kind, id) {
  await page.locator("#detail").getByText(`${kind} ${id} ·`).waitFor();
}

/** The text of each cell of a table's column. */
export function column(page, table, number) {
  return page.locator(`${table} tbody td:nth-child(${number})`).allTextContents();
}

/** Where the map has a color: how many pixels, and one from the middle of them. */
export function pixelsOf(page, color) {
  return page.locator("#map-canvas").evaluate(async (canvas, color) => {
    await new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)));
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const wanted = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
    const found = [];
    for (let at = 0; at < data.length; at += 4) {
      const near = wanted.every((value, part) => Math.abs(data[at + part] - value) < 4);
      if (near && data[at + 3] > 200) found.push(at / 4);
    }
    const middle = found[found.length >> 1];
    return { count: found.length, x: middle % canvas.width, y: Math.floor(middle / canvas.width) };
  }, color);
}

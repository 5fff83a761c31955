// Runs the real binary in a temporary folder, and opens what it writes in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "fiberplan-browser-"));
cpSync(new URL("../fixtures/report", import.meta.url), folder, { recursive: true });
for (const example of ["planner", "europe"]) {
  const source = new URL(`../../instances/${example}`, import.meta.url);
  cpSync(source, join(folder, example), { recursive: true });
}

/** The same search on any machine. */
export const BUDGET = "--iterations 2000 --threads 1 --quiet";
export const DESKTOP = { viewport: { width: 1440, height: 900 } };
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };
/** Colors of the map. */
export const [CHOSEN, FIRST_PATH, SECOND_PATH] = ["#1769c9", "#1f78e0", "#12a366"];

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

/** The rows of a table that has no cell in quotes. */
export function readCsv(name) {
  const text = readFileSync(join(folder, name), "utf8").replace(/^\ufeff/, "");
  const [titles, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(titles.map((title, at) => [title, cells[at]])));
}

/** Plans a study of these settings and tables into `name/result`, and returns its page. */
export function planStudy(name, settings, tables, exitCode = 0) {
  const files = Object.keys(tables).map((table) => `files.${table} = "${table}.csv"`);
  mkdirSync(join(folder, name));
  writeFileSync(
    join(folder, name, "study.toml"),
    ["version = 1", ...files, ...settings].join("\n"),
  );
  for (const [table, rows] of Object.entries(tables)) {
    writeFileSync(join(folder, name, `${table}.csv`), rows.join("\n"));
  }
  fiberplan(`plan ${name}/study.toml -o ${name}/result ${BUDGET}`, exitCode);
  return `${name}/result/report.html`;
}

/** Lets `use` work on a page, which must log no error and ask for no other file. */
export async function withPage(name, use, device = DESKTOP) {
  const page = await browser.newPage({ ...device, offline: true });
  const url = pathToFileURL(join(folder, name)).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  try {
    await page.goto(url);
    await page.locator("#detail h2").waitFor();
    await use(page);
  } finally {
    await page.close();
    assert.deepEqual(faults, []);
  }
}

export const tab = (page, title) => page.locator("#tabs").getByRole("button", { name: title });
export const year = (page, name) => page.locator("#year-buttons").getByRole("button", { name });
export const row = (page, hasText) => page.locator("#list tbody tr", { hasText });
export const chosenRow = (page) => page.locator('#list tr[aria-current="true"]');

/** The headline figure under that label. */
export function figure(page, label) {
  return page.locator("#summary .card", { hasText: label }).locator(".figure");
}

/** A sum as a page with cents shows it. */
export function withCents(amount) {
  return amount.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
}

/** The text of each cell of each row of a table. */
export function cells(table) {
  const texts = (rows) => rows.map((one) => [...one.cells].map((cell) => cell.textContent));
  return table.locator("tbody tr").evaluateAll(texts);
}

/** The table of the panel that follows this heading. */
export function tableUnder(page, heading) {
  return page.locator(`#detail h3:has-text("${heading}") ~ .table`).first();
}

/** Waits until the page shows this link or service. */
export async function shows(page, kind, id) {
  await page.locator("#detail").getByText(`${kind} ${id} ·`).waitFor();
}

/** The text of each cell of a table's column. */
export function column(page, table, number) {
  return page.locator(`${table} tbody td:nth-child(${number})`).allTextContents();
}

/** Where the map has a color: how many pixels, one from the middle of them, and their center. */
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
    const [x, y] = [(at) => at % canvas.width, (at) => Math.floor(at / canvas.width)];
    const mean = (axis) => found.reduce((sum, at) => sum + axis(at), 0) / found.length;
    return { count: found.length, x: x(middle), y: y(middle), center: { x: mean(x), y: mean(y) } };
  }, color);
}

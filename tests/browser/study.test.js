import assert from "node:assert/strict";
import { test } from "node:test";

import { BUDGET, CHOSEN, FIRST_PATH, SECOND_PATH, cells, chosenRow, column } from "./harness.js";
import { fiberplan, figure, pixelsOf, planStudy, readJson, row } from "./harness.js";
import { tab, tableUnder, withCents, withPage, year } from "./harness.js";

const EARLIER = "#55657a";

// One service cannot keep its limit, so the exit code is 1.
fiberplan(`plan study/study.toml -o result ${BUDGET}`, 1);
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
    assert.ok((await pixelsOf(page, FIRST_PATH)).count > 100);
    assert.ok((await pixelsOf(page, SECOND_PATH)).count > 100);
  }));

test("what to buy is listed, and leads to its cable", () =>
  withResult(async (page) => {
    await tab(page, "To buy").click();
    assert.deepEqual(await column(page, "#list", 1), ["2027", "2028"]);
    assert.deepEqual(await column(page, "#list", 2), Array(2).fill("spur: Celle – Emden"));
    assert.deepEqual(await column(page, "#list", 3), Array(2).fill("60.125\u00a0km"));
    assert.deepEqual(await column(page, "#list", 4), ["+1", "+2"]);
    assert.deepEqual(await column(page, "#list", 5), ["1,000.50", "2,001.00"]);
    await page.locator("#list tbody tr").first().click();
    await page
      .getByText("Buy 1 fiber in 2027 for 1,000.50; 2 fibers in 2028 for 2,001.00.")
      .waitFor();
    assert.equal(await page.textContent("#summary .figure"), withCents(summary.cost));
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
      summary.years.every(({ spent }) => captions.includes(withCents(spent))),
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
    assert.deepEqual(await page.locator("#detail li").allTextContents(), [
      "The cut has 1 fiber × 4 channels = 4 channels.",
      "Of those, 0 are lit and 4 are free.",
      "15 new paths must cross it, on 15 channels: 11 more than are free.",
      "Every plan adds at least 3 fibers here: 11 ÷ 4, rounded up.",
    ]);
    assert.deepEqual(await column(page, "#detail", 2), ["8", "4", "3"]);
    assert.match((await column(page, "#detail", 1))[0], /^growth/);
    assert.ok((await pixelsOf(page, CHOSEN)).count > 100);
  }));

test("each purchase of a cable is a row of its own", () =>
  withResult(async (page) => {
    await tab(page, "To buy").click();
    for (const when of ["2028", "2027"]) {
      await row(page, when).click();
      assert.match(await chosenRow(page).textContent(), new RegExp(`^${when}`));
      assert.match(await page.textContent("#detail mark"), new RegExp(`in ${when}`));
    }
  }));

test("a cable's panel, the figures and the lists follow the year, also after a reload", () =>
  withResult(async (page) => {
    await tab(page, "Cables").click();
    await row(page, "spur").click();
    const load = async () =>
      (await cells(tableUnder(page, "Services on"))).map(([name, paths]) => [
        name.split(":")[0],
        paths,
      ]);
    assert.deepEqual(await load(), [
      ["growth", "8"],
      ["first", "4"],
      ["local", "3"],
    ]);
    await year(page, "2027").click();
    await page.reload();
    await page.getByText("fibers 1 → 2 · 7 paths · 88% used · as at the end of 2027").waitFor();
    assert.deepEqual(await load(), [
      ["first", "4"],
      ["local", "3"],
    ]);
    assert.equal(await year(page, "2027").getAttribute("aria-pressed"), "true");
    assert.match(await page.textContent("#detail"), /7 circuits go down/);
    for (const [bill, services] of summary.years.map((one, at) => [one, 5 + at])) {
      await year(page, `${bill.year}`).click();
      assert.equal(
        await figure(page, `Spent in ${bill.year}`).textContent(),
        withCents(bill.spent),
      );
      assert.equal(await figure(page, `fibers in ${bill.year}`).textContent(), `${bill.fibers}`);
      assert.equal(await tab(page, "Services").textContent(), `Services ${services}`);
    }
  }));

test("a missed limit and a shared risk count from the year of their circuit", () => {
  const demands = ["id,source,target,count,protection,max_km,year", "early,Aa,Bb,1,none,,2030"];
  const tables = {
    links: ["cable,source,target,km,fibers", "K1,Aa,Bb,100,2"],
    demands: [...demands, "late,Aa,Bb,1,1+1,50,2031"],
  };
  return withPage(planStudy("later", [], tables, 1), async (page) => {
    for (const [when, count, exposed] of [
      ["2030", 0, "–"],
      ["2031", 1, "1"],
    ]) {
      await year(page, when).click();
      assert.equal((await tab(page, "Missed limits").textContent()).endsWith(" 0"), !count);
      assert.equal(await tab(page, "Shared risk").textContent(), `Shared risk ${count}`);
      assert.equal(await figure(page, "Exposed").textContent(), exposed);
      assert.equal(await page.getByText("Every limit is met").count(), 1 - count);
    }
  });
});

test("a service of several circuits is one row, and its panel leads to each", () =>
  withResult(async (page) => {
    await tab(page, "Services 7").click();
    assert.deepEqual((await cells(page.locator("#list")))[3].slice(0, 3), [
      "growth: Dessau – Emden",
      "8",
      "8",
    ]);
    await row(page, "growth").click();
    await page.locator("#detail").getByRole("link", { name: "Circuit 5" }).click();
    assert.equal(await page.textContent("#detail h2"), "growth #5: Dessau – Emden");
    assert.match(await chosenRow(page).textContent(), /^growth/);
  }));

test("every sum has one format, and no word is the contest's", () =>
  withResult(async (page) => {
    await row(page, "").first().click();
    const text = await page.locator("main").innerText();
    const sums = text.match(/(?<=(?:Cost|costs|pays|From) )[\d,.]*\d/g);
    assert.ok(sums.length > 5 && sums.every((sum) => /\.\d\d$/.test(sum)), `${sums}`);
    assert.doesNotMatch(text, /\b(edges?|nodes?|links?|rip-ups?)\b/i);
  }));

test("the prices shown are those that were used", async () => {
  const links = (price) => [
    "cable,source,target,km,price",
    "K1,Aa,Bb,10,700",
    `K2,Bb,Cc,10,${price}`,
  ];
  const demands = ["id,source,target,count", "s,Aa,Cc,3"];
  for (const [name, price, words] of [
    ["all-priced", "900", "A fiber costs 700 to 900, at its cable's own price."],
    ["one-priced", "", "A fiber costs 1,000,000, or 700 on 1 cable with an own price."],
  ]) {
    await withPage(
      planStudy(name, ["channels = 2"], { links: links(price), demands }),
      async (page) => {
        await page.getByText(words).waitFor();
        await row(page, "K1").click();
        assert.match(await page.textContent("#detail"), /a fiber costs 700/);
      },
    );
  }
});

test("anything is found by what the page calls it, however it is spelled", () => {
  const tables = {
    links: [
      "cable,source,target,km,duct",
      "K1,København,Łódź,700,Øresund",
      "K2,Łódź,San_Francisco,900,",
    ],
    demands: [
      "id,source,target,count,customer",
      "s1,København,Łódź,2,Große Bank",
      "s2,Łódź,San_Francisco,1,",
    ],
  };
  return withPage(planStudy("spelled", [], tables), async (page) => {
    for (const [query, list, ...found] of [
      ["Kobenhavn", "Sites", "København"],
      ["lodz", "Sites", "Łódź"],
      ["San Francisco", "Sites", "San_Francisco"],
      ["oresund", "Cables", "K1: København – Łódź", "in duct “Øresund”"],
      ["Duct “Øresund”", "Failures", "Duct “Øresund”"],
      ["grosse bank", "Services", "s1: København – Łódź", "customer: Große Bank"],
      ["s1 #2", "Services", "s1: København – Łódź", "s1 #2: København – Łódź"],
      ["K2: Łódź – San_Francisco", "Cables", "K2: Łódź – San_Francisco"],
      ["K2: Łódź – San_Francisco\t900 km", "Cables", "K2: Łódź – San_Francisco"],
    ]) {
      await tab(page, list).click();
      await page.fill("#filter", query);
      assert.deepEqual(await page.locator("#list tbody :is(a, small)").allTextContents(), found);
    }
  });
});

test("the answers of explain stand in a list, and in the panel of each cable", async () => {
  const links = ["cable,source,target,km,fibers,price,build_price", "near,Aa,Bb,10,1,100,"];
  planStudy("asked", ["channels = 1", "prices.edge = 0"], {
    links: [...links, "far,Aa,Bb,20,0,100,400", "only,Bb,Cc,10,1,50,"],
    demands: ["id,source,target,count", "s,Aa,Cc,2"],
  });
  const explain = "explain asked/study.toml asked/result";
  fiberplan(`${explain} -o asked/why.html ${BUDGET}`);
  await withPage("asked/why.html", async (page) => {
    await tab(page, "What if").click();
    assert.deepEqual(await cells(page.locator("#list")), [
      ["far: Aa – Bb", "were built", "550", "+400"],
      ["near: Aa – Bb", "had a fiber fewer", "550", "+400"],
      ["only: Bb – Cc", "had a fiber fewer", "–", "impossible"],
    ]);
    await row(page, "near").click();
    await page
      .getByText("With one fiber fewer here, the best plan found costs 550, which is 400")
      .waitFor();
    assert.deepEqual(await page.locator("#detail li").allTextContents(), [
      "+1 fiber on far: Aa – Bb",
      "−1 fiber on near: Aa – Bb",
    ]);
    await page.getByText("It routes 1 service differently").click();
    await page.locator("#detail details").getByRole("link", { name: "s: Aa – Cc" }).waitFor();
  });
});

test("an overfull cable misses its limit from that year, and marks the services without room", () => {
  const tables = {
    links: ["cable,source,target,km,max_fibers", "K1,Aa,Bb,100,1"],
    demands: ["id,source,target,count,year", "early,Aa,Bb,1,2030", "late,Aa,Bb,1,2031"],
  };
  return withPage(planStudy("overfull", ["channels = 1"], tables, 1), async (page) => {
    await tab(page, "Services").click();
    assert.deepEqual(await page.locator("#list .missed a").allTextContents(), ["late: Aa – Bb"]);
    await tab(page, "Cables").click();
    assert.equal(await page.locator("#list .missed").count(), 1);
    await year(page, "2030").click();
    assert.equal(await page.locator("#list .missed").count(), 0);
  });
});

import { afterAll, expect, test } from "vitest";
import { crossValidate, DLSR } from "../../src/index.js";
import { picturesOf, renderReport, renderSections } from "../../src/report/index.js";
import { launchBrowser, watchForFaults } from "../support/browser.js";
import { blobs, range } from "../support/data.js";

const HOSTILE = `<script>alert(1)</script>"'><img src=x onerror=alert(1)>&amp;${"W".repeat(150)}`;
const score = (...folds) => ({
  mean: folds.reduce((a, b) => a + b) / folds.length,
  std: Math.abs(folds[0] - folds.at(-1)) / 2,
  folds,
});

/** Every section, with the same hostile text wherever text can go. */
function fullReport(classes) {
  const { X, y: codes } = blobs({ rows: 6 * classes, classes, spread: 4 });
  const y = codes.map((code) => `${code}${HOSTILE}`);
  const featureNames = range(X.cols).map(() => HOSTILE);
  const omitted = [{ method: HOSTILE, reason: HOSTILE }];
  const results = [1, 0.6].map((top, i) => ({
    method: HOSTILE,
    description: `${HOSTILE}!`,
    score: score(top, 0.5),
    seconds: 10 ** -i,
  }));
  return {
    title: `</title>${HOSTILE}`,
    subtitle: HOSTILE,
    validation: crossValidate(new DLSR(), X, y, { folds: 2 }),
    ranking: { results, failed: omitted, skipped: omitted },
    cmc: [
      [0.5, 0.75, 1],
      [0.4, 1],
    ],
    notes: [HOSTILE],
    ...picturesOf(new DLSR().fit(X, y), X, y, { featureNames, heldOut: range(classes) }),
  };
}

const browser = await launchBrowser();
afterAll(() => browser.close());

async function open(report, options) {
  const page = await browser.newPage(options);
  const faults = watchForFaults(page, "about:");
  await page.setContent(renderReport(report));
  return { page, faults };
}

test.each([2, 12, 100])("with %i classes, hostile names stay text and the page fits a phone", async (classes) => {
  const report = fullReport(classes);
  const { page, faults } = await open(report, { viewport: { width: 340, height: 700 } });
  expect(await page.title()).toBe(report.title);
  expect(await page.locator("script, img, [onerror]").count()).toBe(0);
  expect(await page.locator(".bars span").first().textContent()).toBe(HOSTILE);
  expect(await page.locator(".tip").first().textContent()).toMatch(HOSTILE.slice(0, 55));
  expect(await page.locator("h2").count()).toBe(8);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  expect(faults).toEqual([]);
});

test("marks lie where the axis says", async () => {
  const results = [
    { method: "A", score: score(0.8, 1) },
    { method: "B", score: score(0.5, 0.7) },
  ];
  const { page } = await open({ title: "", ranking: { results } });
  const centre = async (locator) => locator.boundingBox().then(({ x, width }) => x + width / 2);
  for (const [place, tick] of ["90%", "60%"].entries()) {
    const gap =
      (await centre(page.locator(".ranking .mark").nth(place))) - (await centre(page.getByText(tick, { exact: true })));
    expect(Math.abs(gap)).toBeLessThan(1.5);
  }
});

test("of a long ranking, only methods that were dropped early are folded away", async () => {
  const results = range(20).map((place) => ({
    method: `M${place}`,
    score: score(1 - place / 50),
    droppedEarly: place > 7,
  }));
  const { page } = await open({ title: "", ranking: { results } });
  expect(await page.locator(".place:visible").count()).toBe(8);
  await page.getByText("12 more methods dropped early").click();
  expect(await page.locator(".place:visible").allTextContents()).toEqual(range(20).map((place) => String(place + 1)));
});

test("the leaders are open, and a method that was dropped stands below the rest, without a score", async () => {
  const results = range(9).map((place) => ({
    method: `M${place}`,
    score: score(1 - place / 50),
    tiedWithBest: place !== 1 && place < 5,
    droppedEarly: place === 1,
  }));
  const { page } = await open({ title: "", ranking: { results } });
  expect(await page.locator(".name b:visible").allTextContents()).toEqual(["M0", "M2", "M3", "M4"]);
  expect((await page.locator(".ranking li").last().textContent()).trim()).toBe("9 M1 dropped after 1 split");
});

test("true classes run down the confusion matrix", async () => {
  const { page } = await open({
    title: "",
    confusion: {
      classes: ["a", "b"],
      counts: [
        [5, 2],
        [0, 9],
      ],
    },
  });
  expect(await page.locator("tbody tr").first().locator("th, td").allTextContents()).toEqual(["a", "5", "2"]);
  expect(await page.locator(".caption").textContent()).toContain("2 of 16 predictions missed");
});

test("it is dark on a dark screen, but never on paper", async () => {
  const { page } = await open({ title: "A" }, { colorScheme: "dark" });
  const ink = () => page.evaluate(() => Number(getComputedStyle(document.body).color.match(/\d+/)[0]));
  expect(await ink()).toBeGreaterThan(200);
  await page.emulateMedia({ media: "print" });
  expect(await ink()).toBeLessThan(50);
});

test.each([0, 0.5, 1])("one split, equal scores of %d and flat curves give finite charts", (value) => {
  const results = ["A", "B"].map((method) => ({ method, score: score(value), seconds: 0 }));
  const text = renderSections({
    ranking: { results },
    cmc: [[value]],
    convergence: [{ method: "A", history: [value, value, value], converged: true }],
  }).replaceAll(/base64,[^"]*/g, "");
  expect(text).not.toMatch(/NaN|Infinity|undefined|±|>(−\d+|10[1-9])%</);
  expect(text).toContain("on one split, which gives no spread");
});

import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { crossValidate, LDA } from "../../src/index.js";
import { renderReport, sectionsOf } from "../../src/report/index.js";
import { launchBrowser, watchForFaults } from "../support/browser.js";
import { range } from "../support/data.js";
import { python } from "../support/python.js";
import { shifted, study } from "./support.js";

const HOSTILE = `=1+1</title></svg><script>alert(1)</script>]]>"',\u0001<img src=//example.invalid/x>&amp;${"W".repeat(80)}`;

const browser = await launchBrowser();
afterAll(() => browser.close());

async function open(classes, name: (text: string) => string, width) {
  const { X, y, ids } = study({
    rows: Math.max(5 * classes, 40),
    cols: 2 * classes + 4,
    classes,
    signal: shifted(classes > 2 ? 3.5 : 1.2, classes, 2 * classes),
  });
  const data = {
    X,
    y: y.map(name),
    ids: ids.map(name),
    featureNames: range(X.cols).map((j) => name(`gene ${"ab"[j % 2]}${(7 * j) % 100}`)),
    annotations: { [name("batch")]: y.map((_, row) => name(`run ${row % 3}`)), age: y.map((_, row) => row / 2) },
  };
  const [model, validation] = [new LDA().fit(X, data.y), crossValidate(new LDA(), X, data.y)];
  const sections = sectionsOf(data, { model, validation, command: name("subspace") });
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  const faults = watchForFaults(page, "about:");
  await page.setContent(renderReport({ title: "A study", ...sections }));
  return { page, faults, sections };
}

/** The texts of visible drawings that leave their drawing, or run into another. */
const collisions = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll(".drawing")].flatMap((svg) => {
      const frame = svg.getBoundingClientRect();
      const texts = [...svg.querySelectorAll("text")]
        .map((text) => ({ text: text.textContent, box: text.getBoundingClientRect() }))
        .filter(({ box }) => box.width > 0);
      const overlap = (a, b) =>
        Math.min(
          Math.min(a.right, b.right) - Math.max(a.left, b.left),
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top),
        );
      const isOutside = ({ left, right }) => left < frame.left - 2 || right > frame.right + 2;
      return texts
        .filter(({ box }, i) => isOutside(box) || texts.slice(0, i).some((other) => overlap(box, other.box) > 2.5))
        .map(({ text }) => text);
    }),
  );

test.each([2, 40])("with %i classes, hostile text stays text in the page and in every download", async (classes) => {
  const { page, faults } = await open(classes, (text) => `${HOSTILE}${text}`, 340);
  expect(await page.locator("script, img").count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  expect(await collisions(page)).toEqual([]);
  const files = await page
    .locator("a")
    .evaluateAll((links) => links.map((link) => [link.getAttribute("download"), link.getAttribute("href")]));
  const read = python(
    `
    import base64, csv, io, xml.etree.ElementTree as tree
    result = dict(tags=set(), cells=[], ragged=[])
    for name, address in files.tolist():
        text = base64.b64decode(address.split("base64,")[1]).decode()
        if name.endswith(".svg"):
            assert "var(" not in text
            result["tags"] |= {element.tag for element in tree.fromstring(text).iter()}
        if name.endswith(".csv"):
            rows = list(csv.reader(io.StringIO(text)))
            result["ragged"] += [name for row in rows if len(row) != len(rows[0])]
            result["cells"] += [cell for row in rows for cell in row if "alert" in cell]
    result["tags"] = list(result["tags"])`,
    { files },
  );
  expect(read.tags.length).toBeGreaterThan(5);
  for (const tag of read.tags)
    expect(tag).toMatch(/^{http:\/\/www.w3.org\/2000\/svg}(svg|title|style|g|rect|path|polyline|circle|text)$/);
  expect(read.ragged).toEqual([]);
  expect(read.cells).toContain(`'${HOSTILE}s0`);
  expect(read.cells.filter((cell) => cell.startsWith("="))).toEqual([]);
  expect(faults).toEqual([]);
});

test("the parts are in order, a click recolours the PCA, and the mistakes are listed and download", async () => {
  const { page, faults, sections } = await open(2, (text) => text, 1100);
  expect(await page.locator(".part").allTextContents()).toEqual([
    "1 The verdict",
    "2 The data",
    "3 How good it is",
    "4 Why: the features",
    "5 How it was done",
  ]);
  const legend = () => page.locator(".view:visible .legend text").allTextContents();
  expect(await legend()).toEqual(["class 0", "class 1"]);
  await page.getByRole("radio", { name: "batch" }).check();
  expect(await legend()).toEqual(["run 0", "run 1", "run 2"]);
  expect(await page.locator(".view:visible .tip").nth(4).textContent()).toBe("s4: run 1");
  expect(await collisions(page)).toEqual([]);

  const wrong = sections.predictions.samples
    .filter(({ label, predicted }) => label !== predicted)
    .map(({ name }) => name);
  const mistakes = page.locator("section", { hasText: "Misclassified samples" });
  expect(wrong.length).toBeGreaterThan(0);
  expect((await mistakes.locator("tbody th").allTextContents()).sort()).toEqual(wrong.sort());
  const [download] = await Promise.all([page.waitForEvent("download"), mistakes.getByText("CSV").click()]);
  expect(download.suggestedFilename()).toBe("predictions.csv");
  expect(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\n"),
  ).toHaveLength(41);
  expect(faults).toEqual([]);
});

test("a confusion matrix of 40 classes names each on both sides", async () => {
  const { page } = await open(40, (text) => text.replace("class ", ""), 1100);
  const texts = await page.locator("section", { hasText: "Confusion matrix" }).locator("text.small").allTextContents();
  expect(texts.map(Number).sort((a, b) => a - b)).toEqual(range(80).map((k) => k >> 1));
  expect(await collisions(page)).toEqual([]);
});

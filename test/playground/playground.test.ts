import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { buildPlayground } from "../../scripts/lib/playground.js";
import { at } from "../../scripts/lib/shell.js";
import { Random } from "../../src/core/random.js";
import {
  AutoClassifier,
  crossValidate,
  LDA,
  load,
  Pipeline,
  RidgeClassifier,
  StandardScaler,
} from "../../src/index.js";
import { launchBrowser, watchForFaults } from "../support/browser.js";
import { iris, range, wine } from "../support/data.js";
import { has } from "../support/needs.js";
import { eventually, subspaceJson } from "../support/processes.js";
import { csvOf, leaves, suffixed } from "../workflow/support.js";

const browser = await launchBrowser();
// From a sub-path, as a static host would serve it.
const folder = mkdtempSync(join(tmpdir(), "subspace-"));
const server = await buildPlayground(join(folder, "playground"));
const { port } = await server.serve({ host: "127.0.0.1", port: 0, servedir: folder });
const home = `http://127.0.0.1:${port}/playground/`;
afterAll(async () => {
  await Promise.all([browser.close(), server.dispose()]);
  rmSync(folder, { recursive: true });
});

const [IRIS, WINE] = ["iris", "wine"].map((name) => at(`test/data/${name}.csv`));

/** The test fails if the page has logged an error or asked for anything from elsewhere. */
async function open(hash = "", options = {}) {
  const page = await browser.newPage(options);
  page.setDefaultTimeout(90_000);
  const faults = watchForFaults(page, home);
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(home + hash);
  return page;
}

const [COMPARE, TRAIN] = ["Compare methods", "Train these methods"];

const shown = (page) => page.locator(".panel:visible");
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const choose = (page, what, file) => shown(page).getByLabel(`Choose ${what}`).setInputFiles(file);
/** A file's notes move the controls below them, and would spoil a click that is under way. */
const hasBeenRead = (page) => shown(page).locator(".drop").getByText("features").waitFor();
const ending = (page) => shown(page).locator(".activity [role=status]:not(:empty)").textContent();

/** Takes the name and the text of each file. */
async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}

async function download(page, name, act = () => page.getByRole("link", { name }).click()) {
  const [file] = await Promise.all([page.waitForEvent("download"), act()]);
  const path = join(folder, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

async function keepOnly(page, method, options = {}) {
  await page.getByText("Pick single methods instead").click();
  for (const name of ["LDA", "FDLSR", "SVC"]) await press(page, `Remove ${name}`);
  await page.getByText("Add a method", { exact: true }).click();
  await page.locator(`.family:has([aria-label="Add ${method}"]) summary`).click();
  await press(page, `Add ${method}`);
  await page.locator(".methods summary").click();
  for (const [name, value] of Object.entries(options))
    await page.locator(".methods").getByLabel(name, { exact: true }).fill(value);
}

/** The example does not arrive until `send`. */
async function askForSlowExample(page) {
  const held = [];
  await page.route("**/digits.csv", (route) => held.push(route));
  await press(page, "Use the example: handwritten digits");
  await eventually(() => held.length).toBe(1);
  return { send: () => held[0].fulfill({ path: at("examples/data/digits.csv") }) };
}

/** Genes in rows, of which the first eight are higher in the sick. Nothing in the sheet's header says where the labels are. */
function study(prefix, samples, seed) {
  const random = new Random(seed);
  const ids = range(samples).map((sample) => `${prefix}${101 + sample}`);
  const truth = ids.map((_, sample) => (sample % 4 < 2 ? "sick" : "well"));
  const level = (gene, sample) => 10 + random.normal() + (gene < 8 && truth[sample] === "sick" ? 4 : 0);
  const genes = range(40).map((gene) => [`g${gene}`, ...ids.map((_, sample) => level(gene, sample).toFixed(2))]);
  const described = ids.map((id, sample) => [id, truth[sample], ["north", "south"][sample % 2], `f${sample >> 1}`]);
  return { ids, truth, genes, sheet: ["tube,finding,town,family", ...described.reverse()].join("\n") };
}

const inColumns = ({ ids, genes }) => [["gene", ...ids], ...genes].join("\n");
const cellsOf = (page, name) =>
  shown(page)
    .getByRole("table", { name })
    .evaluate(({ rows }) => [...rows].map(({ cells }) => [...cells].map(({ textContent }) => textContent)));
const control = (page, name) => shown(page).getByRole("combobox", { name, exact: true });
const classSizes = (page) => () => shown(page).getByLabel("Class sizes").locator("li").allTextContents();

test("from a table with samples in columns and its sheet, by clicks, to predictions with ids and probabilities", async () => {
  const [old, fresh] = [study("S", 32, 1), study("N", 8, 2)];
  const page = await open();
  await drop(page, { "samples.csv": old.sheet, "counts.csv": inColumns(old) });
  expect(await page.getByRole("alert").textContent()).toMatch(/"finding".*"town".*Choose with “Labels”/);
  expect(await control(page, "Labels").locator("optgroup").first().locator("option").allTextContents()).toEqual([
    "tube",
    "finding",
    "town",
    "family",
  ]);
  await control(page, "Labels").selectOption({ label: "finding" });
  await control(page, "Groups").selectOption({ label: "family" });
  await page.getByText("The samples form 16 groups. In the file, the samples are the columns.").waitFor();
  expect(await classSizes(page)()).toEqual(["sick 16", "well 16"]);
  const corner = await cellsOf(page, "The first samples and features");
  expect(corner[0].slice(0, 5)).toEqual(["Id", "Label", "Group", "g0", "g1"]);
  expect(corner[3].slice(0, 4)).toEqual(["S103", "well", "f1", String(Number(old.genes[0][3]))]);

  await press(page, COMPARE);
  expect(await ending(page)).toMatch(/^Done/);
  expect(await shown(page).locator(".preview").textContent()).not.toMatch(/--[a-z]/);
  expect(readFileSync(await download(page, "Download the report"), "utf8")).toContain("counts.csv");
  // The report's radio buttons and links need no script, and must work under the page's own policy.
  const report = shown(page).locator(".subspace-report");
  expect(await report.locator(".verdict").textContent()).toMatch(/^The model is better than chance/);
  const byTown = report.getByRole("img", { name: "coloured by town" });
  expect(await byTown.isVisible()).toBe(false);
  await report.locator("label", { hasText: "town" }).click();
  expect(await byTown.isVisible()).toBe(true);
  const figure = await download(page, "", () =>
    report.locator(".view:visible").getByRole("link", { name: "SVG" }).click(),
  );
  expect(readFileSync(figure, "utf8")).toMatch(/<svg.*coloured by town/s);

  await press(page, "Apply it to new samples");
  await page.getByText("AutoClassifier: 40 features, 2 classes").waitFor();
  // The genes are in another order, and one sample is like no other.
  const genes = fresh.genes.map((row, gene) => [...row, gene % 2 ? 40 : 1]).reverse();
  await drop(page, { "new.csv": inColumns({ ids: [...fresh.ids, "stranger"], genes }) });
  await hasBeenRead(page);
  const predictions = async () => {
    await press(page, "Apply");
    expect(await ending(page)).toMatch(/^Done/);
    const text = readFileSync(await download(page, "Download the predictions"), "utf8");
    return text
      .trim()
      .split("\n")
      .map((line) => line.split(","));
  };
  const [header, ...rows] = await predictions();
  expect(header).toEqual(["row", "id", "p(sick)", "p(well)", "prediction"]);
  const onPage = await cellsOf(page, "Predictions");
  for (const [row, label] of fresh.truth.entries()) {
    const [, id, sick, well, prediction] = rows[row];
    const chance = Number({ sick, well }[label]);
    expect([id, prediction]).toEqual([fresh.ids[row], label]);
    expect(chance).toBeGreaterThan(0.8);
    expect(Number(sick) + Number(well)).toBeCloseTo(1, 9);
    expect(onPage[row + 1]).toEqual([id, label, `${(100 * chance).toFixed(1)} %`]);
  }

  await control(page, "Answer unknown").selectOption("0.01");
  const answers = (await predictions()).slice(1).map((cells) => cells.at(-1));
  expect(answers.pop()).toBe("unknown");
  expect(answers.filter((answer, row) => answer === fresh.truth[row]).length).toBeGreaterThanOrEqual(7);

  await choose(page, "a sample sheet", {
    name: "truth.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(`${fresh.sheet}\nstranger,other,north,f9`),
  });
  await eventually(classSizes(page)).toEqual(["sick 4", "well 4", "other 1"]);
});

test("a reading that fails is mended by picking from the columns that the files have", async () => {
  const page = await open();
  const { ids, truth, genes } = study("S", 8, 3);
  await drop(page, { "plain.csv": [["what", ...ids], ...genes].join("\n") });
  expect(await page.getByRole("alert").textContent()).toContain("set “Samples are in” to columns.");
  await shown(page).getByRole("radio", { name: "columns" }).check();
  await page.getByText("8 samples, 40 features, no labels.").waitFor();

  // A table without labels waits for a sheet, so the next file is taken for one.
  const sheet = (names) => ["code,arm", ...names.map((id, sample) => [id, truth[sample]])].join("\n");
  await drop(page, { "wrong.csv": sheet([..."abcdefgh"].map((letter) => `x${letter}`)) });
  await page.getByRole("alert").getByText("name their column with “Ids”").waitFor();
  expect(await control(page, "Ids").locator("option").allTextContents()).toEqual(
    expect.arrayContaining(["code", "arm", "what", "g39"]),
  );
  await press(page, COMPARE);
  expect(await ending(page)).toContain("Make the ids agree");
  await press(page, "Remove the sample sheet");
  await page.getByText("8 samples, 40 features, no labels.").waitFor();
  await drop(page, { "right.csv": sheet(ids) });
  await eventually(classSizes(page)).toEqual(["sick 4", "well 4"]);

  // Another table does not inherit the sheet or the orientation.
  await drop(page, {
    "two.csv": ["class,a,b,label", ...range(12).map((i) => ["xy"[i % 2], Math.sin(i), Math.cos(i), "pqr"[i % 3]])].join(
      "\n",
    ),
  });
  await page.getByRole("alert").getByText("two.csv").waitFor();
  await control(page, "Labels").selectOption({ label: "label" });
  await eventually(classSizes(page)).toEqual(["p 4", "q 4", "r 4"]);
});

test("from a dropped file to a model that Node loads, with the scores that Node gives", async () => {
  const page = await open();
  await drop(page, { "wine.csv": readFileSync(WINE, "utf8") });
  await page.getByText("178 samples, 13 features, 3 classes").first().waitFor();
  await page.getByText("Pick single methods instead").click();
  await page.getByLabel("Scaling").selectOption("StandardScaler");
  await page.locator(".methods summary").first().click();
  await page.getByLabel("shrinkage").fill("0.9");
  await press(page, TRAIN);
  expect(await ending(page)).toMatch(/^Done/);

  for (const method of ["FDLSR", "LDA"]) {
    const menu = page.getByRole("combobox", { name: "Model" });
    await menu.selectOption({
      index: (await menu.locator("option").allTextContents()).findIndex((text) => text.endsWith(method)),
    });
    await page.locator(`a[download="wine-${method}.safetensors"]`).waitFor();
    const figures = await page.locator(".subspace-report h2").allTextContents();
    expect(figures).toEqual(expect.arrayContaining(["Ranking", "Held-out samples", "Confusion matrix"]));
    expect(figures.includes("Convergence")).toBe(method === "FDLSR");
  }
  const expected = new Pipeline([new StandardScaler(), new LDA({ shrinkage: 0.9 })]);
  const { accuracy } = crossValidate(expected, wine.X, wine.y);
  expect(await page.locator(".headlines b").first().textContent()).toContain((100 * accuracy.mean).toFixed(1));
  const model = load(readFileSync(await download(page, "Download the model")));
  expect(model.steps[1].options.shrinkage).toBe(0.9);
  expect(model.predict(wine.X)).toEqual(expected.fit(wine.X, wine.y).predict(wine.X));
  expect(readFileSync(await download(page, "Download the report"), "utf8")).toContain("<title>LDA on wine.csv");
});

test("it draws frames while it trains, cancels, and trains again", async () => {
  const page = await open();
  const example = await askForSlowExample(page);
  await keepOnly(page, "DLSR", { maxIter: "1000000000", tol: "0" });
  await press(page, TRAIN);
  await example.send();
  const stage = shown(page).locator(".stage").last();
  await stage.filter({ hasText: "iteration" }).waitFor();
  await page.evaluate(async () => {
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
  });
  expect(await stage.textContent()).toMatch(/DLSR: 0 of 5 folds done/);
  expect(page.workers()).not.toEqual([]);
  await press(page, "Cancel");
  await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
  expect(await ending(page)).toBe("Cancelled.");

  await page.locator(".methods").getByLabel("maxIter").fill("2");
  await press(page, TRAIN);
  expect(await ending(page)).toMatch(/^Done/);
});

test("the wait for the example can be cancelled, and a file chosen meanwhile is not replaced by it", async () => {
  const page = await open();
  const example = await askForSlowExample(page);
  await keepOnly(page, "LDA");
  await press(page, TRAIN);
  await press(page, "Cancel");
  expect(await ending(page)).toBe("Cancelled.");
  await choose(page, "a data file", IRIS);
  await example.send();
  await hasBeenRead(page);
  await press(page, TRAIN);
  expect(await ending(page)).toMatch(/^Done/);
  expect(await page.locator('a[download="iris-LDA.safetensors"]').count()).toBe(1);
});

test("Apply waits for the example, and does not take the file that it replaces", async () => {
  const model = join(folder, "digits.safetensors");
  subspaceJson("fit", at("examples/data/digits.csv"), "--method", "RidgeClassifier", "-o", model);
  const page = await open("#apply");
  await choose(page, "a model", model);
  await page.getByText("RidgeClassifier: 64 features").waitFor();
  await choose(page, "a data file", IRIS);
  const example = await askForSlowExample(page);
  await press(page, "Apply");
  await example.send();
  expect(await ending(page)).toMatch(/^Done/);
  const table = readFileSync(await download(page, "Download the predictions"), "utf8");
  expect(table.trim().split("\n")).toHaveLength(1 + 1797);
});

test("by keyboard alone, at the width of a phone", async () => {
  const page = await open("", { viewport: { width: 340, height: 700 } });
  const tabTo = async (text) => {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press("Tab");
      const focused = () =>
        document.activeElement.getAttribute("aria-label") ??
        (document.activeElement.matches("nav a") ? "" : document.activeElement.textContent);
      if ((await page.evaluate(focused)).startsWith(text)) return;
    }
    throw new Error(`Tab does not reach "${text}".`);
  };
  const enter = () => page.keyboard.press("Enter");
  const choosing = page.waitForEvent("filechooser");
  await tabTo("Choose a data file");
  await enter();
  await (await choosing).setFiles(IRIS);
  await hasBeenRead(page);
  for (const text of ["Pick single methods", "Remove SVC"]) {
    await tabTo(text);
    await enter();
  }
  // The focus has moved on to "Add a method".
  await enter();
  for (const text of ["Classic", "Add RidgeClassifier", TRAIN]) {
    await tabTo(text);
    await enter();
  }
  expect(await ending(page)).toMatch(/^Done/);
  expect((await page.locator(".ranking .name b").allTextContents()).sort()).toEqual([
    "FDLSR",
    "LDA",
    "RidgeClassifier",
  ]);
  await tabTo("Download the model");
  expect(load(readFileSync(await download(page, "", enter))).score(iris.X, iris.y)).toBeGreaterThan(0.9);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});

test("AutoClassifier takes gaps, categories and hostile labels, and the command line uses its model", async () => {
  const labels = range(60).map((row) => (row % 2 ? "<img src=x onerror=alert(1)>" : "<script>"));
  // With only two colours, the column would be left out as a copy of the labels.
  const lines = labels.map(
    (label, row) => `${["blue", "red", "green", "red"][row % 4]},${row === 7 ? "" : Math.sin(row)},${label}`,
  );
  const page = await open();
  await drop(page, { "mixed.csv": ["colour,size,class", ...lines].join("\n") });
  await hasBeenRead(page);
  await page.getByText("Options of the comparison").click();
  await page.getByText("AutoClassifier", { exact: true }).click();
  await page.getByLabel("methods", { exact: true }).fill('["LDA", "SVC"]');
  await press(page, COMPARE);
  expect(await ending(page)).toMatch(/^Done/);
  expect(await page.locator("main img, main script").count()).toBe(0);
  expect(await page.locator(".confusion tbody th").allTextContents()).toEqual([labels[1], labels[0]]);
  const model = await download(page, "Download the model");
  expect(load(readFileSync(model))).toBeInstanceOf(AutoClassifier);
  // With the columns and the categories in another order.
  writeFileSync(join(folder, "new.csv"), "size,colour\n0,red\n0,blue\n");
  expect(subspaceJson("predict", model, join(folder, "new.csv")).predictions).toEqual([labels[1], labels[0]]);
});

test("a model from the command line predicts here as it does there", async () => {
  const model = join(folder, "server.safetensors");
  subspaceJson("fit", IRIS, "--method", "RidgeClassifier", "-o", model);
  const page = await open("#apply");
  await choose(page, "a model", IRIS);
  await shown(page).locator(".drop .error").waitFor();
  await choose(page, "a model", model);
  await page.getByText("RidgeClassifier: 4 features, 3 classes").waitFor();
  await choose(page, "a data file", IRIS);
  await press(page, "Apply");
  expect(await ending(page)).toMatch(/^Done/);
  const lines = readFileSync(await download(page, "Download the predictions"), "utf8")
    .trim()
    .split("\n");
  const expected = new RidgeClassifier().fit(iris.X, iris.y).predict(iris.X);
  expect(lines).toEqual(["row,prediction", ...expected.map((label, row) => `${row + 1},${label}`)]);
});

test("replicates are kept together, warned of beside the score, and predicted by id", async () => {
  const data = leaves();
  const [file, ids] = [join(folder, "leaves.csv"), data.leafOf.map(suffixed)];
  writeFileSync(file, csvOf(data, { id: ids }));
  const page = await open();
  await choose(page, "a data file", file);
  await hasBeenRead(page);
  await keepOnly(page, "LDA");
  await press(page, TRAIN);
  expect(await ending(page)).toMatch(/^Done/);
  const { accuracy, warnings } = subspaceJson("evaluate", file, "--method", "LDA");
  expect(await page.locator(".headlines b").first().textContent()).toContain((100 * accuracy.mean).toFixed(1));
  expect(await page.locator(".headlines + .warnings li").allTextContents()).toEqual([
    warnings[0].replace("--groups none", "to change that, set “Groups” to none"),
    expect.stringMatching(/^The model is no better than chance/),
  ]);

  const model = await download(page, "Download the model");
  const applying = await open("#apply");
  await choose(applying, "a model", model);
  await choose(applying, "a data file", file);
  await press(applying, "Apply");
  const table = readFileSync(await download(applying, "Download the predictions"), "utf8");
  expect(table).toMatch(/^row,id,prediction\n1,leaf1_a,north\n/);
});

test.runIf(has("addon"))("the benchmark runs here, and is set beside the command line's", async () => {
  const there = subspaceJson("bench", "--quick", "--only", "GEMM,SVD");
  const page = await open("#bench", { viewport: { width: 340, height: 700 } });
  await drop(page, { "other.json": '{ "cases": [null] }' });
  await page.getByText("This is not a result").waitFor();
  await drop(page, { "bench.json": JSON.stringify(there) });
  await page.getByText(there.hardware.runtime).waitFor();
  await press(page, "Run the benchmark");
  expect(await ending(page)).toMatch(/^Done/);

  const here = JSON.parse(readFileSync(await download(page, "Download these times"), "utf8"));
  const timesOf = ({ cases }, backend) =>
    ["GEMM", "SVD"].map((name) => cases.find((one) => one.name === name).milliseconds[backend]);
  const [browser, native] = [timesOf(here, "wasm"), timesOf(there, "native")];
  const cells = await page.getByRole("row", { name: "GEMM" }).getByRole("cell").allTextContents();
  for (const [i, time] of [browser[0], native[0]].entries()) expect(Number(cells[i]) / time).toBeCloseTo(1, 1);
  const ratio = Math.sqrt((browser[0] * browser[1]) / (native[0] * native[1]));
  expect(await page.locator(".headlines b").first().textContent()).toBe(`${ratio.toFixed(2)}×`);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});

test("a bad file, a bad option and a failed fit each say what is wrong", async () => {
  const page = await open();
  await drop(page, { "empty.csv": "" });
  expect(await page.getByRole("alert").textContent()).toMatch(/empty.csv.*it is empty/);
  await choose(page, "a data file", IRIS);
  await hasBeenRead(page);
  await keepOnly(page, "PCA", { nComponents: "-1" });
  await press(page, TRAIN);
  expect(await ending(page)).toMatch(/nComponents of PCA. It must be an integer ≥ 1/);
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.type("9");
  await press(page, TRAIN);
  expect(await ending(page)).toMatch(/at most 4/);
});

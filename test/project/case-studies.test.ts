// Runs each case study as it is written, and holds what it says to what examples/case-studies/simulate.js planted.
// SUBSPACE_WRITE_FIGURES=1 also renews the pages' figures from the run.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { launchBrowser, watchForFaults } from "../support/browser.js";
import { range } from "../support/data.js";
import { scratchFolder } from "../support/processes.js";
import { serve, writeFiles } from "../support/site.js";
import { examplesIn, shell } from "./manual.js";

const blocksOf = (study, ...languages) =>
  examplesIn(...languages).filter(({ name }) => name.startsWith(`docs/case-studies/${study}.md`));

/** Each run of lines that the page shows between its "…" must have been printed. */
function expectShown(printed, { code, name }) {
  for (const part of code.split("…\n")) expect(printed, name).toContain(part);
}

/** Gives what each block of commands printed. */
function runCommands(study) {
  const folder = scratchFolder();
  symlinkSync(at("examples"), join(folder, "examples"));
  const blocks = blocksOf(study, "sh", "js", "text");
  const printed = blocks.flatMap(({ language, code }, place) => {
    if (language !== "sh") return [];
    const { status, stdout, stderr } = shell(code, folder);
    expect(status, stderr).toBe(0);
    if (blocks[place + 1]?.language === "text") expectShown(stdout, blocks[place + 1]);
    return { stdout, stderr };
  });
  return { folder, printed, read: (name) => readFileSync(join(folder, name), "utf8") };
}

/** A file that a report offers for download. */
function downloadOf(report, name) {
  const [, content] = report.match(new RegExp(`download="${name}" href="data:[^"]*base64,([^"]*)"`));
  return Buffer.from(content, "base64").toString();
}

function figureOf(study, report, name) {
  const figure = downloadOf(report, name);
  if (process.env.SUBSPACE_WRITE_FIGURES) writeFileSync(at(`docs/case-studies/${study}.svg`), figure);
  return figure;
}

function recordsOf(csv) {
  const [header, ...rows] = csv
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

const accuracyIn = ({ stdout }) => Number(stdout.match(/^accuracy +([\d.]+) %/m)[1]);

const panelIn = ({ stdout }) =>
  [...stdout.matchAll(/^\d+ +(\S+) +(\w+) > .* (\d+) % of folds$/gm)].map(([, name, higher, share]) => ({
    name,
    higher,
    isAlwaysChosen: share === "100",
  }));

test("a gene table with a sample sheet", () => {
  const { printed, read } = runCommands("genes");
  const [, , , selected, predicted] = printed;
  const report = read("genes.html");

  expect(figureOf("genes", report, "pca-2.svg")).toContain("coloured by batch");
  const samples = recordsOf(downloadOf(report, "pca.csv"));
  const batches = new Map(recordsOf(read("patients.csv")).map(({ sample, batch }) => [sample, batch]));
  const sides = samples.map(({ sample, PC1 }) => `${batches.get(sample)} ${Math.sign(PC1)}`);
  expect(samples).toHaveLength(60);
  expect([
    ["June 1", "March -1"],
    ["June -1", "March 1"],
  ]).toContainEqual([...new Set(sides)].sort());

  const stable = panelIn(selected).filter(({ isAlwaysChosen }) => isAlwaysChosen);
  expect(stable.map(({ name, higher }) => `${name} ${higher}`).sort()).toEqual(
    range(8).map((gene) => `G0${gene + 1}00 ${gene % 2 ? "resistant" : "responder"}`),
  );
  expect(recordsOf(predicted.stdout)).toEqual(
    range(6).map((patient) => ({ id: `N0${patient + 1}`, prediction: patient % 2 ? "responder" : "resistant" })),
  );
});

test("spectra with replicates", () => {
  const { printed, read } = runCommands("spectra");
  const [, apart, together, compared, selected] = printed;
  expect(apart.stderr).not.toContain("warning");
  expect(accuracyIn(apart) - accuracyIn(together)).toBeGreaterThan(10);
  expect(accuracyIn(selected)).toBeGreaterThanOrEqual(accuracyIn(compared));

  // Two standard deviations of a planted band.
  const bandOf = (nm) => [1450, 1940].find((centre) => Math.abs(nm - centre) <= 28);
  expect(new Set(panelIn(selected).map(({ name }) => bandOf(Number(name))))).toEqual(new Set([1450, 1940]));
  const report = read("leaves.html");
  expect(figureOf("spectra", report, "spectrum.svg")).toContain("blighted");
  const leading = recordsOf(downloadOf(report, "features.csv")).slice(0, 3);
  const middles = leading.map(({ feature }) => feature.split("–").reduce((sum, end) => sum + end / 2, 0));
  expect(new Set(middles.map(bandOf))).toEqual(new Set([1450, 1940]));
});

test("embeddings in a browser", async () => {
  const { folder } = runCommands("embeddings");
  const [page, script, ...outputs] = blocksOf("embeddings", "html", "js", "text");
  writeFiles(folder, { "index.html": page.code, "main.js": script.code });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(at("."), join(folder, "node_modules/subspace-learn"));
  const [site, browser] = await Promise.all([serve(folder), launchBrowser()]);
  onTestFinished(async () => {
    await browser.close();
    site.close();
  });
  const tab = await browser.newPage();
  const faults = watchForFaults(tab, site.home);
  let printed = "";
  tab.on("console", (message) => {
    printed += `${message.text()}\n`;
  });
  await tab.goto(`${site.home}index.html`);
  // This settles when the page's module has run. It is text, since the test runner would rewrite `import`.
  await tab.evaluate('import("./main.js").then(() => {})');
  expect(faults).toEqual([]);
  for (const output of outputs) expectShown(printed, output);

  const [refused, caught] = printed
    .match(/0\.1: refused (\d+) of 120 known birds, (\d+) of 40/)
    .slice(1)
    .map(Number);
  expect(Math.abs(refused / 120 - 0.1)).toBeLessThan(0.06);
  expect(caught / 40).toBeGreaterThanOrEqual(0.8);
  const figure = figureOf("embeddings", await tab.content(), "separation.svg");
  for (const bird of ["blackbird", "chaffinch", "dunnock", "robin", "thrush", "wren"]) expect(figure).toContain(bird);
});

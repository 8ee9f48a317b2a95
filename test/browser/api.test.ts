// The library in Chromium, against the native backend here. Functions given to `evaluate` run in the page.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { AutoClassifier, crossValidate, init, load, Pipeline, StandardScaler, SVC, save } from "../../src/index.js";
import { readImage } from "../../src/node.js";
import { expectClose } from "../support/assertions.js";
import { FASTEST } from "../support/backends.js";
import { launchBrowser, pageWithLibrary, watchForFaults } from "../support/browser.js";
import { blobs, iris, range } from "../support/data.js";
import { declared, outputsOf } from "../support/examples.js";
import { folderOf, png } from "../support/images.js";
import { need } from "../support/needs.js";
import { subspaceJson } from "../support/processes.js";
import { serve } from "../support/site.js";

let page: Page;
let faults: string[];
beforeAll(async () => {
  need("chromium");
  await init({ backend: FASTEST, threads: 1 });
  const [site, browser] = await Promise.all([serve(at("dist")), launchBrowser()]);
  page = await pageWithLibrary(browser, site.home);
  faults = watchForFaults(page, site.home);
  await page.evaluate(() => lib.init());
  return () => browser.close().then(site.close);
});
afterEach(() => expect(faults.splice(0)).toEqual([]));

describe("every method", () => {
  const { X, y } = blobs();
  const queries = blobs({ seed: 2 }).X;

  function expectAlike(actual, { predict, ...numbers }, tolerance) {
    expect(actual.predict).toEqual(predict);
    for (const [name, value] of Object.entries(numbers)) expectClose(actual[name], value, tolerance);
  }

  test.each(declared)("$name fits alike, and its model crosses both ways", async ({ name, Method, create }) => {
    const native = create(X.cols).fit(X, y);
    const expected = outputsOf(native, queries);
    const given = { name, options: native.options, X: X.toArray(), y, queries: queries.toArray(), file: save(native) };
    const context = Method.declaration.multiView ? { viewWidths: native.viewWidths } : {};
    const there = await page.evaluate(
      ([{ name, options, X, y, queries, file }, context, calls]) => {
        const outputsOf = (model) => Object.fromEntries(calls.map((call) => [call, model[call](queries)]));
        const model = new lib[name](options).fit(X, y, context);
        return {
          own: outputsOf(model),
          loaded: outputsOf(lib.load(file)),
          file: lib.save(model),
          labels: model.labels,
        };
      },
      [given, context, Object.keys(expected)],
    );
    expect(there.labels).toEqual(native.labels);
    expectAlike(there.own, expected, 1e-6);
    expectAlike(there.loaded, expected, 1e-6);
    expectAlike(there.own, outputsOf(load(there.file), queries), 1e-6);
  });

  test("gives the same model in a Web Worker, bit for bit", async () => {
    const specs = declared.map(({ name, Method, create }) => [
      name,
      create(X.cols).options,
      Method.declaration.multiView,
    ]);
    const unlike = await page.evaluate(
      async ([specs, X, y]) => {
        const fits = specs.map(async ([name, options, multiView]) => {
          const context = multiView ? { viewWidths: [6, 6] } : {};
          const model = await new lib[name](options).fitAsync(X, y, context);
          return lib.save(model).join() === lib.save(model.clone().fit(X, y, context)).join() ? [] : name;
        });
        return (await Promise.all(fits)).flat();
      },
      [specs, X.toArray(), y],
    );
    expect(unlike).toEqual([]);
  });
});

describe("in Web Workers", () => {
  const options = { methods: ["LDA", "SVC"], folds: 3, repeats: 1 };
  const data = { X: iris.X.toArray(), y: iris.y, options };

  test("fits, cross-validation and AutoClassifier report progress, and agree with native", async () => {
    const there = await page.evaluate(async ({ X, y, options }) => {
      const told = { fit: [], splits: [], auto: [] };
      const fitted = await new lib.FDLSR().fitAsync(X, y, { onProgress: ({ objective }) => told.fit.push(objective) });
      const model = new lib.Pipeline([new lib.StandardScaler(), new lib.SVC()]);
      const { accuracy } = await lib.crossValidateAsync(model, X, y, { onSplit: ({ done }) => told.splits.push(done) });
      const onProgress = ({ iteration, maxIter }) => told.auto.push(iteration / maxIter);
      const auto = await new lib.AutoClassifier(options).fitAsync(X, y, { onProgress });
      return { told, history: fitted.history, accuracy, predicted: auto.predict(X) };
    }, data);
    expect(page.workers().length).toBeGreaterThan(0);
    expect(there.history.length).toBeGreaterThan(1);
    expect(there.told).toMatchObject({ fit: there.history, splits: [1, 2, 3, 4, 5] });
    expect(there.told.auto.at(-1)).toBe(1);
    const model = new Pipeline([new StandardScaler(), new SVC()]);
    expect(there.accuracy).toEqual(crossValidate(model, iris.X, iris.y).accuracy);
    expect(there.predicted).toEqual(new AutoClassifier(options).fit(iris.X, iris.y).predict(iris.X));
  });

  test("AutoClassifier makes the native choice on wide rows, with the same probabilities", async () => {
    const { X, y } = blobs({ rows: 18, features: 40, spread: 2 });
    const there = await page.evaluate(
      async ([X, y]) => {
        const model = await new lib.AutoClassifier().fitAsync(X, y);
        const { chosen, holdout } = model.comparison;
        return { chosen, tested: holdout.probabilities, probabilities: model.predictProba(X).toArray() };
      },
      [X.toArray(), y],
    );
    const here = new AutoClassifier().fit(X, y);
    expect(there.chosen).toEqual(here.comparison.chosen);
    expectClose(there.tested, here.comparison.holdout.probabilities, 1e-4);
    expectClose(there.probabilities, here.predictProba(X), 1e-4);
  });

  test.each(["fit", "validate", "auto"])("a timer on the page can abort: %s", async (kind) => {
    const outcome = await page.evaluate(
      async ([{ X, y }, kind]) => {
        const controller = new AbortController();
        const { signal } = controller;
        // The timer could not fire if the work were on this thread.
        const abortSoon = () => setTimeout(() => controller.abort());
        const endless = new lib.RobustPCA({ maxIter: 1e8, tol: 0, penaltyGrowth: 1 });
        const [auto, pipeline] = [new lib.AutoClassifier(), new lib.Pipeline([endless, new lib.LDA()])];
        const start = {
          fit: () => endless.fitAsync(X, y, { signal, onProgress: abortSoon }),
          validate: () => lib.crossValidateAsync(pipeline, X, y, { signal, onProgress: abortSoon }),
          auto: () => auto.fitAsync(X, y, { signal, onProgress: abortSoon }),
        };
        const { code } = await start[kind]().catch((error) => error);
        return [code, endless.isFitted || auto.isFitted, (await new lib.LDA().fitAsync(X, y)).score(X, y)];
      },
      [data, kind],
    );
    expect(outcome).toEqual(["ABORTED", false, 0.98]);
  });
});

describe("a model from the command line", () => {
  test("predicts a raw File as the command line does: columns reordered, with text and gaps", async () => {
    const colours = ["red", "green", "blue"];
    const rows = range(30).map((i) => `${(i % 3) * 2 + Math.sin(i)},${colours[i % 3]},${i % 7},kind ${i % 3}`);
    const fresh = "depth,colour,width\n1,blue,4.2\n2,green,\n,red,-0.3\n6,blue,3.6\n";
    const folder = folderOf({ "old.csv": `width,colour,depth,kind\n${rows.join("\n")}\n`, "new.csv": fresh });
    const [old, model, path] = ["old.csv", "m.model", "new.csv"].map((name) => join(folder, name));
    subspaceJson("fit", old, "--method", "RidgeClassifier", "-o", model);
    const there = await page.evaluate(
      async ([bytes, text]) => {
        const saved = lib.loadWithNotes(bytes);
        const { X } = await lib.openDataset(new File([text], "new.csv"), { for: saved });
        const { message } = await lib.openDataset(new File([], "void.csv")).catch((error) => error);
        return { predictions: saved.model.predict(X), message };
      },
      [new Uint8Array(readFileSync(model)), fresh],
    );
    expect(there).toEqual({ predictions: ["kind 2", "kind 1", "kind 0", "kind 2"], message: "void.csv: it is empty." });
    expect(subspaceJson("predict", model, path).predictions).toEqual(there.predictions);
  });

  test("predicts a picture that the browser decoded, from the row that Node reads", async () => {
    const picture = (slope, shift, [height, width] = [12, 10]) => {
      const pixel = (y, x) => [5 * (slope ? y : x) + shift, 3 * x + 2 * shift, (x * y) % 40];
      return png({
        height,
        width,
        colorType: 2,
        lines: range(height).map((y) => range(width).flatMap((x) => pixel(y, x))),
      });
    };
    const training = range(8).map((i) => [`all/${i % 2 ? "down" : "across"}/${i}.png`, picture(i % 2, i)]);
    const fresh = picture(1, 3, [23, 17]);
    const folder = folderOf({ ...Object.fromEntries(training), "new.png": fresh });
    const [all, model, path] = ["all", "m.model", "new.png"].map((name) => join(folder, name));
    subspaceJson("fit", all, "--method", "LDA", "--size", "6x5", "--color", "grey", "-o", model);
    const there = await page.evaluate(
      async ([bytes, file]) => {
        const bitmap = await createImageBitmap(new Blob([file]), { colorSpaceConversion: "none" });
        const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
        context.drawImage(bitmap, 0, 0);
        const image = context.getImageData(0, 0, bitmap.width, bitmap.height);
        const saved = lib.loadWithNotes(bytes);
        const { X } = lib.fromImageData(image, { for: saved });
        return { row: X.data, whole: lib.fromImageData(image).X.data, predictions: saved.model.predict(X) };
      },
      [new Uint8Array(readFileSync(model)), new Uint8Array(fresh)],
    );
    expect(there).toEqual({
      row: (await readImage(path, { size: [6, 5], color: "grey" })).pixels,
      whole: (await readImage(path)).pixels,
      predictions: ["down"],
    });
  });
});

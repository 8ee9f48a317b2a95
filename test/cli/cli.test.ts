import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { python as interpreter } from "../../scripts/lib/system.js";
import { LDA, methods, PCA, Pipeline, StandardScaler, TransferSubspace, XQDA } from "../../src/index.js";
import { readDataset, writeModel } from "../../src/node.js";
import { expectClose } from "../support/assertions.js";
import { BACKENDS } from "../support/backends.js";
import { blobs, iris, range, standardized, subset, wine, withNearestNeighbor } from "../support/data.js";
import { declared } from "../support/examples.js";
import { need } from "../support/needs.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";
import { python } from "../support/python.js";
import { hasShared, sharedPath } from "../support/shared-data.js";

const [IRIS, WINE] = [at("test/data/iris.csv"), at("test/data/wine.csv")];
const lines = (path) => readFileSync(path, "utf8").trimEnd().split("\n");

function scratchFile(name, text = undefined) {
  const path = join(scratchFolder(), name);
  if (text !== undefined) writeFileSync(path, text);
  return path;
}

describe("evaluate", () => {
  test.skipIf(!hasShared).each(BACKENDS)("FDLSR scores 98.1 %% on the ORL faces on %s", (backend) => {
    const flags = ["--method", "FDLSR", "--splits", sharedPath("data/splits/ORL.json"), "--backend", backend];
    const result = subspaceJson("evaluate", sharedPath("data/ORL.mat"), ...flags);
    expect(result).toMatchObject({ method: "FDLSR", backend, rows: 400, features: 1024, classes: 40 });
    expect(result.accuracy.mean).toBeCloseTo(0.981, 3);
  });

  test("scaling, options and a classifier give scikit-learn's score, from a splits file or a test file", () => {
    const train = range(178).filter((row) => row % 3 === 0);
    const expected = python(
      `
      from sklearn import decomposition, neighbors, pipeline, preprocessing
      model = pipeline.make_pipeline(preprocessing.StandardScaler(), decomposition.PCA(2), neighbors.KNeighborsClassifier(3))
      result = model.fit(X[train], y[train]).score(np.delete(X, train, 0), np.delete(y, train))`,
      { X: wine.X, y: wine.y, train },
    );
    const model =
      "-m pca --scale standard --set nComponents=2 --classifier KNeighborsClassifier --set classifier.nNeighbors=3";
    const score = (...args) => subspaceJson("evaluate", ...args, ...model.split(" ")).accuracy;
    const scores = { mean: expected, std: 0, folds: [expected] };
    expect(score(WINE, "--splits", scratchFile("splits.json", JSON.stringify({ train: [train] })))).toEqual(scores);

    const [header, ...rows] = lines(WINE);
    const part = (training) => [header, ...rows.filter((_, row) => train.includes(row) === training)].join("\n");
    expect(score(scratchFile("a.csv", part(true)), "--test", scratchFile("b.csv", part(false)))).toEqual(scores);
  });

  const scorable = declared.filter(({ roles }) => roles.includes("transformer") || roles.includes("classifier"));
  test.each(scorable)("$name gives the library's score", ({ name, roles, create, Method }) => {
    const [{ X, y }, train] = [blobs(), range(24)];
    const data = scratchFile(
      "blobs.csv",
      X.toArray()
        .map((row, i) => [...row, `class ${y[i]}`])
        .join("\n"),
    );
    const model = create(X.cols);
    const settings = Object.entries(model.options).flatMap(([option, value]) => [
      "--set",
      `${option}=${JSON.stringify(value)}`,
    ]);
    const views = Method.declaration.multiView ? ["--view", "1-6", "--view", "7-12"] : [];
    const splits = scratchFile("splits.json", JSON.stringify({ train: [train] }));
    const { accuracy } = subspaceJson("evaluate", data, "-m", name, "--splits", splits, ...settings, ...views);
    const scored = roles.includes("classifier") ? model : withNearestNeighbor(model);
    const [seen, unseen] = [train, range(36).slice(24)].map((rows) => subset({ X, y }, rows));
    expect(accuracy.mean).toBe(scored.fit(seen.X, seen.y).score(unseen.X, unseen.y));
  });

  test("a splits file may be UTF-16, and must be for this many rows", () => {
    const evaluate = (rows) => {
      const text = Buffer.from(`\ufeff${JSON.stringify({ rows, train: [range(75).map((i) => 2 * i)] })}`, "utf16le");
      return subspace(
        "evaluate",
        IRIS,
        "-m",
        "KNeighborsClassifier",
        "--set",
        "nNeighbors=1",
        "--splits",
        scratchFile("s.json", text),
      );
    };
    // scikit-learn's 1-NN gets 72 of the 75 odd rows right.
    expect(evaluate(150).stdout).toMatch(/accuracy +96\.0 %/);
    expect(evaluate(151).stderr).toMatch(/counts to 151, but there are 150 rows/);
  });

  test("--domains and --target reach the method", () => {
    const model = scratchFile("model");
    const domains = range(150).map((row) => ["left", "right"][row % 2]);
    subspaceJson(
      "fit",
      IRIS,
      "-m",
      "XQDA",
      "--domains",
      scratchFile("d.txt", `${domains.join("\r\n")}\r\n`),
      "-o",
      model,
    );
    expectClose(
      subspaceJson("transform", model, IRIS).transformed,
      new XQDA().fitTransform(iris.X, iris.y, { domains }),
    );
    const target = scratchFile("t.csv", lines(IRIS).slice(0, 61).join("\n"));
    subspaceJson("fit", IRIS, "-m", "TransferSubspace", "--scale", "standard", "--target", target, "-o", model);
    const { X } = standardized(iris);
    const expected = new TransferSubspace().fitTransform(X, iris.y, { target: X.selectRows(range(60)) });
    expectClose(subspaceJson("transform", model, IRIS).transformed, expected, 1e-8);
  });

  test("a metric without an output is sent to rank", () => {
    expect(subspace("evaluate", IRIS, "-m", "SCSP")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/subspace rank/),
    });
  });

  test("random splits follow their flags and the seed", () => {
    const folds = (flags) => subspaceJson("evaluate", IRIS, "-m", "LDA", ...flags.split(" ")).accuracy.folds;
    expect(folds("--folds 3")).toHaveLength(3);
    const drawn = folds("--train-per-class 5 --repeats 4 --seed 1");
    expect(drawn).toHaveLength(4);
    expect(folds("--train-per-class 5 --repeats 4 --seed 2")).not.toEqual(drawn);
  });

  test("long work shows a bar on a terminal, and none in a pipe", () => {
    const args = [
      "evaluate",
      at("examples/data/digits.csv"),
      "-m",
      "FDLSR",
      "--set",
      "maxIter=3000",
      "--set",
      "tol=0",
      "--folds",
      "2",
    ];
    need("python");
    const onTerminal = "import pty, sys; pty.spawn(sys.argv[1:])";
    const { stdout } = spawnSync(interpreter, [
      "-c",
      onTerminal,
      process.execPath,
      at("dist/bundled/subspace.js"),
      ...args,
      "--backend",
      "wasm",
    ]);
    expect(String(stdout)).toMatch(/FDLSR [█░]+ \d+ %/);
    const piped = subspace(...args);
    expect(piped.stdout).toMatch(/accuracy +9\d\.\d %/);
    expect(piped.stderr).not.toMatch(/[█░]/);
  });
});

describe("fit, predict and transform", () => {
  test("give what the library gives, with or without the label column", () => {
    const model = scratchFile("model");
    expect(subspaceJson("fit", IRIS, "-m", "LDA", "--scale", "standard", "-o", model)).toMatchObject({
      rows: 150,
      classes: 3,
    });
    const expected = new Pipeline([new StandardScaler(), new LDA()]).fit(iris.X, iris.y);
    const predictions = expected.predict(iris.X);
    const reordered = lines(IRIS).map((line) => line.split(",").slice(0, 4).reverse().join(","));
    expect(subspaceJson("predict", model, scratchFile("new.csv", reordered.join("\n")))).toEqual({
      predictions,
      ids: predictions.map((_, row) => `${row + 1}`),
      warnings: [],
    });
    expect(subspace("predict", model, IRIS)).toMatchObject({
      stdout: `${predictions.join("\n")}\n`,
      stderr: expect.stringMatching(/98\.0 % agree/),
    });
    expectClose(subspaceJson("transform", model, IRIS).transformed, expected.transform(iris.X));
  });

  test("a transformer predicts by 1-NN, and its output is a data file again", async () => {
    const [model, output] = [scratchFile("model"), scratchFile("out.csv")];
    subspaceJson("fit", WINE, "-m", "PCA", "--set", "nComponents=3", "-o", model);
    expect(subspaceJson("predict", model, WINE).predictions).toEqual(wine.y);
    expect(subspace("transform", model, WINE, "-o", output).status).toBe(0);
    const { X, y } = await readDataset(output);
    expectClose(X, new PCA({ nComponents: 3 }).fitTransform(wine.X));
    expect(y).toEqual(wine.y);
  });

  test("an unsupervised method needs no labels, and then cannot predict", () => {
    const model = scratchFile("model");
    expect(subspaceJson("fit", WINE, "-m", "PCA", "--no-label", "-o", model).features).toBe(14);
    expect(subspace("predict", model, WINE)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/PCA, which has no predict/),
    });
  });

  test("a model saved by the library works too", async () => {
    const [path, model] = [scratchFile("model"), new LDA().fit(wine.X, wine.y)];
    await writeModel(path, model);
    expect(subspaceJson("predict", path, WINE).predictions).toEqual(model.predict(wine.X));
  });

  test("the output never replaces the data", () => {
    const data = scratchFile("iris.csv");
    copyFileSync(IRIS, data);
    expect(subspace("fit", data, "-m", "LDA", "-o", data)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/overwrite/),
    });
    expect(lines(data)).toEqual(lines(IRIS));
  });
});

test("methods lists every declaration, and describes one", () => {
  expect(subspaceJson("methods").methods.map(({ name }) => name)).toEqual(methods.map(({ name }) => name));
  expect(subspace("methods", "fdlsr").stdout).toMatch(/ridgePenalty \(default 0.01; a number ≥ 0, or "auto"\)/);
});

test.each([
  [[], 2, /Usage/],
  [["evalute"], 2, /Did you mean evaluate/],
  [["evaluate", IRIS], 2, /--method/],
  [["evaluate", IRIS, "-m", "FDLRS"], 2, /Did you mean "FDLSR"/],
  [["evaluate", IRIS, "-m", "FDLSR", "--set", "ridgePenalty=-1"], 2, /ridgePenalty .* ≥ 0, or "auto", not -1/],
  [["evaluate", IRIS, "-m", "FDLSR", "--set", "ridgePenalty"], 2, /option=value/],
  [["evaluate", IRIS, "-m", "LDA", "--folds", "3", "--train-per-class", "3"], 2, /cannot be used with/],
  [["evaluate", IRIS, "-m", "LDA", "--repeats", "3", "--test", IRIS], 2, /--test cannot be used with/],
  [["evaluate", IRIS, "-m", "LDA", "--classifier", "PCA"], 2, /not a classifier/],
  [["evaluate", IRIS, "-m", "LDA", "--memory-limit", "1kB"], 1, /limit is 1 kB/],
  [["evaluate", IRIS, "-m", "LDA", "--splits", IRIS], 1, /iris.csv: it must be .* JSON/],
  [["evaluate", "missing.csv", "-m", "LDA"], 1, /missing.csv: there is no such file/],
  [["predict", IRIS, IRIS], 1, /not a model file/],
])("%j exits with %i and names the cause", (args, status, message) => {
  const result = subspace(...args);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/\n +at /);
});

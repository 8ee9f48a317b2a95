import { describe, expect, test } from "vitest";
import { Random } from "../../../src/core/random.js";
import {
  AutoClassifier,
  Imputer,
  init,
  load,
  Matrix,
  methods,
  Pipeline,
  PLSDA,
  permutationTest,
  save,
} from "../../../src/index.js";
import { checksumOf } from "../../../src/io/model/format.js";
import { decodeArchive, encodeArchive } from "../../../src/io/model/safetensors.js";
import { FAMILIES } from "../../../src/methods/auto/families.js";
import { holdoutSplits } from "../../../src/methods/auto/partition.js";
import { vote, voteProbabilities } from "../../../src/methods/auto/vote.js";
import { guessImageShape } from "../../../src/methods/image/image-shape.js";
import { findMethod } from "../../../src/methods/registry.js";
import { expectClose, expectError } from "../../support/assertions.js";
import {
  alternate,
  benchmarkSet,
  blobs,
  digits,
  firstSplit,
  mapValues,
  randomMatrix,
  range,
  subset,
  wine,
} from "../../support/data.js";
import { hasShared } from "../../support/shared-data.js";

const FEW = { methods: ["LDA", "SVC", "KNeighborsClassifier", "RidgeClassifier"] };
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** Two rings, which no linear method can tell apart. */
function rings(rows, seed) {
  const y = range(rows).map((row) => row % 2);
  const directions = randomMatrix(rows, 2, seed).toArray();
  return {
    X: directions.map((point, row) =>
      point.map((value) => (value / Math.hypot(...point)) * (1 + y[row]) + 0.05 * value),
    ),
    y,
  };
}

test("knows every method that learns from labels and can classify", () => {
  const able = methods.filter(
    ({ declaration: { supervised, roles } }) => supervised && roles.some((role) => role !== "metric"),
  );
  expect(able.filter((Method) => !FAMILIES.some((family) => family.Method === Method))).toEqual([AutoClassifier]);
});

test("finds that columns of unlike units need scaling", () => {
  const { train, test } = alternate(wine);
  const model = new AutoClassifier({ methods: ["svc"] }).fit(train.X, train.y);
  expect(model.comparison.chosen).toEqual([expect.stringMatching(/^StandardScaler → SVC/)]);
  expect(model.score(test.X, test.y)).toBeGreaterThan(0.95);
});

test("takes a kernel where the boundary is curved, and drops the linear methods early", () => {
  const { X, y } = rings(200, 1);
  const model = new AutoClassifier().fit(X, y);
  const { results, skipped, failed, splits } = model.comparison;
  expect(model.score(...Object.values(rings(200, 2)))).toBeGreaterThan(0.98);
  expect(results.find(({ method }) => method === "LDA")).toMatchObject({ droppedEarly: true, tiedWithBest: false });
  expect(results[0].accuracy.folds).toHaveLength(splits);
  const means = results.map(({ score }) => score.mean);
  expect(means).toEqual(means.toSorted((a, b) => b - a));
  expect(skipped).toContainEqual({ method: "SRC", reason: "It needs many features, and there are 2." });
  expect(results.length + skipped.length + failed.length).toBe(FAMILIES.length);
});

test("says when the leaders cannot be told apart", () => {
  const { X, y } = blobs();
  expect(new AutoClassifier(FEW).fit(X, y).comparison.results.map(({ tiedWithBest }) => tiedWithBest)).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

test("with shuffled labels, its figure is at chance, though the scores that chose are above it", () => {
  const { X, y } = subset(
    digits,
    range(1797)
      .filter((row) => digits.y[row] < 2)
      .slice(0, 60),
  );
  const runs = range(5).map((seed) => new AutoClassifier({ seed }).fit(X, new Random(seed).shuffled(y)));
  // 300 held-out rows in all, so the standard error is about 0.035.
  expect(Math.abs(mean(runs.map(({ comparison }) => comparison.holdout.accuracy)) - 0.5)).toBeLessThan(0.08);
  expect(mean(runs.map(({ comparison }) => comparison.results[0].accuracy.mean))).toBeGreaterThan(0.55);
  expect(runs.filter(({ warnings }) => /no better than chance/.test(warnings.join())).length).toBeGreaterThan(3);
});

/** The probabilities for some rows of a model whose whole choice was made without them. */
function blindTo(rows, options, data) {
  const kept = range(data.y.length).filter((row) => !rows.includes(row));
  const blind = new AutoClassifier({ ...options, holdout: 0 }).fit(...Object.values(subset(data, kept)));
  expect(blind.comparison.holdout).toBeNull();
  return blind.predictProba(data.X.selectRows(rows));
}

test.each([
  ["narrow", blobs({ rows: 45, spread: 3 })],
  ["wide", blobs({ rows: 30, features: 200, spread: 9 })],
])("tests each of a few %s rows once, with a model whose whole choice never saw it", (_, data) => {
  const model = new AutoClassifier().fit(data.X, data.y);
  const { holdout } = model.comparison;
  expect([holdout.rows, holdout.folds]).toEqual([range(data.y.length), 5]);
  const [{ test }] = holdoutSplits(data, model.options);
  expectClose(Matrix.from(test.map((row) => holdout.probabilities[row])), blindTo(test, {}, data), 1e-6);
});

test("of many rows, holds out one share", () => {
  const data = blobs({ rows: 320, features: 4, spread: 2 });
  const { holdout } = new AutoClassifier(FEW).fit(data.X, data.y).comparison;
  expect([holdout.rows.length, holdout.folds]).toEqual([64, 1]);
  expectClose(Matrix.from(holdout.probabilities), blindTo(holdout.rows, FEW, data), 1e-9);
});

describe("is not fooled by noise", () => {
  const noise = { X: randomMatrix(24, 300, 5), y: range(24).map((row) => row % 2) };
  const tripled = subset(noise, [...range(24), ...range(24), ...range(24)]);

  test("in which every row comes three times", () => {
    const model = new AutoClassifier().fit(tripled.X, tripled.y);
    expect(model.warnings.join()).toMatch(/Some rows are identical.*kept together/);
    expect(model.comparison.holdout.interval[0]).toBeLessThan(0.5);
  });

  test("in groups of near copies", () => {
    const jitter = randomMatrix(72, 300, 6).data;
    const X = mapValues(tripled.X, (value, i) => value + 0.1 * jitter[i]);
    const { holdout } = new AutoClassifier().fit(X, tripled.y, { groups: range(72).map((row) => row % 24) }).comparison;
    expect(holdout.interval[0]).toBeLessThan(0.5);
    // Wilson's interval on 24 units is about 0.37 wide, and on 72 about 0.22.
    expect(holdout.interval[1] - holdout.interval[0]).toBeGreaterThan(0.35);
  });

  test("behind a step that has learnt the labels", () => {
    const model = new AutoClassifier(FEW);
    new Pipeline([new PLSDA(), model]).fit(noise.X, noise.y);
    expect(model.comparison.results[0].accuracy.mean).toBe(1);
    expect(model.comparison.holdout.interval[0]).toBeLessThan(0.5);
    expect(model.warnings.join()).toMatch(/earlier step of the Pipeline learnt from all the labels/);
  });

  test("with classes of 40 and 2", () => {
    const model = new AutoClassifier().fit(
      randomMatrix(42, 100),
      range(42).map((row) => Number(row < 2)),
    );
    expect(model.comparison.holdout).toMatchObject({ baseline: 40 / 42, betterThanChance: false });
    expect(model.warnings.join()).toMatch(/classes are very unequal/);
  });

  test("and is seldom sure of new noise", () => {
    const sure = range(6).flatMap((seed) => {
      const model = new AutoClassifier({ holdout: 0 }).fit(randomMatrix(24, 300, 10 + seed), noise.y);
      return [...model.predictProba(randomMatrix(100, 300, 20 + seed)).data].filter((p) => p > 0.9);
    });
    expect(sure.length).toBeLessThanOrEqual(0.05 * 600);
  });
});

test("says that three groups are too few to prove even a perfect score", () => {
  const { X, y } = blobs({ classes: 2 });
  const model = new AutoClassifier(FEW).fit(X, y, { groups: y.map((_, row) => row % 3) });
  expect(model.comparison.holdout).toMatchObject({ accuracy: 1, folds: 3, betterThanChance: false });
  expect(model.warnings.join()).toMatch(/too few independent samples or groups to rule out luck/);
});

test("gives the same permutation test as a fresh choice for each shuffle", () => {
  const { X, y } = blobs({ rows: 20, classes: 2, features: 60, spread: 6 });
  const model = new AutoClassifier({ methods: ["KernelRidgeBlend", "LDA"], holdout: 0 });
  const options = { permutations: 3, folds: 2 };
  // A step in front takes the shortcut away, and with no value missing this one changes nothing.
  const plain = permutationTest(new Pipeline([new Imputer(), model]), X, y, options);
  expect(permutationTest(model, X, y, options).permutedScores).toEqual(plain.permutedScores);
});

test("lists a method that fails with its reason, and goes on", async () => {
  const { X, y } = blobs({ rows: 300, features: 3, spread: 0.2 });
  const { memoryLimit } = await init();
  await init({ memoryLimit: 400_000 });
  try {
    const { results, failed } = new AutoClassifier({ methods: ["LDA", "KernelDA"] }).fit(X, y).comparison;
    expect(results.map(({ method }) => method)).toEqual(["LDA"]);
    expect(failed).toEqual([{ method: "KernelDA", reason: expect.stringContaining("the limit is 400 kB") }]);
    expectError(() => new AutoClassifier({ methods: ["KernelDA"] }).fit(X, y), "MEMORY_LIMIT", /Every method failed/);
  } finally {
    await init({ memoryLimit });
  }
});

test("with no time at all, it still gives a model, and says what it left out", () => {
  const model = new AutoClassifier({ ...FEW, timeLimit: 1e-9 }).fit(wine.X, wine.y);
  expect(model.comparison).toMatchObject({ chosen: ["StandardScaler → LDA"], splits: 1, candidates: 1, failed: [] });
  expect(model.comparison.skipped).toContainEqual({ method: "SVC", reason: "There was no time for it." });
  expect(model.score(wine.X, wine.y)).toBeGreaterThan(0.95);
});

test("ranks by the score that is asked for, and then finds a rare class", () => {
  const { X, y } = blobs({ rows: 200, classes: 8, features: 3, spread: 1.5 });
  const rare = y.map((label) => Number(label === 0));
  const [plain, balanced] = ["accuracy", "balancedAccuracy"].map(
    (scoring) => new AutoClassifier({ ...FEW, scoring }).fit(X, rare).comparison,
  );
  expect(plain.results[0].score).toEqual(plain.results[0].accuracy);
  expect(balanced.results[0].accuracy.mean).toBeLessThan(plain.results[0].accuracy.mean);
  expect(balanced.holdout.perClass[1].sensitivity).toBeGreaterThan(plain.holdout.perClass[1].sensitivity + 0.2);
});

test("fills gaps and encodes categories inside its members, if asked", () => {
  // The class is whether the code is 1, which lies between the others.
  const X = range(60).map((row) => [row % 3, row % 7 === 0 ? Number.NaN : Math.sin(row)]);
  const y = X.map(([code]) => Number(code === 1));
  expectError(() => new AutoClassifier().fit(X, y), "INVALID_INPUT", /NaN at row 0, column 1/);
  const model = load(
    save(new AutoClassifier({ methods: ["RidgeClassifier"], impute: true, categorical: [0] }).fit(X, y)),
  );
  expect(model.members[0].steps.slice(0, 2).map(({ name }) => name)).toEqual(["Imputer", "OneHotEncoder"]);
  expect(model.score(X, y)).toBe(1);
});

test("averages its members, each of which can be saved by itself", () => {
  const [{ X, y }, queries] = [blobs({ spread: 3 }), randomMatrix(50, 12)];
  const model = new AutoClassifier({ methods: ["LDA", "RidgeClassifier", "FDLSR"], holdout: 0 }).fit(X, y);
  const { weights, chosen } = model.comparison;
  expect(weights.length).toBeGreaterThan(1);
  expect([chosen.length, model.members.length]).toEqual([weights.length, weights.length]);
  expect(mean(weights) * weights.length).toBeCloseTo(1, 12);
  const votes = model.members.map((member) => load(save(member)).predict(queries));
  const agreed = range(50).filter((row) => votes.every((labels) => labels[row] === votes[0][row]));
  expect(agreed.length).toBeGreaterThan(20);
  expect(model.predict(queries.selectRows(agreed))).toEqual(agreed.map((row) => votes[0][row]));
  expect(model.clone({ maxVoters: 1 }).fit(X, y).members).toHaveLength(1);
});

test("on wide rows, skips no method that can take the span, and saves the rows once", () => {
  const { X, y } = blobs({ rows: 24, classes: 2, features: 6000, spread: 12 });
  const model = new AutoClassifier({ holdout: 0 }).fit(X, y);
  const slow = model.comparison.skipped.filter(({ reason }) => /would be slow/.test(reason));
  expect(slow.filter(({ method }) => !findMethod(method).declaration.readsColumns)).toEqual([]);
  expect(model.members.length).toBeGreaterThan(1);
  const file = save(model);
  expect(file.length).toBeLessThan(1.2 * X.data.byteLength);
  expect(load(file).predictProba(X)).toEqual(model.predictProba(X));
  expect(save(load(file))).toEqual(file);
});

test("an older model's vote gives a tie to the better member, and its winner the model's accuracy", () => {
  const votes = [
    ["a", "a", "a"],
    ["b", "b", "b"],
    ["b", "c", "a"],
  ];
  expect(vote(votes)).toEqual(["b", "a", "a"]);
  expectClose(voteProbabilities(votes, ["a", "b", "c"], 0.7)[0], [0.2, 0.7, 0.1], 1e-12);
});

test("refuses a model file whose members are damaged", () => {
  const { X, y } = blobs();
  const file = save(new AutoClassifier(FEW).fit(X, y));
  for (const [key, value] of [
    ["members", "[0]"],
    ["members", "[9]"],
    ["findings", "{}"],
    ["findings", JSON.stringify({ ...load(file).comparison, weights: [], sharpness: [] })],
    ["members.0.0.class", "AutoClassifier"],
    ["labels", "[0,1,5]"],
  ]) {
    const archive = decodeArchive(file);
    archive.metadata.set(key, value).set("checksum", checksumOf(archive));
    expectError(() => load(encodeArchive(archive)), "INVALID_MODEL_FILE", /member|no method/);
  }
});

test("names the cause of what it cannot do", () => {
  expectError(() => new AutoClassifier({ methods: ["FDSLR"] }), "INVALID_OPTION", /Did you mean "FDLSR"/);
  expectError(() => new AutoClassifier().fit([[0], [1]], [0, 1]), "DEGENERATE_DATA", /only one row/);
  const X = randomMatrix(31, 5);
  const lone = range(31).map((row) => (row === 0 ? "rare" : "usual"));
  expectError(() => new AutoClassifier().fit(X, lone), "DEGENERATE_DATA", /"rare" has only one row/);
  expectError(() => new AutoClassifier().fit(X, X.selectColumns([0]).data), "DEGENERATE_DATA", /look continuous/);
  expectError(() => new AutoClassifier({ imageShape: [5, 5] }).fit(wine.X, wine.y), "SHAPE_MISMATCH", /needs 25/);
});

describe("images", () => {
  test("are told from noise and from spectra, with their shape", () => {
    const noise = randomMatrix(20, 12 * 20);
    const waves = mapValues(
      noise,
      (value, i) => 0.05 * value + Math.sin(Math.floor(i / 240) + (i % 20) / 2) + Math.cos(Math.floor(i / 20) / 4),
    );
    const spectra = new Matrix(
      20,
      240,
      noise.data.map((_, i) => Math.sin(i / 40)),
    );
    expect([waves, noise, spectra].map((X) => guessImageShape(X))).toEqual([[12, 20], null, null]);
  });

  test.skipIf(!hasShared)("of ORL faces are classified about as well as in the papers", () => {
    const { train, test } = firstSplit(benchmarkSet("ORL"));
    expect(guessImageShape(train.X)).toEqual([32, 32]);
    expect(new AutoClassifier().fit(train.X, train.y).score(test.X, test.y)).toBeGreaterThan(0.95);
  });
});

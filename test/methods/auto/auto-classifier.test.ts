import { describe, expect, test } from "vitest";
import { Random } from "../../../src/core/random.js";
import { AutoClassifier, init, load, Matrix, methods, save } from "../../../src/index.js";
import { checksumOf } from "../../../src/io/model/format.js";
import { decodeArchive, encodeArchive } from "../../../src/io/model/safetensors.js";
import { FAMILIES } from "../../../src/methods/auto/families.js";
import { vote } from "../../../src/methods/auto/vote.js";
import { guessImageShape } from "../../../src/methods/image/image-shape.js";
import { expectError } from "../../support/assertions.js";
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
  const runs = range(20).map(
    (seed) => new AutoClassifier({ seed, repeats: 1 }).fit(X, new Random(seed).shuffled(y)).comparison,
  );
  // 240 held-out rows in all, so the standard error is 0.032.
  expect(Math.abs(mean(runs.map(({ holdout }) => holdout.accuracy)) - 0.5)).toBeLessThan(0.08);
  expect(mean(runs.map(({ results }) => results[0].accuracy.mean))).toBeGreaterThan(0.6);
});

test("the held-out rows are not used for model selection, and the figure is that of a model which has not seen them", () => {
  const { X, y } = blobs({ rows: 90, spread: 2 });
  const model = new AutoClassifier(FEW).fit(X, y);
  const { holdout, results, chosen } = model.comparison;
  expect(holdout.rows).toHaveLength(18);

  const kept = range(90).filter((row) => !holdout.rows.includes(row));
  const blind = new AutoClassifier({ ...FEW, holdout: 0 }).fit(...Object.values(subset({ X, y }, kept)));
  expect(blind.comparison.holdout).toBeNull();
  expect(blind.comparison.chosen).toEqual(chosen);
  expect(blind.comparison.results.map(({ score }) => score)).toEqual(results.map(({ score }) => score));
  expect(blind.score(...Object.values(subset({ X, y }, holdout.rows)))).toBe(holdout.accuracy);
});

test("holds out whole groups", () => {
  const { X, y } = blobs({ rows: 90 });
  const groups = range(90).map((row) => row % 15);
  const { rows } = new AutoClassifier(FEW).fit(X, y, { groups }).comparison.holdout;
  expect([rows.length, new Set(rows.map((row) => groups[row])).size]).toEqual([18, 3]);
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

test("ranks by the score that is asked for", () => {
  const { X, y } = blobs({ rows: 200, classes: 8, features: 3, spread: 1.5 });
  const rare = y.map((label) => Number(label === 0));
  const [{ score, accuracy }] = new AutoClassifier({ ...FEW, scoring: "balancedAccuracy" }).fit(X, rare).comparison
    .results;
  expect(score.mean).toBeLessThan(accuracy.mean);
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

test("predicts by its members' vote, in which a tie goes to the better", () => {
  expect(
    vote([
      ["a", "a", "a"],
      ["b", "b", "b"],
      ["b", "c", "a"],
    ]),
  ).toEqual(["b", "a", "a"]);
  const [{ X, y }, queries] = [blobs(), randomMatrix(50, 12)];
  const model = new AutoClassifier(FEW).fit(X, y);
  expect(model.members).toHaveLength(4);
  expect(model.comparison.chosen).toContain("StandardScaler → RidgeClassifier(ridgePenalty auto)");
  expect(model.predict(queries)).toEqual(vote(model.members.map((member) => load(save(member)).predict(queries))));
  expect(model.clone({ maxVoters: 1 }).fit(X, y).members).toHaveLength(1);
});

test("refuses a model file whose members are damaged", () => {
  const { X, y } = blobs();
  const file = save(new AutoClassifier(FEW).fit(X, y));
  for (const [key, value] of [
    ["members", "[0]"],
    ["members", "[9]"],
    ["findings", "{}"],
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
  expectError(() => new AutoClassifier().fit([[0], [1]], [0, 1]), "DEGENERATE_DATA", /2 rows/);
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

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
// Workers run only from the built package.
import { AutoClassifier, applyModel, applyTransform, LDA, PCA, parseDataset, trainModel } from "../../dist/index.js";
import { readDataset, readModel, readModelWithNotes, writeModel } from "../../dist/node.js";
import { range } from "../support/data.js";
import { scratchFolder } from "../support/processes.js";
import { csvOf, leaves, suffixed } from "./support.js";

const parse = (text, options) => parseDataset(new TextEncoder().encode(text), options);
const line = (row) => [
  `s${row}`,
  ["north", "east", "south"][row % 3],
  row % 9 ? Math.sin(row) : "?",
  row % 3 === 1 ? "ill" : "well",
];
const CLINIC = ["id,site,dose,outcome", ...range(45).map(line)].join("\n");
const NEW = "dose,id,site\n0.3,first,east\n?,second,south\n";

test.each([
  ["AutoClassifier", undefined],
  ["LDA", new LDA()],
])("%s goes from a table with gaps and text to a file, and to named predictions", async (_, method) => {
  const [model, fresh] = ["m.model", "new.csv"].map((name) => join(scratchFolder(), name));
  writeFileSync(fresh, NEW);
  const trained = await trainModel(parse(CLINIC), method);
  expect(trained.warnings).toEqual([expect.stringContaining('"site"')]);
  expect(trained.remarks.join()).toMatch(/imputed.*One-hot/);
  expect(method?.isFitted).toBeFalsy();
  await writeModel(model, trained);
  const saved = await readModelWithNotes(model);
  expect(applyModel(saved, await readDataset(fresh, { for: saved }))).toMatchObject({
    ids: ["first", "second"],
    predictions: ["ill", "well"],
  });
  expect(() => applyModel(saved, parse(NEW, { label: false }))).toThrow(/for: saved/);
  await writeModel(model, trained.model);
  expect((await readModel(model)).nFeaturesIn).toBe(2);
});

test("a method that only transforms predicts by its nearest neighbour, and still transforms", async () => {
  const data = await readDataset("test/data/wine.csv");
  const trained = await trainModel(data, new PCA({ nComponents: 2 }));
  expect(applyModel(trained, data)).toMatchObject({
    predictions: data.y,
    accuracy: 1,
    ids: range(178).map((row) => `${row + 1}`),
  });
  expect(applyTransform(trained, data).transformed.cols).toBe(2);

  data.X.data[0] = Number.NaN;
  expect(applyModel(trained, data).remarks).toEqual([expect.stringContaining("imputed")]);
  expect(data.X.data[0]).toBeNaN();
});

test("AutoClassifier holds out whole leaves, unless it is told not to", async () => {
  const made = leaves();
  const data = parse(csvOf(made, { id: made.leafOf.map(suffixed) }));
  const heldOut = async (options) => {
    const { model, warnings } = await trainModel(data, new AutoClassifier({ methods: ["LDA"] }), options);
    expect(warnings).toHaveLength(1);
    return model.comparison.holdout;
  };
  // The leaves are noise, so only a replicate among the training rows can tell a row's class.
  expect((await heldOut()).betterThanChance).toBe(false);
  expect((await heldOut({ groups: false })).accuracy).toBeGreaterThan(0.9);
});

test("a class of two leaves does not stop AutoClassifier, and it is told that they were parted", async () => {
  const made = leaves({ count: 6 });
  const y = made.leafOf.map((leaf) => (leaf < 2 ? "a" : "b"));
  const data = parse(csvOf({ ...made, y }, { id: made.leafOf.map(suffixed) }));
  const { warnings } = await trainModel(data, new AutoClassifier({ methods: ["LDA"] }));
  expect(warnings).toEqual([expect.stringMatching(/not kept together.*3 groups of each class/)]);
});

test("no labels, one class and a mistyped option are clear errors", async () => {
  const data = await readDataset("test/data/wine.csv");
  await expect(trainModel({ ...data, y: [] })).rejects.toThrow(/--label,.*--labels.*--samples/);
  await expect(trainModel({ ...data, y: [], whyNoLabels: "The reason." }, new LDA())).rejects.toThrow("The reason.");
  await expect(trainModel({ ...data, y: data.y.map(() => "a") })).rejects.toThrow(
    /two classes, but every sample is "a"/,
  );
  await expect(trainModel(data, new LDA(), { group: false })).rejects.toThrow(/Did you mean "groups"/);
});

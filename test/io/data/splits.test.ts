import { describe, expect, it } from "vitest";
import { failure, fixture, read, SAMPLE } from "./support.js";

const { X, y } = SAMPLE;
const test = { X: X.slice(0, 2).map((row) => row.map((value) => value + 1)), y: y.slice(0, 2) };
const testOf = (dataset) => dataset.test && { X: dataset.test.X.toArray(), y: dataset.test.y };
const json = (variables, options?) => read(JSON.stringify(variables), options);

describe.each(["split.mat", "split.npz"])("train and test variables in %s", (name) => {
  const file = fixture(`formats/${name}`);

  it("gives the training part, and the test part beside it", () => {
    const dataset = read(file);
    expect(dataset).toMatchObject({ X, y, notes: expect.stringMatching(/4 training rows .* 2 test rows/) });
    expect(testOf(dataset)).toEqual(test);
    expect(testOf(read(file, { label: false }))).toEqual({ X: test.X, y: [] });
  });

  it("gives a model the test part, and says so", () => {
    const dataset = read(file, { expect: { features: 3 } });
    expect(dataset).toMatchObject({ ...test, notes: expect.stringMatching(/The test part .* was read/) });
    expect(dataset.test).toBeUndefined();
  });

  it("gives the part that is named", () => {
    const [training, testing] = name === "split.mat" ? ["traindata", "testdata"] : ["x_train", "x_test"];
    expect(read(file, { x: training, expect: { features: 3 } })).toMatchObject({ X, y });
    expect(read(file, { x: testing })).toMatchObject(test);
    expect(read(file, { x: testing }).test).toBeUndefined();
  });
});

it.each([
  ["Xtr", "Ytr", "Xte", "Yte"],
  ["X", "y", "X_test", "y_test"],
  ["NewTrain_DAT", "trainlabels", "NewTest_DAT", "testlabels"],
  ["I_tr", "L_tr", "I_te", "L_te"],
  ["fea_Train", "gnd_Train", "fea_Test", "gnd_Test"],
])("pairs %s and %s with %s and %s, even in halves of one size", (a, b, c, d) => {
  const other = { X: X.toReversed(), y: y.toReversed() };
  const dataset = json({ [c]: other.X, [d]: other.y, [a]: X, [b]: y });
  expect(dataset).toMatchObject({ X, y });
  expect(testOf(dataset)).toEqual(other);
});

it("does not test on a part of the whole", () => {
  const dataset = json({ X, y, X_train: X.slice(2), y_train: y.slice(2), X_test: test.X, y_test: test.y });
  expect([dataset.X, dataset.test]).toEqual([X, undefined]);
});

it("leaves a test part without labels to predict", () => {
  const variables = { X_train: X, y_train: y, X_test: test.X };
  expect(json(variables).test).toBeUndefined();
  expect(json(variables).notes).toMatch(/X_test\) was passed over, since it has no labels/);
  expect(json(variables, { expect: { features: 3 } })).toMatchObject({ X: test.X, y: [] });
});

it("does not choose between views", () => {
  expect(() => json({ I_tr: X, T_tr: X, L_tr: y, I_te: X, T_te: X, L_te: y })).toThrow(failure(/several pairs/));
});

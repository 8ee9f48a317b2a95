import { expect, it } from "vitest";
import { failure, fixture, read, SAMPLE } from "./support.js";

const { X, y } = SAMPLE;

it.each([0, 1])("reads what scikit-learn writes, counting from %i", (first) => {
  expect(read(fixture(`formats/from${first}.libsvm`))).toMatchObject({
    X,
    y,
    notes: expect.stringContaining(`from ${first}`),
  });
});

it("reads signed labels, comments, tabs and rows of zeros", () => {
  const dataset = read("-1\r\n+1\t2:1e-1  1:3 # why\r\n\r\n");
  expect([dataset.X.flat(), dataset.y]).toEqual([
    [0, 0, 3, 0.1],
    [-1, 1],
  ]);
});

it("gives a test file the model's width", () => {
  const options = { expect: { features: 3 } };
  expect(read("1 2:5", options).X).toEqual([[0, 5, 0]]);
  expect(read("1:4 2:5", options)).toMatchObject({ X: [[4, 5, 0]], y: [] });
  expect(read("1 2:5 9:1", options)).toMatchObject({ X: [[0, 5, 0]], notes: expect.stringMatching(/from 4 to 9/) });
});

it("counts a test file as its training file was counted", () => {
  const { featureNames } = read("1 0:1 2:1");
  expect(read("1 1:5", { expect: { features: 3, featureNames } }).X).toEqual([[0, 5, 0]]);
  expect(read("1 1:5", { firstIndex: 0 }).X).toEqual([[0, 5]]);
  expect(() => read("1 0:1 2:1", { expect: { features: 2 } })).toThrow(failure(/--first-index 0/, "SHAPE_MISMATCH"));
});

it.each([
  ["1 1:2\n2 1:x", /line 2: "1:x" is not an index and a finite number/],
  ["1 1:2\n2 3", /line 2: "3" is not/],
  ["1 1:2,5 2:3,5", /line 1: "1:2,5" is not/],
  ["1 1:2 1:3", /index 1 appears twice/],
  ["1,2 1:2", /"1,2" is not a single label/],
  ["1 1:2\n1:3", /line 2: the label is missing/],
  ["1 999999999999:1", /above the limit/],
])("refuses %j", (text, message) => {
  expect(() => read(text)).toThrow(failure(message));
});

it("does not take a table with times in it for libsvm", () => {
  expect(read("a 12:30 1.5\nb 12:45 2.5", { label: 1, ignore: [2] }).X).toEqual([[1.5], [2.5]]);
});

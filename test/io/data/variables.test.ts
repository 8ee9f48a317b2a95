import { describe, expect, it } from "vitest";
import { draftOf, failure, read, SAMPLE } from "./support.js";

const { X } = SAMPLE;
const ids = ["s1", "s2", "s3", "s4"];
const fileOf = (variables) => Buffer.from(JSON.stringify(variables));

describe("a missing label", () => {
  it.each([
    [
      [1, null, 2, 1],
      [1, null, 2, 1],
    ],
    [
      ["a", null, "", "a"],
      ["a", null, null, "a"],
    ],
  ])("in %j is null", async (y, expected) => {
    expect(await draftOf(fileOf({ X, y }))).toMatchObject({ X, y: expected });
  });

  it("leaves its row out of the test part", async () => {
    const split = { X_train: X, y_train: SAMPLE.y, X_test: X, y_test: [1, null, null, 2], ids_test: ids };
    const { test, notes } = await draftOf(fileOf(split));
    expect([test.X.toArray(), test.y, test.ids]).toEqual([
      [X[0], X[3]],
      [1, 2],
      ["s1", "s4"],
    ]);
    expect(notes).toMatch(/Left out 2 test rows without a label/);
  });
});

describe("ids", () => {
  it.each(["ids", "sample_names", "obs_names", "SampleID"])("come from %s, and are not the labels", async (name) => {
    expect(await draftOf(fileOf({ X, [name]: ids, animals: SAMPLE.names }))).toMatchObject({ ids, y: SAMPLE.names });
    await expect(draftOf(fileOf({ X, [name]: ids }))).rejects.toEqual(failure(/--labels/));
  });

  it("that repeat can still be the labels", async () => {
    const draft = await draftOf(fileOf({ X, ids: SAMPLE.names }));
    expect([draft.y, draft.ids]).toEqual([SAMPLE.names, undefined]);
  });

  it("tell how the samples lie", async () => {
    expect((await draftOf(fileOf({ X, ids: ids.slice(1) }), { label: false })).X[0]).toEqual([1.5, 0, 7, 0]);
  });
});

it.each([
  ["a\nb\na\nb\n", [1.5, 0, -3]],
  ["a\nb\na\n", [1.5, 0, 7, 0]],
])("the labels %j in another file tell how a matrix lies", (text, first) => {
  expect(read(fileOf({ X }), { labels: { name: "labels.txt", bytes: Buffer.from(text) } }).X[0]).toEqual(first);
});

import { expect, test } from "vitest";
import { FDLSR, KernelDA, KNeighborsClassifier, RLAR } from "../../src/index.js";
import { expectClose } from "../support/assertions.js";
import { onBothBackends } from "../support/backends.js";
import { blobs } from "../support/data.js";
import { python } from "../support/python.js";

const { X, y } = blobs({ spread: 2 });
const T = blobs({ spread: 2, seed: 2 }).X;

onBothBackends("class scores", () => {
  test.each([
    ["FDLSR", () => new FDLSR({ metric: "euclidean" }), "cdist(T, Z[y == k]).min(1)"],
    ["KernelDA", () => new KernelDA(), "np.linalg.norm(T - Z[y == k].mean(0), axis=1)"],
  ])("those of %s are the relative margins among its outputs", (_, create, distance) => {
    const model = create().fit(X, y);
    const expected = python(
      `
      from scipy.spatial.distance import cdist
      own = np.array([${distance} for k in range(3)])
      rival = np.array([np.delete(own, k, 0).min(0) for k in range(3)])
      result = ((rival - own) / (rival + own)).T`,
      { Z: model.transform(X), y, T: model.transform(T) },
    );
    expectClose(model.decisionFunction(T), expected, 1e-7);
  });

  test("those of RLAR are its outputs, if the largest decides", () => {
    const model = new RLAR({ decision: "largest" }).fit(X, y);
    expect(model.decisionFunction(T)).toEqual(model.transform(T));
  });

  test("one neighbour gives a vote, and a third of the margin", () => {
    const model = new KNeighborsClassifier({ nNeighbors: 1 }).fit([[0], [4]], ["a", "b"]);
    expectClose(model.decisionFunction([[0], [1], [3]]), [4 / 3, -1 / 3, 7 / 6, -1 / 6, -1 / 6, 7 / 6]);
  });

  test.each([2, 4, 7])("no margin overturns a vote of %i neighbours", (nNeighbors) => {
    for (const weights of ["uniform", "distance"]) {
      const model = new KNeighborsClassifier({ nNeighbors, weights }).fit(X, y);
      const scores = model.decisionFunction(T).toArray();
      expect(scores.map((row) => row.indexOf(Math.max(...row)))).toEqual(model.predict(T));
    }
  });
});

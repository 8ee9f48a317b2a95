import { describe, expect, test } from "vitest";
import { encodeLabels } from "../../../src/core/labels.js";
import { Training } from "../../../src/core/training.js";
import { Samples } from "../../../src/core/views.js";
import { TransferSubspace } from "../../../src/index.js";
import { learnTransfer } from "../../../src/methods/transfer/transfer-subspace.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  firstSplit,
  mapValues,
  oneHot,
  subset,
  unitLength,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X, y } = unitLength(blobs({ rows: 24, features: 60 }));
const target = unitLength(blobs({ rows: 15, features: 60, spread: 1, seed: 2 })).X;

onBothBackends("TransferSubspace", (backend) => {
  test("at the end the target rows are mixtures plus noise, and no goal is short of its label", () => {
    const training = new Training("TransferSubspace", Samples.read(X), encodeLabels(y), { target });
    const { components, reconstruction, noise, goals } = learnTransfer(training, new TransferSubspace().options);
    expect(training.converged).toBe(true);
    const unexplained = dense(target).sub(dense(reconstruction).mmul(dense(X)));
    expect(unexplained.mmul(dense(components).transpose()).sub(dense(noise)).abs().max()).toBeLessThan(1e-6);
    expect(oneHot(y).mul(2).sub(1).mul(dense(goals)).min()).toBeGreaterThanOrEqual(1);
  });

  test("is stable under tiny changes of the input", () => {
    const nudged = mapValues(X, (value, i) => value + 1e-12 * Math.sin(i));
    const [a, b] = [X, nudged].map((rows) => new TransferSubspace().fit(rows, y, { target }).components);
    expectClose(a, b, 1e-7);
  });

  test("the training rows stand in for a missing target", () => {
    const { components } = new TransferSubspace().fit(X, y, { target: X });
    expectClose(new TransferSubspace().fit(X, y).components, components, 1e-7);
  });

  test("refuses a target of another width, and a ridge of zero", () => {
    expectError(() => new TransferSubspace().fit(X, y, { target: [[1, 2]] }), "SHAPE_MISMATCH", /target has 2/);
    expectError(() => new TransferSubspace({ ridgePenalty: 0 }), "INVALID_OPTION", /ridgePenalty/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([
      [60, {}],
      [8, { noisePenalty: 1, groupPenalty: 0.1 }],
      [30, { normalize: false, initialDrag: 1, ridgePenalty: 0.5 }],
    ])("with %i features and %j it takes the same steps to the same map", (features, options) => {
      const [data, T] = [blobs({ rows: 24, features }), blobs({ rows: 15, features, seed: 2 }).X];
      const [outputs, rounds] = python(
        `
        import dlsl
        model = dlsl.TransferSubspace(**options).fit(X, y, T)
        result = [model.transform(T), len(model.history)]`,
        { ...data, T, options },
      );
      const model = new TransferSubspace(options).fit(data.X, data.y, { target: T });
      expectClose(model.transform(T), outputs, 1e-6);
      expect(model.nIter).toBe(rounds);
    });

    test("reaches the reference objective on Yale, though not monotonically", () => {
      const { train, test } = firstSplit(benchmarkSet("Yale"));
      const { history } = new TransferSubspace().fit(train.X, train.y, { target: test.X });
      expect(history).toHaveLength(66);
      expect(history.at(-1)).toBeCloseTo(36.04581, 3);
      expect(history.some((objective, i) => objective > history[i - 1])).toBe(true);
    });

    if (backend !== "native") return;
    test.each([
      ["Yale", 84.0],
      ["warpAR10P", 93.7],
    ])("reaches the reference accuracy on %s", (name, figure) => {
      const data = benchmarkSet(name);
      const scores = data.splits.map((split) => {
        const [train, test] = [subset(data, split.train), subset(data, split.test)];
        return withNearestNeighbor(new TransferSubspace())
          .fit(train.X, train.y, { target: test.X })
          .score(test.X, test.y);
      });
      expect((100 * scores.reduce((a, b) => a + b)) / scores.length).toBeCloseTo(figure, 0);
    });
  });
});

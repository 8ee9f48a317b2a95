import { describe, expect, test } from "vitest";
import { KernelXQDA, linalg, Normalizer, Pipeline, XQDA } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, mapValues, randomMatrix, range, unitLength } from "../../support/data.js";
import { python } from "../../support/python.js";
import { fitting, reidScores, reidSet, reidSplits } from "../../support/reid.js";
import { hasShared } from "../../support/shared-data.js";

const SHAPES = [8, 60].map((features) => ({ features, ...blobs({ rows: 35, features, classes: 5 }) }));
const domains = range(35).map((row) => ["a", "b", "c"][row % 3]);

onBothBackends("XQDA and KernelXQDA", () => {
  test.each(SHAPES)("the distances are the paper's quadratic form, with $features features", ({ X, y }) => {
    for (const cameras of [domains, undefined]) {
      const expected = python(
        `
        from scipy.linalg import eigh
        delta, same, crossing = X[:, None] - X, y[:, None] == y, cameras[:, None] != cameras
        S, D = (delta[mask & crossing].T @ delta[mask & crossing] / (mask & crossing).sum() for mask in (same, ~same))
        S += 0.2 * np.trace(D) / len(X) * np.eye(len(S))
        ratios, W = eigh(D, S)
        W = W[:, ratios > 1]
        M = W @ (np.linalg.inv(W.T @ S @ W) - np.linalg.inv(W.T @ D @ W)) @ W.T
        result = (delta @ M * delta).sum(2)`,
        { X, y, cameras: cameras ?? range(35) },
      );
      expectClose(new XQDA().fit(X, y, { domains: cameras }).distances(X), expected);
    }
  });

  test.each(SHAPES)("a linear kernel with the ridge in feature space is XQDA, with $features features", ({ X, y }) => {
    const models = [
      new XQDA({ ridgePenalty: 0.1 }),
      new KernelXQDA({ ridgePenalty: 0.1, kernel: "linear", ridgeOn: "rkhs" }),
    ];
    expectClose(...models.map((model) => model.fit(X, y, { domains }).distances(X)));
  });

  test("distances are free of translation, rotation and scale", () => {
    const { X, y } = SHAPES[0];
    const moved = mapValues(linalg.multiply(X, linalg.qr(randomMatrix(8, 8)).Q), (value) => 255 * value + 3);
    for (const model of [new XQDA(), new KernelXQDA()])
      expectClose(model.fit(moved, y).distances(moved), model.fit(X, y).distances(X), 1e-7);
  });

  test("listed pairs give what the labels that imply them give, also through a pipeline", () => {
    const { X, y } = SHAPES[0];
    const crossing = range(35)
      .flatMap((i) => range(i).map((j) => [i, j]))
      .filter(([i, j]) => domains[i] !== domains[j]);
    const pairs = {
      similar: crossing.filter(([i, j]) => y[i] === y[j]),
      dissimilar: crossing.filter(([i, j]) => y[i] !== y[j]),
    };
    const unit = unitLength({ X }).X;
    const listed = new Pipeline([new Normalizer(), new XQDA()]).fit(X, undefined, { pairs });
    expectClose(listed.distances(X, X), new XQDA().fit(unit, y, { domains }).distances(unit));
  });

  test("missing or faulty pairs name the cause", () => {
    const { X, y } = SHAPES[0];
    const fit = (context) => () => new XQDA().fit(X, y, context);
    expectError(fit({ domains: y }), "DEGENERATE_DATA", /no two rows share a label and lie in different domains/);
    expectError(fit({ domains: [1] }), "SHAPE_MISMATCH", /domains has 1/);
    expectError(fit({ pairs: { similar: [[0, 1]], dissimilar: [] } }), "DEGENERATE_DATA", /no dissimilar pairs/);
    expectError(
      fit({ pairs: { similar: [[0, 35]], dissimilar: [] } }),
      "INVALID_INPUT",
      /similar\[0\] .* 0 to 34, not \[0, 35\]/,
    );
  });

  describe.skipIf(!hasShared)("on the research data", () => {
    test("they give the reference values on the first split of ORL", () => {
      const data = reidSet("ORL");
      const [linear, kernel] = [new XQDA(), new KernelXQDA()].map((model) => fitting(model)(reidSplits(data)[0].train));
      expect([linear.ratios.length, kernel.ratios.length]).toEqual([19, 19]);
      expectClose(linear.ratios.slice(0, 3), [30.0463, 21.8348, 19.599], 1e-5);
      const between = (model) => model.distances(data.X.selectRows([10, 15])).get(0, 1);
      expectClose(between(linear), 13.49549, 1e-6);
      expectClose(between(kernel), 90166.6, 1e-6);
    });

    test.each([
      ["ORL", [96.0, 81.0], [94.6, 80.6], [93.8, 80.3]],
      ["COIL20", [74.2, 71.2], [78.0, 72.7], [77.6, 73.7]],
    ])("they reach the reference rank-1 and mAP on %s", (name, ...figures) => {
      const models = [new XQDA(), new KernelXQDA(), new KernelXQDA({ ridgeOn: "rkhs", regularization: 0.02 })];
      for (const [i, model] of models.entries()) {
        expect(reidScores(fitting(model), reidSet(name))).toEqual(
          figures[i].map((figure) => expect.closeTo(figure, 0)),
        );
      }
    });
  });
});

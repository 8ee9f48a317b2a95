import { describe, expect, test } from "vitest";
import { FITTED } from "../../../src/core/contract.js";
import { joinColumns, splitViews } from "../../../src/core/views.js";
import { load, Normalizer, Pipeline, SCSP, StripeDescriptor, save } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, mapValues, range } from "../../support/data.js";
import { noiseImages, uprightImages } from "../../support/pattern-images.js";
import { python } from "../../support/python.js";
import { fitting, reidScores, reidSplits } from "../../support/reid.js";
import { hasShared } from "../../support/shared-data.js";

// One view is narrower than nComponents, and one is wider than a slab of the reduction.
const viewWidths = [3, 9, 1100];
const { X, y } = blobs({ rows: 35, features: 1112, classes: 7, spread: 2 });
const views = splitViews(X, viewWidths);
const domains = range(35).map((row) => row % 3);

onBothBackends("SCSP", (backend) => {
  test("its first step and its objective are those of explicit feature maps", () => {
    const model = new SCSP({ maxIter: 1, nComponents: 3, penalty: 0.05 }).fit(views, y, { domains });
    const [similarities, objective] = python(
      `
      from scipy.optimize import minimize
      Z = [np.linalg.svd(V - V.mean(0), full_matrices=False)[0][:, :3] for V in np.split(X, [3, 12], axis=1)]
      Z = np.array([z / np.linalg.norm(z, axis=1, keepdims=True) for z in Z]).transpose(1, 0, 2)
      outer = lambda a, b: a[..., :, None] * b[..., None, :]
      x, z = Z[:, None], Z[None]
      maps = np.stack([outer(x - z, x - z), outer(x, z) + outer(z, x)], axis=2) / 3
      gallery = domains > 0
      A = np.array([maps[p, gallery & (y == y[p])].mean(0) - maps[p, gallery & (y != y[p])].mean(0)
                    for p in np.flatnonzero(~gallery)])
      flat = A.reshape(len(A), -1)
      H = flat @ flat.T / 0.05
      alpha = minimize(lambda a: (a @ H @ a / 2 - a.sum(), H @ a - 1), np.zeros(len(A)), jac=True,
                       bounds=[(0, 1 / len(A))] * len(A), options={"ftol": 0, "gtol": 1e-12}).x
      W = np.tensordot(alpha, A, 1) / 0.05 / 2
      values, vectors = np.linalg.eigh(W[0])
      W[0] = vectors * np.minimum(values, 0)[:, None] @ vectors.swapaxes(1, 2)
      loss = np.maximum(1 - flat @ W.ravel(), 0).mean()
      result = [np.tensordot(maps, W, 4), loss + 1e-4 * np.linalg.norm(W, axis=-1).sum()]`,
      { X, y, domains },
    );
    expectClose(model.similarities(views), similarities, 1e-6);
    expectClose(model.history, objective, 1e-6);
  });

  test("the similarity is symmetric, distances negate it, and no Mahalanobis form has a positive eigenvalue", () => {
    const model = new SCSP().fit(views, y);
    const S = model.similarities(views);
    expectClose(S, S.transpose());
    expectClose(
      model.distances(X, views),
      mapValues(S, (value) => -value),
    );
    const { forms } = model[FITTED].state;
    expect(python("result = np.linalg.eigvalsh(forms.reshape(3, 2, 7, 7)[:, 0]).max()", { forms })).toBeLessThan(1e-10);
    expect(model.warnings).toEqual([]);
  });

  test("the objective at convergence does not depend on the penalty", () => {
    const [low, high] = [2e-3, 2e-2].map((penalty) => {
      const options = { penalty, sparsityPenalty: 3e-3, nComponents: 3, maxIter: 20_000, tol: 1e-8 };
      return new SCSP(options).fit(views, y, { domains }).history.at(-1);
    });
    expectClose(low, high, 1e-5);
  });

  test("a constant view adds nothing, and a model of one view joins several", () => {
    const padded = [views[1], mapValues(views[0], () => 4)];
    const alone = new SCSP().fit(views[1], y);
    expectClose(new SCSP({ blockWeights: 2 }).fit(padded, y).distances(padded), alone.distances(views[1]), 1e-8);
    expect(alone.distances(splitViews(views[1], [4, 5]))).toEqual(alone.distances(views[1]));
  });

  test("it asks for each lazy view once, and takes their weights", () => {
    const asked = [];
    const lazy = { rows: 35, viewWidths, viewWeights: [1, 2, 3], view: (b) => asked.push(b) && views[b] };
    const distances = new SCSP().fit(lazy, y).distances(lazy);
    expect(asked).toEqual([0, 1, 2, 0, 1, 2]);
    expect(distances).toEqual(new SCSP({ blockWeights: [1, 2, 3] }).fit(views, y).distances(views));
  });

  test("a pipeline from images saves and loads", () => {
    const images = noiseImages(14, 20 * 16 * 3);
    const model = new Pipeline([new StripeDescriptor({ imageShape: [20, 16] }), new SCSP()]).fit(
      images,
      y.slice(0, 14),
    );
    expect(load(save(model)).distances(images)).toEqual(model.distances(images));
  });

  test("it names what it cannot learn from", () => {
    expectError(() => new SCSP().fit(views, range(35)), "DEGENERATE_DATA", /No two rows share a label/);
    expectError(() => new SCSP().fit(views, y, { domains: y }), "DEGENERATE_DATA", /first domain/);
    expectError(() => new SCSP({ nComponents: 35 }).fit(views, y), "INVALID_OPTION", /at most 34/);
    expectError(() => new SCSP({ nComponents: 10 }).fit(views.slice(0, 2), y), "INVALID_OPTION", /at most 9/);
    expectError(() => new SCSP({ blockWeights: [1, 2] }).fit(views, y), "INVALID_OPTION", /2 values.*3 views/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([
      [{}, domains],
      [{}, undefined],
      [{ probes: "mean", blockWeights: [1, 2, 0.5] }, domains],
      [{ probes: "mean", whiten: false }, undefined],
    ])("it agrees with options %j", (options, cameras) => {
      const [similarities, history] = python(
        `
        from scsp import SCSP
        blocks = np.split(X, [3, 12], axis=1)
        model = SCSP(**options).fit(blocks, y, cameras)
        result = [model.similarities(blocks, blocks), model.history]`,
        { X, y, options, cameras: cameras ?? null },
      );
      const model = new SCSP(options).fit(views, y, { domains: cameras });
      expectClose(model.similarities(views), similarities, 1e-6);
      expectClose(model.history, history, 1e-6);
    });
  });

  describe.skipIf(!hasShared)("on the research data", () => {
    const widths = [256, 256, 256, 256, 1024];
    const pixelStripes = () => {
      const faces = uprightImages("ORL");
      const blocks = [...splitViews(faces.X, widths.slice(0, 4)), faces.X];
      return { ...faces, X: joinColumns(blocks.map((block) => new Normalizer().fitTransform(block))) };
    };
    const fitStripes = ({ X, y, domains }, probes = "all") =>
      new SCSP({ probes, blockWeights: [1, 1, 1, 1, 1.1] }).fit(X, y, { domains, viewWidths: widths });

    test("it gives the reference values on the first split of ORL", () => {
      const data = pixelStripes();
      const model = fitStripes(reidSplits(data)[0].train);
      expectClose([model.history[0], model.history[19]], [0.518203, 0.018629], 2e-6);
      expectClose(model.similarities(data.X.selectRows([10, 15])).get(0, 1), 0.199277, 1e-5);
    });

    if (backend !== "native") return;
    test("it reaches the reference rank-1 and mAP", () => {
      const near = (...figures) => figures.map((figure) => expect.closeTo(figure, 0));
      expect(reidScores(fitStripes, pixelStripes())).toEqual(near(94.4, 80.7));
      expect(reidScores((train) => fitStripes(train, "mean"), pixelStripes())).toEqual(near(97.0, 82.0));
      const fromImages = new Pipeline([new StripeDescriptor({ imageShape: [32, 32] }), new SCSP()]);
      expect(reidScores(fitting(fromImages), uprightImages("ORL"))).toEqual(near(96.0, 86.5));
      expect(reidScores(fitting(fromImages), uprightImages("COIL20"))).toEqual(near(72.9, 74.3));
    });
  });
});

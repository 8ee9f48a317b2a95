import { describe, expect, test } from "vitest";
import { HSICSubspaceKernel, SubspaceKernelSVM } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, firstSplit, mfeat, percentCorrect } from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";
import { held, referenceSet, scaledGram, train, WIDTHS, wineViews } from "./subspace-kernel-support.js";

const { X, y } = train;
const fit = (options, rows = X) => new SubspaceKernelSVM(options).fit(rows, y);

// libsvm works in single precision, so its answer is made exact on the multipliers that it left free.
const PROTOTYPE = `
import hsic_subspace_kernel as prototype
rough = prototype.ovr_svm
def exact(K, signs, C):
    A, b, _ = rough(K, signs, C)
    for j, a in enumerate(A.T):
        free = (a != 0) & (abs(a) < C)
        system = np.block([[K[free][:, free], np.ones((free.sum(), 1))], [np.ones(free.sum()), 0]])
        change = np.linalg.lstsq(system, np.r_[(signs[:, j] - K @ a - b[j])[free], 0], rcond=1e-10)[0]
        a[free] += change[:-1]
        b[j] += change[-1]
    return A, b, abs(A).sum() - (A * (K @ A)).sum() / 2
prototype.ovr_svm = exact
`;

onBothBackends("SubspaceKernelSVM", (backend) => {
  test("SVMs trained anew on its features have its objective and its outputs", () => {
    const models = [{}, { uncorrelated: false }, { joint: false }, { nComponents: 1 }].map((options) => fit(options));
    const expected = python(
      `
      from sklearn.svm import SVC
      values = np.linalg.eigvalsh(G)
      def retrain(Z, power):
          C = 10 / np.mean(values ** power / (values + 0.1))
          machines = [SVC(C=C, kernel="linear", tol=1e-6).fit(Z, y == k) for k in np.unique(y)]
          objective = sum(abs(m.dual_coef_).sum() - (m.coef_ ** 2).sum() / 2 for m in machines)
          return objective, np.array([m.decision_function(Z) for m in machines]).T
      result = [retrain(**case) for case in cases]`,
      {
        G: scaledGram(X).to2DArray(),
        y,
        cases: models.map((model) => ({ Z: model.transform(X), power: model.options.uncorrelated ? 1 : 2 })),
      },
    );
    for (const [i, [objective, scores]] of expected.entries()) {
      expectClose(models[i].objective, objective, 1e-5);
      expectClose(models[i].decisionFunction(X), scores, 1e-4);
    }
  });

  test("with all components the start is optimal, and better than the HSIC subspace", () => {
    const model = fit({});
    expect([model.nIter, model.converged]).toEqual([0, true]);
    expect(model.objective).toBeLessThan(fit({ joint: false }).objective);
  });

  test("with fewer components, descent never raises the objective", () => {
    const data = blobs({ rows: 60, classes: 5, spread: 1 });
    const run = (options) => new SubspaceKernelSVM(options).fit(data.X, data.y);
    const model = run({ nComponents: 2 });
    expectNeverRises([run({ nComponents: 2, maxIter: 0 }).objective, ...model.history]);
    expect(model.objective).toBeGreaterThan(run({}).objective);
    expect(model.transform(data.X).cols).toBe(2);
  });

  test("the weights of views stay on the simplex, and never raise the objective", () => {
    const model = fit({}, wineViews(X));
    expectNeverRises([fit({ maxIter: 0 }, wineViews(X)).objective, ...model.history]);
    expect(Math.min(...model.kernelWeights)).toBeGreaterThanOrEqual(0);
    expectClose(
      model.kernelWeights.reduce((sum, weight) => sum + weight),
      1,
    );
  });

  test("a mix with fewer components goes on to turn the subspace", () => {
    const [whole, cut] = [{}, { nComponents: 1 }].map((options) => fit(options, wineViews(X)));
    expect(cut.kernelWeights).toEqual(whole.kernelWeights);
    expectNeverRises(cut.history.slice(whole.nIter));
    expect(fit({ nComponents: 1, maxIter: 1 }, wineViews(X)).transform(X).cols).toBe(1);
  });

  test("without joint learning its features are HSICSubspaceKernel's", () => {
    const expected = new HSICSubspaceKernel().fit(wineViews(X), y).transform(held.X);
    expectClose(fit({ joint: false }, wineViews(X)).transform(held.X), expected);
  });

  test("two classes have one direction, and opposite outputs", () => {
    const data = blobs({ classes: 2 });
    const { data: scores } = new SubspaceKernelSVM().fit(data.X, data.y).decisionFunction([data.X.row(0)]);
    expectClose(scores[0], -scores[1], 1e-8);
    expectError(() => new SubspaceKernelSVM({ nComponents: 2 }).fit(data.X, data.y), "INVALID_OPTION", /at most 1/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    const CASES = [
      {},
      { uncorrelated: false },
      { kernel: "linear" },
      { joint: false },
      { nComponents: 2, maxIter: 0 },
      { solver: "alternating", nComponents: 2, maxIter: 2 },
      { kernels: ["linear", { gammaScale: 4 }], regularization: 10 },
      { nComponents: 2 },
    ];
    const prototype = (index) =>
      python(
        `${PROTOTYPE}
models = [prototype.SubspaceKernelSVM(**options).fit(X, y) for options in cases]
result = [dict(features=m.transform(T), scores=m.decisionFunction(T), objective=m.history_[-1]) for m in models]`,
        { X, y, T: held.X, cases: CASES },
      )[index];

    test.each(CASES.slice(0, -1))("%j gives its features and outputs", (options) => {
      const { features, scores } = prototype(CASES.indexOf(options));
      const model = fit(options);
      // Both sides stop short of the best weights of a mix, from different starts.
      const tolerance = "kernels" in options ? 1e-5 : 1e-6;
      expectSameGeometry(model.transform(held.X), features, tolerance);
      expectClose(model.decisionFunction(held.X), scores, tolerance);
    });

    // The multipliers in a cut subspace are not unique, so neither is the path.
    test("with fewer components it descends about as far", () => {
      expect(fit(CASES.at(-1)).objective).toBeLessThan(1.02 * prototype(CASES.length - 1).objective);
    });

    test("the paper's alternation leaves the optimum on Yale", () => {
      const { X, y } = firstSplit(referenceSet("Yale")).train;
      expectClose(new SubspaceKernelSVM().fit(X, y).objective, 197.7, 1e-3);
      const { history } = new SubspaceKernelSVM({ solver: "alternating", maxIter: 3 }).fit(X, y);
      expectClose(history, [1995, 732, 1495], 1e-2);
    });

    const VARIANTS = [
      { joint: false, uncorrelated: false },
      { joint: false },
      { uncorrelated: false },
      {},
      { joint: false, kernels: WIDTHS },
      { kernels: WIDTHS },
    ];
    const SMALL = [
      ["Yale", 67.7, 80.3, 76.0, 80.5, 75.7, 76.3],
      ["wine", 98.4, 98.4, 96.9, 95.1, 98.4, 96.2],
    ];
    const LARGE = [
      ["ORL", 93.7, 94.8, 94.7, 95.3, 94.9, 95.5],
      ["COIL20", 88.9, 90.7, 92.8, 91.7, 92.8, 93.2],
    ];
    test.each(backend === "native" ? [...SMALL, ...LARGE] : SMALL)(
      "all six variants reach the reference accuracy on %s",
      (name, ...figures) => {
        const data = referenceSet(name);
        for (const [i, options] of VARIANTS.entries()) {
          expect(percentCorrect(new SubspaceKernelSVM(options), data)).toBeCloseTo(figures[i], 0);
        }
      },
    );

    test.each([
      [false, 97.4],
      [true, 97.6],
    ])("with joint %s, a kernel on each mfeat view reaches the reference accuracy", (joint, figure) => {
      expect(percentCorrect(new SubspaceKernelSVM({ joint }), mfeat())).toBeCloseTo(figure, 0);
    });
  });
});

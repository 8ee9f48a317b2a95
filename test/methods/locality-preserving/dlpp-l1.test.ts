import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { DLPP, DLPPL1 } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  firstSplit,
  mapValues,
  percentCorrect,
  randomMatrix,
  range,
  standardized,
  unitLength,
  wine,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const tall = standardized(wine);
const wide = blobs({ rows: 20, features: 40, classes: 5 });
const fit = ({ X, y }, options = {}) => new DLPPL1(options).fit(X, y);

const WIDTHS = { withinWidth: 9, betweenWidth: 20 };
const RATIO = `
      from scipy.spatial.distance import pdist
      groups = [X[y == label] for label in sorted(set(y))]
      means = np.array([group.mean(0) for group in groups])
      spread = lambda Z, a, width: np.exp(-pdist(Z) ** 2 / width) @ pdist((Z @ a)[:, None])
      F = lambda a: spread(means, a, 20) / sum(spread(group, a, 9) for group in groups)`;

onBothBackends("DLPPL1", (backend) => {
  describe.each(Object.entries({ tall, wide }))("on %s data", (_, data) => {
    test.each(["search", "fixed"])("the axes of the %s rule are orthonormal, also beyond c − 1", (stepRule) => {
      const A = dense(fit(data, { stepRule, nComponents: 9 }).components);
      expectClose(A.mmul(A.transpose()), Dense.eye(9), 1e-14);
    });

    test("the search raises the ratio at every step", () => {
      const { history, stepsPerAxis, converged } = fit(data);
      const remaining = [...history];
      for (const steps of stepsPerAxis) {
        const ratios = remaining.splice(0, steps);
        expect(steps).toBeGreaterThan(1);
        for (let i = 1; i < steps; i++) expect(ratios[i]).toBeGreaterThan(ratios[i - 1]);
      }
      expect([remaining, converged]).toEqual([[], true]);
    });

    test("fewer axes are exactly the leading ones, and scale and offset have no effect", () => {
      const { components } = fit(data, { nComponents: 4 });
      expectClose(fit(data, { nComponents: 2 }).components, components.selectRows([0, 1]), 1e-15);
      const X = mapValues(data.X, (value) => 255 * value + 3);
      expectClose(fit({ ...data, X }, { nComponents: 4 }).components, components, 1e-7, 1);
    });
  });

  test.each(["search", "fixed"])("the %s rule returns the best point in its history", (stepRule) => {
    const { components, history } = fit(tall, { ...WIDTHS, stepRule, nComponents: 1 });
    const ratio = python(`${RATIO}\n      result = F(a)`, { X: tall.X, y: tall.y, a: components.row(0) });
    expectClose(Math.max(...history), ratio);
  });

  test("a step follows the gradient of log F, which is orthogonal to the axis", () => {
    const options = { ...WIDTHS, stepRule: "fixed", nComponents: 1 };
    const [start, moved] = [0, 1].map((maxIter) => fit(tall, { ...options, maxIter }).components.row(0));
    const [taken, gradient] = python(
      `${RATIO}
      slopes = [np.log(F(a + h) / F(a - h)) / 2e-7 for h in 1e-7 * np.eye(len(a))]
      result = [(b / (a @ b) - a) / 0.01, slopes]`,
      { X: tall.X, y: tall.y, a: start, b: moved },
    );
    expectClose(taken, gradient, 1e-6);
  });

  test("maxIter limits each axis", () => {
    expect(fit(wide, { maxIter: 2 })).toMatchObject({ stepsPerAxis: [2, 2, 2, 2], nIter: 8, converged: false });
    expect(fit(wide, { maxIter: 0 })).toMatchObject({ stepsPerAxis: [0, 0, 0, 0], nIter: 0, converged: false });
  });

  test("an outlier turns its axis far less than DLPP's", () => {
    const y = range(40).map((row) => row % 2);
    const medianAngle = (model, withOutlier) => {
      const angles = range(51).map((seed) => {
        const noise = randomMatrix(40, 2, seed).toArray();
        const X = noise.map(([u, v], row) => [4 * y[row] - 2 + Math.sqrt(0.05) * u, Math.sqrt(2) * v]);
        const [along, across] = model.fit(withOutlier ? X.with(0, [8, 8]) : X, y).components.row(0);
        return (Math.atan(Math.abs(across / along)) * 180) / Math.PI;
      });
      return angles.sort((a, b) => a - b)[25];
    };
    const [robust, plain] = [new DLPPL1({ widthScale: 1e9 }), new DLPP({ widthScale: 1e10, pcaEnergy: 1 })];
    expect(medianAngle(robust, true)).toBeLessThan(6);
    expect(medianAngle(plain, true)).toBeGreaterThan(25);
    for (const model of [robust, plain]) expect(medianAngle(model, false)).toBeLessThan(2);
  });

  test("an axis without within-class dispersion is kept as it is", () => {
    const X = range(4).map((row) => [row % 2, row >> 1]);
    for (const stepRule of ["search", "fixed"]) {
      expectClose(fit({ X, y: [0, 1, 0, 1] }, { stepRule }).components, [1, 0]);
    }
  });

  test("says why it cannot give what was asked", () => {
    const line = { X: [0, 1, 3, 4].map((x) => [x, 2 * x]), y: [0, 0, 1, 1] };
    expectError(() => fit(line, { nComponents: 2 }), "INVALID_OPTION", /at most 1.*no longer differ/);
    expectError(() => fit(wide, { nComponents: 20 }), "INVALID_OPTION", /at most 19/);
    expectError(() => fit({ ...line, y: [0, 1, 1, 0] }), "DEGENERATE_DATA", /class means are equal/);
    expectError(() => fit(blobs({ spread: 0 })), "DEGENERATE_DATA", /no class has two rows that differ/);
    for (const width of Object.keys(WIDTHS)) {
      expectError(() => fit(wide, { [width]: 1e-9 }), "INVALID_OPTION", `weight zero.*${width}`);
    }
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([{}, { nComponents: 18, widthScale: 4, tol: 1e-3 }, { stepRule: "fixed", maxIter: 20, nComponents: 3 }])(
      "%j gives its features",
      (options) => {
        const { train, test } = firstSplit(unitLength(benchmarkSet("Yale")));
        const code = "import dlpp_l1\nresult = dlpp_l1.DLPPL1(**options).fit(X, y).transform(T)";
        const expected = python(code, { X: train.X, y: train.y, T: test.X, options });
        expectSameGeometry(fit(train, options).transform(test.X), expected, 1e-6);
      },
    );

    const figures = [
      ["Yale", 78.1, 80.8],
      ["ORL", 94.7, 95.1],
      ["COIL20", 93.8, 93.0],
    ];
    test.each(backend === "native" ? figures : figures.slice(0, 1))(
      "it reaches the reference accuracy on %s",
      (name, search, fixed) => {
        const data = unitLength(benchmarkSet(name));
        const score = (stepRule) => percentCorrect(withNearestNeighbor(new DLPPL1({ stepRule })), data);
        expect(score("search")).toBeCloseTo(search, 0);
        // Fixed steps are chaotic: rounding alone moves the accuracy this much.
        expect(Math.abs(score("fixed") - fixed)).toBeLessThan(2.5);
      },
    );
  });
});

import { beforeAll, describe, expect, test } from "vitest";
import { init, JSSL } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { FASTEST, onBothBackends } from "../../support/backends.js";
import { benchmarkSet, blobs, dense, mapValues, mfeat, percentCorrect, range } from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

// One view is wider than the 24 rows, and one is narrow enough to be applied through its factor.
const cut = (X) => [range(40), range(60).slice(40), range(65).slice(60)].map((columns) => X.selectColumns(columns));
const { X, y } = blobs({ rows: 24, features: 65, spread: 1.5 });
const [views, queries] = [cut(X), cut(blobs({ rows: 9, features: 65, spread: 1.5, seed: 2 }).X)];
const unit = (A) => dense(A.toArray().map((row) => row.map((value) => value / Math.hypot(...row))));
const named = { D0: views[0], D1: views[1], D2: views[2], Y0: queries[0], Y1: queries[1], Y2: queries[2], y };

const meanOf = (codes) => codes.reduce((total, C) => total.add(dense(C)), dense(codes[0]).mul(0)).div(codes.length);

function objective(model) {
  const { similar, specific } = model.encode(queries);
  const { similarity, sparsityPenalty } = model.options;
  const terms = views.map((D, k) => {
    const [C, S] = [dense(similar[k]), dense(specific[k])];
    const misfit = C.clone().add(S).mmul(unit(D)).sub(unit(queries[k])).norm() ** 2;
    const disagreement = C.clone().sub(meanOf(similar)).norm() ** 2;
    return misfit + similarity * disagreement + sparsityPenalty * (C.abs().sum() + S.abs().sum());
  });
  return terms.reduce((a, b) => a + b);
}

onBothBackends("JSSL", () => {
  test("the first round solves the coupled system for the similar codes", () => {
    const { similar } = new JSSL({ maxIter: 1, similarity: 0.7 }).fit(views, y).encode(queries);
    for (const [k, view] of views.entries()) {
      const [C, D] = [dense(similar[k]), unit(view)];
      const left = C.mmul(D.mmul(D.transpose()))
        .add(C.clone().sub(meanOf(similar)).mul(0.7))
        .add(C.clone().mul(0.005));
      expectClose(left, unit(queries[k]).mmul(D.transpose()), 1e-11);
    }
  });

  test.each([0.1, 10])("at the minimum, similarity %d leaves each view's lasso solution", (similarity) => {
    const lassos = python(
      `
      from sklearn.linear_model import Lasso
      from sklearn.preprocessing import normalize
      lasso = lambda D, Y: Lasso(0.05 / 2 / D.shape[1], fit_intercept=False, tol=1e-14, max_iter=10**6).fit(D.T, Y.T).coef_
      result = [lasso(normalize(D), normalize(Y)) for D, Y in [(D0, Y0), (D1, Y1)]]`,
      named,
    );
    const model = new JSSL({ solver: "exact", sparsityPenalty: 0.05, similarity, maxIter: 20_000, tol: 1e-9 });
    const { similar, specific } = model.fit(views.slice(0, 2), y).encode(queries.slice(0, 2));
    for (const k of [0, 1]) expectClose(dense(similar[k]).add(dense(specific[k])), lassos[k], 1e-5);
  });

  test("the exact solver ends lower than the schedule", () => {
    const exact = objective(new JSSL({ solver: "exact", maxIter: 2000 }).fit(views, y));
    expect(exact).toBeLessThan(objective(new JSSL().fit(views, y)));
  });

  test.each(["alm", "exact"])("with %s, a query depends neither on its batch nor on its scale", (solver) => {
    const options = { solver, tol: 1e-3 };
    const expected = new JSSL(options).fit(views, y).residuals(queries);
    const rescale = (A, k) => mapValues(A, (value, i) => value * 10 ** k * (1 + Math.floor(i / A.cols)));
    const model = new JSSL(options).fit(views.map(rescale), y);
    expectClose(model.residuals(queries.map(rescale)), expected, 1e-9);
    for (const rows of [[4], range(600).map((row) => row % 9)]) {
      expectClose(model.residuals(queries.map((Y) => Y.selectRows(rows))), expected.selectRows(rows), 1e-9);
    }
  });

  test
    .skipIf(!hasShared)
    .each([
      {},
      { similarity: 0, innerIter: 1 },
      { specificRatio: 0.5, innerIter: 4, maxIter: 70, viewWeights: [3, 0, 1], normalize: false },
      { solver: "exact" },
      { solver: "exact", specificRatio: 2, tol: 1e-3 },
    ])("matches the prototype with %j", (options) => {
    const [similar, specific, residuals] = python(
      `
      from jssl import JSSL
      model = JSSL(**options).fit([D0, D1, D2], y)
      result = [*model.encode([Y0, Y1, Y2]), model.residuals([Y0, Y1, Y2])]`,
      { ...named, options },
    );
    const model = new JSSL(options).fit(views, y);
    const codes = model.encode(queries);
    expectClose([codes.similar, codes.specific], [similar, specific], 1e-8);
    expectClose(model.residuals(queries), residuals, 1e-8);
    expectClose(dense(model.decisionFunction(queries)).neg(), residuals, 1e-8);
  });

  test("it names what it cannot use", () => {
    const fit = (options, data = views) => new JSSL(options).fit(data, y);
    expectError(() => fit({ viewWeights: [1, 2] }), "INVALID_OPTION", /2 values, but X has 3 views/);
    expectError(() => fit({ viewWeights: 0 }), "INVALID_OPTION", /all be zero/);
    expectError(() => fit({}, [views[0], mapValues(views[1], () => 0)]), "DEGENERATE_DATA", /View 1 is all zero/);
    const huge = views.map((view) => mapValues(view, (value) => 1e8 * value));
    expectError(() => fit({ normalize: false }, huge), "DEGENERATE_DATA", /too large/);
  });
});

describe.skipIf(!hasShared)("JSSL's accuracy", () => {
  beforeAll(() => init({ backend: FASTEST, threads: 1 }));

  test.each([
    ["mfeat", 97.3, mfeat],
    ["ORL", 94.3, () => ({ ...benchmarkSet("ORL"), viewWidths: [256, 256, 256, 256] })],
  ])("on %s is within a point of %d", (_, expected, data) => {
    expect(Math.abs(percentCorrect(new JSSL(), data()) - expected)).toBeLessThan(1);
  });
});

import fc from "fast-check";
import { Matrix as Dense, SVD } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { operation } from "../../src/core/operation.js";
import { linalg, Matrix } from "../../src/index.js";
import { expectClose, expectError } from "../support/assertions.js";
import { onBothBackends } from "../support/backends.js";
import { dense, iris, mapValues, randomMatrix, range } from "../support/data.js";

// Sizes on both sides of the SIMD tiles and of LAPACK's blocks.
const size = fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 140 }));
const holds = (check, numRuns = 30) => fc.assert(fc.property(size, size, fc.nat(), check), { seed: 7, numRuns });

const product = (...factors) => factors.map((A) => (A instanceof Dense ? A : dense(A))).reduce((A, B) => A.mmul(B));
const symmetric = (n, seed) => dense(randomMatrix(n, n, seed)).add(dense(randomMatrix(n, n, seed)).transpose());
const positiveDefinite = (n, seed) => product(symmetric(n, seed), symmetric(n, seed)).add(Dense.eye(n));
const lowRank = (rows, cols, seed) => product(randomMatrix(rows, 3, seed), randomMatrix(3, cols, seed + 1));
const diagonal = (values) => Dense.diag([...values]);

function expectOrthonormal(Q) {
  expectClose(product(Q.transpose(), Q), Dense.eye(Q.cols), 1e-12);
}

function expectConventions(values, vectors) {
  expect([...values]).toEqual([...values].sort((a, b) => b - a));
  for (const column of vectors.transpose().toArray()) {
    expect(Math.max(...column)).toBeGreaterThanOrEqual(-Math.min(...column) * (1 - 1e-9));
  }
}

onBothBackends("linalg", () => {
  test("multiply matches the definition, with every transposition", () => {
    holds((rows, cols, seed) => {
      const [A, B] = [randomMatrix(rows, 1 + (seed % 300), seed), randomMatrix(1 + (seed % 300), cols, seed + 1)];
      const expected = product(A, B);
      for (const [transposeA, transposeB] of [
        [false, false],
        [true, false],
        [false, true],
        [true, true],
      ]) {
        const factors = [transposeA ? A.transpose() : A, transposeB ? B.transpose() : B];
        const actual = linalg.multiply(...factors, { transposeA, transposeB });
        expect([actual.rows, actual.cols]).toEqual([rows, cols]);
        expectClose(actual, expected, 1e-13, 1);
      }
    });
  });

  test("products hold beyond one panel of the WASM kernel", () => {
    const A = randomMatrix(1030, 5);
    expectClose(linalg.gram(A), product(A, A.transpose()));
    expectClose(linalg.multiply(A, A.transpose()), product(A, A.transpose()));
  });

  test("gram matches the definition", () => {
    holds((rows, cols, seed) => {
      const A = randomMatrix(rows, cols, seed);
      expectClose(linalg.gram(A), product(A, A.transpose()), 1e-13);
      expectClose(linalg.gram(A, { of: "columns" }), product(A.transpose(), A), 1e-13);
    });
  });

  test("eigen gives orthonormal pairs, and its top k are the first of all", () => {
    holds((n, k, seed) => {
      const A = seed % 3 === 0 ? product(lowRank(n, 5, seed), lowRank(n, 5, seed).transpose()) : symmetric(n, seed);
      const all = linalg.eigen(A);
      const count = Math.min(n, 1 + (k % 8));
      const top = linalg.eigen(A, { count });
      expectClose(product(all.vectors, diagonal(all.values), all.vectors.transpose()), A, 1e-12);
      expectClose(top.values, all.values.subarray(0, count), 1e-12, 1);
      expectClose(product(A, top.vectors), product(top.vectors, diagonal(top.values)), 1e-11, 1);
      for (const { values, vectors } of [all, top]) {
        expectOrthonormal(vectors);
        expectConventions(values, vectors);
      }
    });
  });

  test("eigen and svd hold at the ends of the range of a double", () => {
    for (const scale of [1e-300, 1e300]) {
      const A = [
        [2 * scale, scale],
        [scale, 2 * scale],
      ];
      expectClose(linalg.eigen(A).values, [3 * scale, scale]);
      expectClose(linalg.svd(A).values, [3 * scale, scale]);
    }
  });

  test("generalizedEigen solves the pencil with B-orthonormal vectors", () => {
    holds((n, k, seed) => {
      const [A, B] = [symmetric(n, seed), positiveDefinite(n, seed + 1)];
      const { values, vectors } = linalg.generalizedEigen(A, B, { count: Math.min(n, k) });
      expectClose(product(A, vectors), product(B, vectors, diagonal(values)), 1e-10);
      expectClose(product(vectors.transpose(), B, vectors), Dense.eye(vectors.cols), 1e-10);
      expectConventions(values, vectors);
    });
  });

  test("svd rebuilds its input, at any rank", () => {
    holds((rows, cols, seed) => {
      const A = seed % 2 === 0 ? randomMatrix(rows, cols, seed) : lowRank(rows, cols, seed);
      const { U, values, V } = linalg.svd(A);
      expectClose(product(U, diagonal(values), V.transpose()), A, 1e-12);
      expectOrthonormal(U);
      expectOrthonormal(V);
      expectConventions(values, V);
    });
  });

  test("cholesky, lu and qr rebuild their input from triangular factors", () => {
    const isUpper = (R) => R.toArray().every((row, i) => row.slice(0, i).every((value) => value === 0));
    holds((rows, cols, seed) => {
      const L = linalg.cholesky(positiveDefinite(rows, seed));
      expectClose(product(L, L.transpose()), positiveDefinite(rows, seed), 1e-13);
      const square = randomMatrix(rows, rows, seed);
      const lu = linalg.lu(square);
      expectClose(product(lu.L, lu.U), square.selectRows(lu.permutation), 1e-12);
      const { Q, R } = linalg.qr(randomMatrix(rows, cols, seed));
      expectClose(product(Q, R), randomMatrix(rows, cols, seed), 1e-12);
      expectOrthonormal(Q);
      expect([L.transpose(), lu.L.transpose(), lu.U, R].every(isUpper)).toBe(true);
      expect(range(R.rows).every((i) => R.get(i, i) >= 0)).toBe(true);
    });
  });

  test("solve satisfies its system", () => {
    holds((n, cols, seed) => {
      const B = randomMatrix(n, cols, seed + 1);
      const [general, definite] = [randomMatrix(n, n, seed), positiveDefinite(n, seed)];
      expectClose(product(general, linalg.solve(general, B)), B, 1e-8);
      expectClose(product(definite, linalg.solve(definite, B, { positiveDefinite: true })), B, 1e-10);
    });
  });

  test("singular-value thresholding matches a full SVD at every threshold, whichever way it is computed", () => {
    holds((rows, cols, seed) => {
      // Singular values spread over twelve decades, so that some lie near any threshold.
      const rank = Math.min(rows, cols);
      const [U, V] = [rows, cols].map((n) => new SVD(dense(randomMatrix(n, rank, seed + n))).leftSingularVectors);
      const values = range(rank).map((i) => 10 ** ((-12 * i) / rank));
      const withValues = (list) => product(U, diagonal(list), V.transpose());
      for (const threshold of [0, 1e-9, 1e-6, 3e-5, 1e-3, 0.3, 1.5]) {
        const expected = withValues(values.map((value) => Math.max(value - threshold, 0)));
        expectClose(linalg.shrinkSingularValues(withValues(values), threshold), expected, 1e-11, 1);
      }
    }, 15);
  });

  test("a solver's looser accuracy keeps thresholding within 3e-8, even for tiny thresholds", () => {
    const shrink = operation("shrink");
    const [U, V] = [90, 60].map((n) => new SVD(dense(randomMatrix(n, 60, n))).leftSingularVectors);
    const withValues = (change) => product(U, diagonal(range(60).map((i) => change(10 ** (-i / 4)))), V.transpose());
    for (const threshold of [1e-12, 1e-9, 1e-8, 1e-7, 1e-4]) {
      const { Z } = shrink({
        A: Matrix.from(withValues((value) => value)),
        threshold,
        part: "singularValues",
        accuracy: 3e-8,
      });
      expectClose(
        Z,
        withValues((value) => Math.max(value - threshold, 0)),
        3e-8,
        1,
      );
    }
  });

  test("entries and rows shrink by the threshold", () => {
    const A = [
      [3, -4],
      [0.3, 0.4],
      [0, 0],
    ];
    expectClose(linalg.shrinkEntries(A, 1), [2, -3, 0, 0, 0, 0]);
    expectClose(linalg.shrinkRows(A, 1), [2.4, -3.2, 0, 0, 0, 0]);
  });

  test("distances and neighbours match a direct search, ties included", () => {
    holds((rows, cols, seed) => {
      // Small integers make many distances equal.
      const [A, B] = [rows, cols + 1].map((n) => mapValues(randomMatrix(n, 4, seed + n), Math.round).toArray());
      const table = (P, Q) => P.map((a) => Q.map((b) => a.reduce((sum, x, j) => sum + (x - b[j]) ** 2, 0)));
      expectClose(linalg.distances(A, B, { squared: true }), table(A, B), 1e-13, 1);
      expectClose(linalg.distances(B), table(B, B).flat().map(Math.sqrt), 1e-13, 1);

      const count = Math.min(cols, 1 + (seed % 6));
      const order = (row) => range(row.length).sort((i, j) => row[i] - row[j] || i - j);
      const listed = ({ indices }) => indices.map((row) => [...row]);
      expect(listed(linalg.neighbors(A, B, { count }))).toEqual(table(A, B).map((row) => order(row).slice(0, count)));
      const others = table(B, B).map((row, self) =>
        order(row)
          .filter((i) => i !== self)
          .slice(0, count),
      );
      expect(listed(linalg.neighbors(B, undefined, { count }))).toEqual(others);
    });
  });

  test("distances and neighbours keep their digits under an offset of 1e8", () => {
    // In millimetres the offset is added without rounding, so even ties must stay.
    const plain = mapValues(iris.X, (value) => Math.round(10 * value));
    const shifted = mapValues(plain, (value) => value + 1e8);
    expect(linalg.neighbors(shifted, undefined, { count: 5 })).toEqual(
      linalg.neighbors(plain, undefined, { count: 5 }),
    );
    expectClose(linalg.distances(mapValues(iris.X, (value) => value + 1e8)), linalg.distances(iris.X), 1e-8);
  });

  describe("names the cause of bad input", () => {
    const singular = [
      [1, 2],
      [2, 4],
    ];
    test.each([
      [() => linalg.multiply([[1, 2]], [[1, 2]]), "SHAPE_MISMATCH", /1×2 and 1×2/],
      [() => linalg.multiply([[0, 0]], [[1], [Number.NaN]]), "INVALID_INPUT", /B has NaN at row 1, column 0/],
      [() => linalg.multiply([[1e200]], [[1e200]]), "NUMERICAL_FAILURE", /overflowed/],
      [() => linalg.eigen([[1, 2]]), "SHAPE_MISMATCH", /square/],
      [
        () =>
          linalg.eigen([
            [1, 2],
            [3, 4],
          ]),
        "INVALID_INPUT",
        /symmetric/,
      ],
      [() => linalg.eigen(singular, { count: 3 }), "INVALID_OPTION", /count .* ≤ 2/],
      [() => linalg.svd([[Infinity]]), "INVALID_INPUT", /Infinity at row 0/],
      [
        () =>
          linalg.cholesky([
            [1, 2],
            [2, 1],
          ]),
        "NUMERICAL_FAILURE",
        /not positive definite/,
      ],
      [() => linalg.solve(singular, [[1], [1]]), "NUMERICAL_FAILURE", /singular/],
      [
        () =>
          linalg.solve(
            [
              [1, 2, 3],
              [4, 5, 6],
              [7, 8, 9],
            ],
            [[1], [1], [2]],
          ),
        "NUMERICAL_FAILURE",
        /singular/,
      ],
      [() => linalg.shrinkRows(singular, -1), "INVALID_OPTION", /threshold/],
      [() => linalg.distances([[1e200], [-1e200]]), "NUMERICAL_FAILURE", /overflowed/],
      [() => linalg.neighbors(singular, undefined, { count: 2 }), "INVALID_OPTION", /count/],
      [() => linalg.gram(new Matrix(1_000_000, 1)), "MEMORY_LIMIT", /8 TB/],
    ])("%s", expectError);
  });
});

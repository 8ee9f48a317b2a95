// The eigensolver is our own, so it is held to LAPACK's values, and to the definition, on matrices known to be hard.
import { describe, expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { linalg, Matrix } from "../../src/index.js";
import { expectClose } from "../support/assertions.js";
import { onBothBackends } from "../support/backends.js";
import { mapValues, range } from "../support/data.js";
import { python } from "../support/python.js";

const tridiagonal = (on, beside) => (i, j, n) => (i === j ? on(i, n) : i === j + 1 ? beside(i, n) : 0);
const KINDS = {
  random: (_i, _j, _n, random) => random.normal(),
  "Wilkinson's, with close pairs": tridiagonal(
    (i, n) => Math.abs(i - (n - 1) / 2),
    () => 1,
  ),
  "glued Wilkinson, with tight clusters": tridiagonal(
    (i) => Math.abs((i % 21) - 10),
    (i) => (i % 21 ? 1 : 1e-9),
  ),
  "second differences": tridiagonal(
    () => 2,
    () => -1,
  ),
  "Clement's, with a zero diagonal": tridiagonal(
    () => 0,
    (i, n) => Math.sqrt(i * (n - i)),
  ),
  "rank one": () => 1,
  "Hilbert's": (i, j) => 1 / (i + j + 1),
  graded: (i, j, _n, random) => random.normal() * 10 ** -(i + j),
  "nearly the identity": (i, j, _n, random) => Number(i === j) + 1e-14 * random.normal(),
  zero: () => 0,
  tiny: (_i, _j, _n, random) => 1e-305 * random.normal(),
  huge: (_i, _j, _n, random) => 1e300 * random.normal(),
};

function build(entry, n) {
  const [A, random] = [new Matrix(n, n), new Random(n)];
  for (const i of range(n))
    for (const j of range(i + 1)) A.data[i * n + j] = A.data[j * n + i] = entry(i, j, n, random);
  return A;
}

function expectEigenpairs(A, count) {
  const { values, vectors } = linalg.eigen(A, { count });
  const size = Math.max(...linalg.eigen(A).values.map(Math.abs), Number.MIN_VALUE);
  expectClose(
    linalg.multiply(A, vectors),
    mapValues(vectors, (entry, i) => entry * values[i % count]),
    1e-14,
    size,
  );
  expectClose(
    linalg.gram(vectors, { of: "columns" }),
    range(count ** 2).map((i) => Number(i % (count + 1) === 0)),
    2e-14,
  );
  return values;
}

// Around the size of a leaf, of a tile, and of a run of reflections.
const ORDERS = [1, 2, 3, 12, 13, 34, 131];

onBothBackends("eigen", () => {
  describe.each(Object.entries(KINDS))("of %s matrices", (kind, entry) => {
    test("gives orthonormal eigenvectors, and LAPACK's values", () => {
      const expected = python("result = np.linalg.eigvalsh(A.astype(float))[::-1]", { A: build(entry, 131) });
      for (const n of ORDERS) {
        const all = expectEigenpairs(build(entry, n), n);
        const count = Math.ceil(n / 7);
        expect(expectEigenpairs(build(entry, n), count), kind).toEqual(all.slice(0, count));
        if (n === 131) expectClose(all, expected, 1e-14);
      }
    });
  });

  test("of a matrix that is reduced in blocks has the closed-form values", () => {
    const n = 700;
    const values = expectEigenpairs(
      build((_i, j) => j + 1, n),
      300,
    );
    expectClose(
      values,
      range(300).map((k) => 1 / (2 * Math.sin(((2 * k + 1) * Math.PI) / (4 * n + 2))) ** 2),
      1e-14,
    );
  });
});

// What depends on the processor or on the number of threads, each in a process of its own.
import { expect, test } from "vitest";
import { has } from "../support/needs.js";
import { node } from "../support/processes.js";

/** With the best BLAS kernel that this processor has, whichever the environment asks for. */
function run(program) {
  const prelude = `delete process.env.OPENBLAS_CORETYPE;
    const lib = await import("./dist/bundled/index.js");
    const filled = (rows, cols, value) => new lib.Matrix(rows, cols, Float64Array.from({ length: rows * cols }, (_, i) => value(i)));`;
  const { stdout, stderr } = node(["--input-type=module", "-e", prelude + program]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("thin and large products of integers are exact, in every orientation, on one thread and on three", () => {
  const wrong = run(`
    const wrong = [], digit = (i) => ((i * i) % 19) - 9;
    for (const threads of [1, 3]) for (const [m, n, k] of [[1, 700, 90], [2, 97, 513], [10, 2000, 1100], [33, 193, 65], [48, 48, 600], [271, 53, 300]]) {
      await lib.init({ threads });
      for (const [rows, cols] of [[m, n], [n, m]]) {
        const [A, B] = [filled(rows, k, digit), filled(k, cols, (i) => digit(i + 5))];
        const expected = filled(rows, cols, (at) => A.row(Math.floor(at / cols)).reduce((sum, a, p) => sum + a * B.data[p * cols + at % cols], 0));
        for (const transposeA of [false, true]) for (const transposeB of [false, true]) {
          const { data } = lib.linalg.multiply(transposeA ? A.transpose() : A, transposeB ? B.transpose() : B, { transposeA, transposeB });
          if (data.some((value, at) => value !== expected.data[at])) wrong.push([threads, rows, cols, k, transposeA, transposeB]);
        }
      }
    }
    console.log(JSON.stringify(wrong));`);
  expect(wrong).toEqual([]);
});

test.runIf(has("addon"))(
  "fits that are large enough to be shared among threads give what one thread and WASM give",
  () => {
    const gaps = run(`
    const y = Array.from({ length: 900 }, (_, row) => row % 6), imageShape = [25, 24];
    const X = filled(900, 600, (i) => 100 + 40 * Math.sin(i * i) + 9 * Math.cos((i % 600) * y[Math.floor(i / 600)]));
    const gaps = [];
    for (const model of [new lib.KernelDA(), new lib.FDLSR({ maxIter: 3 }), new lib.PCA({ nComponents: 5 }), new lib.LOMO({ imageShape, nScales: 1 })]) {
      const outputs = [];
      for (const settings of [{ backend: "wasm" }, { backend: "native", threads: 1 }, { threads: 3 }]) {
        await lib.init(settings);
        outputs.push(model.fit(X, y).transform(X.selectRows([...Array(24).keys()])).data);
      }
      const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      gaps.push(...outputs.slice(1).map((output) => largest(output.map((value, i) => value - outputs[0][i])) / largest(output)));
    }
    console.log(JSON.stringify(gaps));`);
    expect(gaps).toHaveLength(8);
    for (const gap of gaps) expect(gap).toBeLessThan(1e-8);
  },
);

test("factorisations that are cut into tasks rebuild their matrix, on any number of threads", () => {
  const errors = run(`
    const { multiply, lu, cholesky, qr, svd, eigen, solve } = lib.linalg, errors = [];
    const gap = (A, B) => A.data.reduce((most, value, at) => Math.max(most, Math.abs(value - B.data[at])), 0);
    const scaled = (A, by) => filled(A.rows, A.cols, (at) => A.data[at] * by[at % A.cols]);
    for (const threads of [1, 2, 5]) {
      await lib.init({ threads });
      const n = 701, A = filled(n, n, (i) => Math.sin(i * i)), tall = filled(9001, 70, (i) => Math.cos(i * i));
      const S = multiply(A, A, { transposeB: true });
      for (let i = 0; i < n; i++) S.data[i * n + i] += n;
      const { L, U, permutation } = lu(A), C = cholesky(S), { Q, R } = qr(tall), parts = svd(tall), { values, vectors } = eigen(S);
      errors.push(
        gap(multiply(L, U), A.selectRows(permutation)),
        gap(multiply(C, C, { transposeB: true }), S),
        gap(multiply(Q, R), tall),
        gap(multiply(tall, tall, { transposeA: true }), multiply(R, R, { transposeA: true })),
        gap(multiply(scaled(parts.U, parts.values), parts.V, { transposeB: true }), tall),
        gap(multiply(scaled(vectors, values), vectors, { transposeB: true }), S),
        gap(multiply(S, solve(S, A)), A),
      );
    }
    console.log(JSON.stringify(errors));`);
  expect(errors).toHaveLength(21);
  for (const error of errors) expect(error).toBeLessThan(1e-9);
});

// The hot kernels through the public API, input checks and copies included, against NumPy and ml-matrix.
import * as ml from "ml-matrix";
import { linalg, type Matrix } from "../../src/index.js";
import { randomMatrix } from "../timing.js";
import { secondsOf, takeTurns } from "./python.js";
import { onBackend, round, type Session } from "./session.js";

export async function compareKernels({ python, clock }: Session): Promise<void> {
  const [A, C] = [randomMatrix(512, 512), randomMatrix(500, 500)];
  const [B, S] = [A.transpose(), linalg.gram(C)];
  const theirs = (X: Matrix) => new ml.Matrix(X.toArray());
  const kernels: [string, () => unknown, () => unknown][] = [
    ["GEMM 512", () => linalg.multiply(A, B), () => theirs(A).mmul(theirs(B))],
    ["eigendecomposition 500", () => linalg.eigen(S), () => new ml.EVD(theirs(S), { assumeSymmetric: true })],
    ["SVD 500", () => linalg.svd(C), () => new ml.SVD(theirs(C))],
  ];
  const table: Record<string, object> = {};
  for (const [name, ours, inJavaScript] of kernels) {
    const sides = [onBackend("native", ours, clock), onBackend("wasm", ours, clock)];
    const [native, wasm, numpy] = await takeTurns([...sides, () => python.ask<number>({ action: "kernel", name })], 25);
    const seconds = { native, WASM: wasm, NumPy: numpy, "ml-matrix": secondsOf(inJavaScript, clock) };
    table[name] = Object.fromEntries(
      Object.entries(seconds).map(([side, value]) => [`${side} ms`, round(1000 * value)]),
    );
  }
  console.table(table);
}

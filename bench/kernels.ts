// The hot kernels through the public API, on one thread: native against NumPy, and WASM against native.

import { Random } from "../src/core/random.js";
import { init, linalg } from "../src/index.js";
import { hardware, median, randomMatrix, startPeer, time } from "./timing.js";

const ROUNDS = 12;

const random = new Random(1);
const [A, B, C] = [512, 512, 500].map((order) => randomMatrix(order, order, random));
const S = linalg.gram(C);
const kernels = [
  { kernel: "GEMM 512", repeats: 20, work: () => linalg.multiply(A, B) },
  { kernel: "eigendecomposition 500", repeats: 5, work: () => linalg.eigen(S) },
  { kernel: "SVD 500", repeats: 3, work: () => linalg.svd(C) },
];

const numpy = startPeer("numpy_kernels.py");
console.log(hardware);
console.log((await init({ backend: "native", threads: 1 })).blas);
console.log(await numpy.ask({}));

const table: Record<string, object> = {};
for (const { kernel, repeats, work } of kernels) {
  const times = { numpy: [] as number[], native: [] as number[], wasm: [] as number[] };
  for (let round = 0; round < ROUNDS; round++) {
    times.numpy.push(...(await numpy.ask<number[]>({ kernel, repeats })));
    for (const backend of ["native", "wasm"] as const) {
      await init({ backend });
      times[backend].push(...time(work, repeats));
    }
  }
  const [peer, native, wasm] = Object.values(times).map(median);
  const figures = {
    "NumPy ms": peer,
    "native ms": native,
    "WASM ms": wasm,
    "native / NumPy": native / peer,
    "WASM / native": wasm / native,
  };
  table[kernel] = Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, Number(value.toFixed(2))]));
}
numpy.stop();
console.table(table);

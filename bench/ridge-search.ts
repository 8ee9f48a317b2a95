// What a search over 20 values of a ridge costs, in fits: both on one split, with its predictions, on one thread.
import {
  CRC,
  crossValidate,
  gridSearch,
  init,
  KernelDA,
  KernelNDA,
  KernelSDA,
  LDA,
  RidgeClassifier,
  stratifiedKFold,
} from "../src/index.js";
import { hardware, median, randomMatrix, time } from "./timing.js";

const SHAPES = [
  [250, 1024, 40],
  [1200, 1024, 38],
  [2000, 256, 10],
  [72, 5327, 3],
];
const MODELS = [
  new RidgeClassifier(),
  new LDA({ shrinkage: 0.1 }),
  new CRC(),
  new KernelDA(),
  new KernelNDA(),
  new KernelSDA(),
];
const values = Array.from({ length: 20 }, (_, i) => 10 ** (-4 + i / 5));

console.log(hardware, (await init({ threads: 1 })).blas);
const table: Record<string, Record<string, number>> = {};
for (const [rows, features, classes] of SHAPES) {
  const y = Array.from({ length: rows }, (_, row) => row % classes);
  const [X, centres] = [
    randomMatrix(rows, features),
    randomMatrix(classes + 1, features).selectRows(y.map((label) => label + 1)),
  ];
  for (const [i, value] of centres.data.entries()) X.data[i] += 0.3 * value;
  const splits = stratifiedKFold(y).slice(0, 1);
  for (const model of MODELS) {
    const grid = { [model.declaration.pathOption]: values };
    const ratios = Array.from({ length: rows > 1000 ? 3 : 9 }, () => {
      const [search] = time(() => gridSearch(model, X, y, { splits, grid, refit: false }), 1);
      return search / time(() => crossValidate(model, X, y, { splits }), 1)[0];
    });
    table[model.name] = { ...table[model.name], [`${rows}×${features}`]: Number(median(ratios).toFixed(1)) };
  }
}
console.table(table);

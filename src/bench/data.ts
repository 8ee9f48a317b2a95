import { multiply } from "../core/linalg.js";
import { Matrix } from "../core/matrix.js";
import { Random } from "../core/random.js";

/** Standard normal entries. */
export function randomMatrix(rows: number, cols: number, seed: number): Matrix {
  const random = new Random(seed);
  const matrix = new Matrix(rows, cols);
  for (let i = 0; i < matrix.data.length; i++) matrix.data[i] = random.normal();
  return matrix;
}

/** A square matrix of rank 10, with a gross error in one entry of twenty. */
export function lowRankWithErrors(order: number): Matrix {
  const X = multiply(randomMatrix(order, 10, 1), randomMatrix(10, order, 2));
  const random = new Random(3);
  for (let i = 0; i < X.data.length; i++) if (random.uniform() < 0.05) X.data[i] += 20 * random.normal();
  return X;
}

/** Square grey images, each the pattern of its class plus noise. Another seed gives other images of the same classes. */
export function imageClasses(scale: { rows: number; side: number; classes: number }, seed: number) {
  const { rows, side, classes } = scale;
  const patterns = randomMatrix(classes, side ** 2, 0);
  const X = randomMatrix(rows, side ** 2, seed);
  const y = Array.from({ length: rows }, (_, row) => row % classes);
  for (const [row, label] of y.entries()) {
    const [pixels, pattern] = [X.row(row), patterns.row(label)];
    for (let j = 0; j < pixels.length; j++) pixels[j] = 128 + 12 * pattern[j] + 16 * pixels[j];
  }
  return { X, y };
}

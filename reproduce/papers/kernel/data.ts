// The data sets that the kernel papers share, and the splits that come with them.
import { type Label, Matrix, PCA } from "subspace-learn";
import type { Lab, Task } from "../../lab.js";

export type Samples = Pick<Task, "X" | "y">;

export const rowsWhere = ({ y }: Samples, isWanted: (row: number) => boolean) => [...y.keys()].filter(isWanted);

export function stack(...parts: Samples[]): Samples {
  const y = parts.flatMap((part) => part.y);
  const X = new Matrix(y.length, parts[0].X.cols);
  let filled = 0;
  for (const { data } of parts.map((part) => part.X)) {
    X.data.set(data, filled);
    filled += data.length;
  }
  return { X, y };
}

export function trainingOnFirst(count: number, samples: Samples): Task {
  const rows = [...samples.y.keys()];
  return { X: samples.X, y: samples.y, splits: [{ train: rows.slice(0, count), test: rows.slice(count) }] };
}

/** A training part and a test part, in two files or in one. */
export async function readParts(lab: Lab, file: string, testFile?: string): Promise<Task> {
  const train = await lab.read(file);
  const { X, featureNames, labelName } = train;
  const test = testFile
    ? await lab.read(testFile, { expect: { features: X.cols, featureNames, labelName } })
    : train.test;
  if (test === undefined) throw new Error(`${file} has no test part.`);
  return trainingOnFirst(X.rows, stack(train, test));
}

/** Fewer columns for wide rows. Every distance stays, and so does every result of an RBF kernel. */
export const rotated = ({ X, y }: Samples): Samples => ({ X: X.cols > X.rows ? new PCA().fitTransform(X) : X, y });

/** For each row, how many earlier rows are of its class. */
export function placesInClass(y: readonly Label[]): number[] {
  const seen = new Map<Label, number>();
  return y.map((label) => {
    const place = seen.get(label) ?? 0;
    seen.set(label, place + 1);
    return place;
  });
}

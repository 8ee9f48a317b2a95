// The forms in which these papers take their data.
import { addGaussianNoise, type Label, linalg, Matrix, Normalizer, perClassSplits } from "subspace-learn";
import { type Lab, pick, type Task } from "../../lab.js";

export type Samples = Pick<Task, "X" | "y">;

export const unitLength = (X: Matrix): Matrix => new Normalizer().fitTransform(X);

export const stack = (...parts: Samples[]): Samples => ({
  X: Matrix.from(parts.flatMap(({ X }) => Array.from({ length: X.rows }, (_, row) => X.row(row)))),
  y: parts.flatMap(({ y }) => y),
});

export const subset = ({ X, y }: Samples, rows: readonly number[]): Samples => ({
  X: X.selectRows(rows),
  y: pick(y, rows),
});

export const rowsWhere = (y: readonly Label[], test: (label: Label, row: number) => boolean): number[] =>
  [...y.keys()].filter((row) => test(y[row], row));

/** Ten random splits of the rows, which are scaled to unit length. */
export const perClassTask = ({ X, y }: Samples, trainPerClass: number): Task => ({
  X: unitLength(X),
  y,
  splits: perClassSplits(y, { trainPerClass }),
});

/** All the rows of a file, with those of its test part if it has one. */
export async function readWhole(lab: Lab, file: string): Promise<Samples> {
  const data = await lab.read(file);
  return data.test ? stack(data, data.test) : data;
}

/** The 14 images of each person in which nothing covers the face. */
export const plainAr = (lab: Lab) => readWhole(lab, "AR_55_40_700vs700.mat");

export const DISGUISES = { sunglasses: "AR_glass.mat", scarves: "AR_scarve.mat" };

/** The 6 images of each person in a disguise. The file mixes them, unmarked, with copies of plain images. */
export async function disguisedAr(lab: Lab, file: string, plain: Samples): Promise<Samples> {
  const bytesOf = ({ X }: Samples, row: number) => Buffer.from(Uint8Array.from(X.row(row))).toString("latin1");
  const known = new Set(plain.y.map((_, row) => bytesOf(plain, row)));
  const mixed = await lab.read(file);
  const disguised = rowsWhere(mixed.y, (_, row) => !known.has(bytesOf(mixed, row)));
  return subset(mixed, disguised);
}

/** All 26 images of each person, projected onto 540 Gaussian directions. */
export async function randomFacesAr(lab: Lab): Promise<Samples> {
  const plain = await plainAr(lab);
  const disguised = await Promise.all(Object.values(DISGUISES).map((file) => disguisedAr(lab, file, plain)));
  const { X, y } = stack(plain, ...disguised);
  const directions = addGaussianNoise(new Matrix(X.cols, 540), { standardDeviation: 1, clip: false });
  return { X: linalg.multiply(X, directions), y };
}

export const RANDOM_FACES =
  "The paper's 2,600 images, with sunglasses and scarves, but our 540 random features are of 55 × 40 copies.";

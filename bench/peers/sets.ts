// The data of the benchmarks: the real sets if their folder is given, and otherwise seeded rows of the same shapes.
import { join } from "node:path";
import { Random } from "../../src/core/random.js";
import { pick } from "../../src/evaluation/labelled-data.js";
import { type Label, type Matrix, Normalizer, StandardScaler } from "../../src/index.js";
import { readDataset } from "../../src/node.js";
import { randomMatrix } from "../timing.js";

export interface Part {
  readonly X: Matrix;
  readonly y: readonly Label[];
}

export interface BenchSet {
  readonly train: Part;
  readonly test: Part;
  readonly classes: number;
  /** Whether the test rows are strangers: a gallery, and then a probe for each in the same order. */
  readonly isMatching?: boolean;
}

/** YaleB6 has many small classes. The gene table and COIL20 are taken whole, so their scores are on the training rows. */
export const SETS = {
  ORL: { file: "ORL.mat", rows: 200, features: 1024, classes: 40 },
  YaleB6: { file: "YaleB_32x32.mat", rows: 228, features: 1024, classes: 38 },
  YaleB: { file: "YaleB_32x32.mat", rows: 1200, features: 1024, classes: 38 },
  USPS: { file: "USPS.mat", rows: 7291, features: 256, classes: 10 },
  genes: { file: "genes/Leukemia_1.mat", rows: 72, features: 5327, classes: 3 },
  COIL20: { file: "COIL20.mat", rows: 1440, features: 1024, classes: 20 },
};
export type SetName = keyof typeof SETS;

const MOST_TEST_ROWS = 200;

export function syntheticClasses(rows: number, features: number, classes: number): Part {
  const random = new Random(1);
  const y = Array.from({ length: rows }, (_, row) => row % classes);
  const X = randomMatrix(classes, features, random).selectRows(y);
  for (let i = 0; i < X.data.length; i++) X.data[i] = 0.3 * X.data[i] + random.normal();
  return { X, y };
}

const rowsOf = ({ X, y }: Part, rows: number[]): Part => ({ X: X.selectRows(rows), y: pick(y, rows) });
const range = (length: number) => [...Array(length).keys()];

export async function loadSet(name: SetName, folder: string | undefined): Promise<BenchSet> {
  const { file, rows, features, classes } = SETS[name];
  const whole: Part & { test?: Part } =
    folder === undefined
      ? syntheticClasses(rows + MOST_TEST_ROWS, features, classes)
      : await readDataset(join(folder, file));
  const scaler = (name === "genes" ? new StandardScaler() : new Normalizer()).fit(whole.X);
  const scaled = ({ X, y }: Part) => ({ X: scaler.transform(X), y });

  // The same share of each class trains.
  const byClass = new Random(1).shuffled(range(whole.y.length)).sort((a, b) => Number(whole.y[a]) - Number(whole.y[b]));
  const trains = (_: number, i: number) =>
    Math.floor(((i + 1) * rows) / byClass.length) > Math.floor((i * rows) / byClass.length);
  const train = rowsOf(whole, byClass.filter(trains));
  const others = byClass.filter((row, i) => !trains(row, i));
  const rest = whole.test ?? (others.length > 0 ? rowsOf(whole, others) : train);
  const test = rowsOf(rest, new Random(2).shuffled(range(rest.y.length)).slice(0, MOST_TEST_ROWS));
  return { train: scaled(train), test: scaled(test), classes };
}

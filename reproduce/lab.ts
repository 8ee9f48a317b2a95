// The data, the workers and the protocols that many papers share.
import { join } from "node:path";
import {
  accuracy,
  crossValidateAsync,
  type Estimator,
  gridSearchAsync,
  KNeighborsClassifier,
  type Label,
  type Matrix,
  Pipeline,
  type Pool,
  type SearchSpace,
  type Split,
  type ValidationOptions,
} from "subspace-learn";
import { type Dataset, type ReadOptions, readDataset } from "subspace-learn/node";

/** Rows with the splits that they are scored on. */
export interface Task extends Pick<ValidationOptions, "viewWidths" | "target"> {
  readonly X: Matrix;
  readonly y: readonly Label[];
  readonly domains?: readonly Label[];
  readonly splits: readonly Split[];
}

export const pick = <T>(values: readonly T[], rows: readonly number[]): T[] => rows.map((row) => values[row]);
const inPercent = (shares: readonly number[]) => shares.map((share) => 100 * share);

/** The steps, and then the label of the nearest training row, which is how most papers score a projection. */
export const withNearest = (...steps: Estimator[]) =>
  new Pipeline([...steps, new KNeighborsClassifier({ nNeighbors: 1 })]);

export class Lab {
  readonly folder: string;
  readonly pool: Pool;

  constructor(folder: string, pool: Pool) {
    this.folder = folder;
    this.pool = pool;
  }

  read(file: string, options?: ReadOptions): Promise<Dataset> {
    return readDataset(join(this.folder, file), options);
  }

  /** The accuracy on each split. */
  async score(model: Estimator, task: Task): Promise<number[]> {
    return inPercent((await crossValidateAsync(model, task.X, task.y, this.#optionsFor(task))).accuracy.folds);
  }

  /** The same for the one setting with the best mean on the test rows, which is optimistic. */
  async bestOnTest(model: Estimator, grid: SearchSpace, task: Task): Promise<number[]> {
    const { best } = await gridSearchAsync(model, task.X, task.y, { ...this.#optionsFor(task), grid, refit: false });
    return inPercent(best.accuracy.folds);
  }

  /** The same with the setting chosen anew on each split, by cross-validation within its training rows. */
  chosenOnTraining(model: Estimator, grid: SearchSpace, task: Task, folds = 3): Promise<number[]> {
    const { X, y, domains } = task;
    const scores = task.splits.map(async ({ train, test }) => {
      const options = {
        ...this.#optionsFor(task),
        splits: undefined,
        domains: domains && pick(domains, train),
        folds,
        grid,
      };
      const { model: chosen } = await gridSearchAsync(model, X.selectRows(train), pick(y, train), options);
      return 100 * accuracy(pick(y, test), new Pipeline([chosen]).predict(X.selectRows(test)));
    });
    return Promise.all(scores);
  }

  #optionsFor({ splits, domains, viewWidths, target }: Task) {
    return { splits, domains, viewWidths, target, pool: this.pool };
  }
}

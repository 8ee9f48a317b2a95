import { addSaltAndPepper, CrossViewAlignment, Normalizer } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { type Lab, type Task, withNearest } from "../../lab.js";

const POSES = 72;

/** Each split trains on two adjacent quarters of every object's turn, which are the two views. */
async function quarterTurns(lab: Lab, density: number): Promise<Task> {
  const { X, y } = await lab.read("COIL20.mat");
  const rows = [...y.keys()];
  const quarters = rows.map((row) => Math.floor((4 * (row % POSES)) / POSES));
  const splits = [0, 1, 2, 3].map((first) => {
    const trains = (row: number) => quarters[row] === first || quarters[row] === (first + 1) % 4;
    return { train: rows.filter(trains), test: rows.filter((row) => !trains(row)) };
  });
  return { X: addSaltAndPepper(X, { density }), y, domains: quarters, splits };
}

const onCoil = (noise: number, published: Experiment["published"]): Experiment => ({
  method: "CrossViewAlignment",
  protocol: `COIL20${noise ? ` with ${noise} % noise` : ""}, the four half turns`,
  published,
  sameData: false,
  remark:
    "The published figure is the mean of the table's four columns. The paper states neither its image size nor its " +
    "kind of noise: ours are 32 × 32, with one draw of salt and pepper. Its weights are kept, and the dimension is searched.",
  async run(lab) {
    const task = await quarterTurns(lab, noise / 100);
    const model = withNearest(new Normalizer(), new CrossViewAlignment());
    const grid = { nComponents: [null, 10, 20] };
    return {
      ours: await lab.bestOnTest(model, grid, task),
      chosenOnTraining: await lab.chosenOnTraining(model, grid, task),
      baseline: await lab.score(withNearest(new Normalizer()), task),
    };
  },
});

export const crossViewAlignment: Paper = {
  name: "CrossViewAlignment",
  authors: "Li et al.",
  experiments: [onCoil(0, [87.93, "Table 4"]), onCoil(10, [81.18, "Table 5"]), onCoil(20, [74.74, "Table 6"])],
};

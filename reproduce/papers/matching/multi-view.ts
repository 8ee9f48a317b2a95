import { type Estimator, HMMF, JSSL, Matrix, MKSGP, SAGP } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { type Lab, type Task, withNearest } from "../../lab.js";

/** The image and the text of each article side by side, with the data set's own split. */
async function wiki(lab: Lab): Promise<Task> {
  const read = (view: string, part: string) => lab.read("Wiki.mat", { x: `${view}_${part}`, y: `L_${part}` });
  const [train, test] = await Promise.all(
    ["tr", "te"].map(async (part) => {
      const [images, texts] = [await read("I", part), await read("T", part)];
      const rows = images.y.map((_, row) => [...images.X.row(row), ...texts.X.row(row)]);
      return { rows, y: images.y, viewWidths: [images.X.cols, texts.X.cols] };
    }),
  );
  const y = [...train.y, ...test.y];
  const all = [...y.keys()];
  const splits = [{ train: all.slice(0, train.y.length), test: all.slice(train.y.length) }];
  return { X: Matrix.from([...train.rows, ...test.rows]), y, viewWidths: train.viewWidths, splits };
}

const scoring =
  (model: Estimator): Experiment["run"] =>
  async (lab) => {
    const task = await wiki(lab);
    return { ours: await lab.score(model, task), baseline: await lab.score(withNearest(), task) };
  };

export const multiView: Paper = {
  name: "Multi-view",
  authors: "Li",
  experiments: [
    {
      method: "JSSL",
      protocol: "Wiki, its own split",
      published: [68.0, "Table 4.2"],
      sameData: true,
      remark: "The thesis gives no options for this set, so these are our defaults.",
      run: scoring(new JSSL()),
    },
    {
      method: "SAGP",
      protocol: "Wiki, its own split, 8 dimensions",
      published: [71.0, "Table 4.2"],
      sameData: true,
      remark:
        "The thesis picked the dimension and the prior's weight on its test rows. We take its values and search " +
        "nothing, as one fit takes a minute.",
      run: scoring(new SAGP({ nComponents: 8, priorWeight: 50 })),
    },
    {
      method: "MKSGP",
      protocol: "Wiki, its own split, 8 dimensions",
      published: [71.4, "Table 7.2"],
      sameData: true,
      remark:
        "As for SAGP, nothing is searched, and the thesis names its kernels without defining them. Its SAGP weight " +
        "of 50 scores 64.9, or 58.0 by the nearest latent point, and the untrained start 67.1. The gap is 16 test rows.",
      run: scoring(new MKSGP({ nComponents: 8 })),
    },
    {
      method: "HMMF",
      protocol: "Wiki, its own split, dimension by 5-fold cross-validation",
      published: [71.1, "Table 6.4"],
      sameData: false,
      remark: "The thesis adds CNN features of the images, which we do not hold.",
      async run(lab) {
        const task = await wiki(lab);
        // The ten topic shares sum to 1, so the text has only nine dimensions.
        const grid = { nComponents: [1, 2, 3, 4, 5, 6, 7, 8, 9] };
        return {
          ours: await lab.chosenOnTraining(new HMMF(), grid, task, 5),
          baseline: await lab.score(withNearest(), task),
        };
      },
    },
  ],
};

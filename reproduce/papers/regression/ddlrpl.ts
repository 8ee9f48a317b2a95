import { DDLRPL, occludeBlocks } from "subspace-learn";
import type { Experiment, Outcome, Paper } from "../../experiment.js";
import { type Lab, type Task, withNearest } from "../../lab.js";
import { perClassTask, plainAr } from "./data.js";

const SEARCH = "The dimension is the paper's best, and two of its 2,401 settings of the weights are tried.";

async function search(lab: Lab, task: Task, nComponents: number): Promise<Outcome> {
  const model = withNearest(new DDLRPL({ nComponents }));
  const grid = { compactness: [0.001, 0.1] };
  return {
    ours: await lab.bestOnTest(model, grid, task),
    chosenOnTraining: await lab.chosenOnTraining(model, grid, task),
    baseline: await lab.score(withNearest(), task),
  };
}

const onCoil = (block: number, figure: number, nComponents: number): Experiment => ({
  method: "DDLRPL",
  protocol: `COIL20${block > 0 ? ` with ${block} × ${block} blocks` : ""}, 10 per class, 10 splits`,
  published: [figure, "Table VII"],
  sameData: false,
  remark: `The paper also shifts grey levels, and gives neither the amounts nor its blocks' colour. ${SEARCH}`,
  async run(lab) {
    const { X, y } = await lab.read("COIL20.mat");
    const images = block > 0 ? occludeBlocks(X, { imageShape: [32, 32], size: block }) : X;
    return search(lab, perClassTask({ X: images, y }, 10), nComponents);
  },
});

export const ddlrpl: Paper = {
  name: "DDLRPL",
  authors: "Su et al.",
  experiments: [
    {
      method: "DDLRPL",
      protocol: "AR without occlusion, 4 per class, 10 splits",
      published: [97.07, "Table IV"],
      sameData: false,
      remark: `The same images at 55 × 40, not 60 × 43. ${SEARCH}`,
      run: async (lab) => search(lab, perClassTask(await plainAr(lab), 4), 90),
    },
    {
      method: "DDLRPL",
      protocol: "Yale, 6 per class, 10 splits",
      published: [84, "Table VI"],
      sameData: false,
      remark: `The crop may differ from the paper's. ${SEARCH}`,
      run: async (lab) => search(lab, perClassTask(await lab.read("Yale.mat"), 6), 28),
    },
    onCoil(0, 93.67, 16),
    onCoil(12, 73.06, 12),
  ],
};

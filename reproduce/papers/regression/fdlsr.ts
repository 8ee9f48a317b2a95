import { FDLSR } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { withNearest } from "../../lab.js";
import { perClassTask, RANDOM_FACES, randomFacesAr } from "./data.js";

const onAr = (perClass: number, figure: number): Experiment => ({
  method: "FDLSR",
  protocol: `AR with occlusion, ${perClass} per class, 10 splits`,
  published: [figure, "Table I"],
  sameData: false,
  remark: RANDOM_FACES,
  async run(lab) {
    const task = perClassTask(await randomFacesAr(lab), perClass);
    const model = new FDLSR({ dragWeight: 1, ridgePenalty: 0.01, fisherWeight: 1 });
    return { ours: await lab.score(model, task), baseline: await lab.score(withNearest(), task) };
  },
});

export const fdlsr: Paper = { name: "FDLSR", authors: "Chen et al.", experiments: [onAr(8, 95.32), onAr(14, 98.18)] };

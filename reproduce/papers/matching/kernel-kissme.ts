import { KernelKISSME, kernelMatrix } from "subspace-learn";
import type { Paper } from "../../experiment.js";
import { type Describe, lomo, rank1, readHalves, xqdaOnLomo } from "./viper.js";

export const kernelKissme: Paper = {
  name: "KernelKISSME",
  authors: "Nguyen and De Baets",
  experiments: [
    {
      method: "KernelKISSME",
      protocol: "VIPeR, LOMO, χ² kernel, 10 halves of the people, rank-1",
      published: null,
      sameData: false,
      baseline: "XQDA",
      remark:
        "We hold none of the paper's five sets, on which it is between 0.4 points behind XQDA and 4.3 ahead. We use " +
        "every dissimilar pair across the cameras, where it samples ten for each similar one.",
      async run(lab) {
        const K = kernelMatrix(await lomo(lab), { kernel: "chi2" });
        const describe: Describe = (images, training) => K.selectRows(images).selectColumns(training);
        const metric = new KernelKISSME({ kernel: "precomputed", ridgePenalty: 1e-3 });
        return {
          ours: (await readHalves(lab)).map((split) => rank1(metric, describe, split)),
          baseline: await xqdaOnLomo(lab),
        };
      },
    },
  ],
};

import { KernelXQDA } from "subspace-learn";
import type { Paper } from "../../experiment.js";
import { rank1OnLomo, xqdaOnLomo } from "./viper.js";

export const kernelXqda: Paper = {
  name: "KernelXQDA",
  authors: "Matsukawa and Suzuki",
  experiments: [
    {
      method: "KernelXQDA",
      protocol: "VIPeR, LOMO, 10 halves of the people, rank-1",
      published: null,
      sameData: false,
      baseline: "XQDA",
      remark:
        "The paper uses GOG descriptors of CUHK01 and Market-1501, which we do not hold. There it gains 4.3 and 1.7 " +
        "points on XQDA.",
      run: async (lab) => ({
        ours: await rank1OnLomo(lab, new KernelXQDA({ ridgePenalty: 1e-12 })),
        baseline: await xqdaOnLomo(lab),
      }),
    },
  ],
};

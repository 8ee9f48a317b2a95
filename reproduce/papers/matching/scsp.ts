import { meanAveragePrecision, SCSP, type Split, StripeDescriptor } from "subspace-learn";
import type { Paper } from "../../experiment.js";
import type { Lab } from "../../lab.js";
import { type Describe, IMAGE_SHAPE, inOwnSpan, match, rank1, readHalves, readImages, xqdaOnLomo } from "./viper.js";

async function describeStripes(lab: Lab): Promise<Describe> {
  const X = await readImages(lab);
  const { viewWidths, viewWeights, view } = new StripeDescriptor({ imageShape: IMAGE_SHAPE }).fit(X).transformLazily(X);
  const blocks = viewWidths.map((_, block) => inOwnSpan(view(block)));
  return (images) => ({
    rows: images.length,
    viewWidths: blocks.map(({ cols }) => cols),
    viewWeights,
    view: (block: number) => blocks[block].selectRows(images),
  });
}

/** The sparsity penalty with the best mAP in two-fold cross-validation among the training people. */
function chooseModel(describe: Describe, { train: people }: Split): SCSP {
  const halves = [0, 1].map((parity) => people.filter((_, i) => i % 2 === parity));
  const models = [3e-5, 1e-4, 3e-4].map((sparsityPenalty) => new SCSP({ sparsityPenalty }));
  const scores = models.map((model) =>
    halves
      .map((test, i) => meanAveragePrecision(match(model, describe, { train: halves[1 - i], test }), test, test))
      .reduce((total, score) => total + score),
  );
  return models[scores.indexOf(Math.max(...scores))];
}

export const scsp: Paper = {
  name: "SCSP",
  authors: "Chen et al.",
  experiments: [
    {
      method: "SCSP",
      protocol: "VIPeR, the authors' 10 halves, λ by cross-validation, rank-1",
      published: [53.54, "Table 1"],
      sameData: true,
      baseline: "XQDA on LOMO",
      remark: "The paper gives neither its folds nor its grid. We choose among three values by two folds.",
      async run(lab) {
        const [splits, describe] = [await readHalves(lab), await describeStripes(lab)];
        return {
          ours: splits.map((split) => rank1(chooseModel(describe, split), describe, split)),
          baseline: await xqdaOnLomo(lab),
        };
      },
    },
  ],
};

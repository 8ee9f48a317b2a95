// AutoClassifier against scikit-learn's shrinkage LDA and grid-searched RBF SVC, on rows that none of them has seen:
//   npm run bench:auto -- FOLDER_OF_DATA_SETS [--beside CHECKOUT] [SET...]
// With --beside, the AutoClassifier of another commit takes scikit-learn's place.
import { join } from "node:path";
import { parseArgs } from "node:util";
import { pick } from "../src/evaluation/labelled-data.js";
import { perClassSplits, stratifiedKFold } from "../src/index.js";
import { readDataset } from "../src/node.js";
import { confidenceOf, type Figures, meansOf, printFigures, timed } from "./figures.js";
import { libraryAt } from "./release.js";
import { hardware, startPeer } from "./timing.js";

const [SPLITS, SEED] = [5, 1];

/** A file, and how many rows of each class train. Without that, the splits are five folds. */
const SETS: Record<string, [file: string, trainPerClass?: number]> = {
  ORL: ["ORL.mat", 5],
  Yale: ["Yale.mat", 6],
  "Extended Yale B": ["YaleB_32x32.mat", 10],
  AR10: ["warpAR10P.mat", 6],
  COIL20: ["COIL20.mat", 10],
  Alphadigits: ["binaryalphadigs.mat", 10],
  "mfeat pixels": ["mfeat/mfeat-pix.csv", 30],
  "Brain Tumor 1": ["genes/Brain_Tumor_1.mat"],
  "Leukemia 1": ["genes/Leukemia_1.mat"],
  DLBCL: ["genes/DLBCL.mat"],
  Ionosphere: ["uci/ionosphere.arff"],
  Sonar: ["uci/sonar.arff"],
  Pima: ["uci/diabetes.arff"],
  Vehicle: ["uci/vehicle.arff", 100],
  Segment: ["uci/segment.arff", 50],
  Waveform: ["uci/waveform5000.arff", 100],
};

const { values: flags, positionals } = parseArgs({ options: { beside: { type: "string" } }, allowPositionals: true });
const [folder, ...named] = positionals;
if (folder === undefined) throw new Error("Name the folder that holds the data sets.");
const [ours, theirs] = [await libraryAt(), flags.beside ? await libraryAt(flags.beside) : undefined];
await theirs?.init({ threads: 1 });
console.log(hardware, (await ours.init({ threads: 1 })).blas);

const peer = theirs ? undefined : startPeer("auto_peers.py");
const table: Record<string, Figures> = {};
for (const [name, [file, trainPerClass]] of Object.entries(SETS)) {
  if (named.length > 0 && !named.includes(name)) continue;
  const { X, y } = await readDataset(join(folder, file));
  const splits = trainPerClass
    ? perClassSplits(y, { trainPerClass, repeats: SPLITS, seed: SEED })
    : stratifiedKFold(y, { folds: SPLITS, seed: SEED });
  const runs: Figures[] = [];
  for (const { train, test } of splits) {
    const [rows, labels, queries, truth] = [X.selectRows(train), pick(y, train), X.selectRows(test), pick(y, test)];
    // Holding out rows gives an estimate, and the same model.
    const [model, seconds] = timed(() => new ours.AutoClassifier({ holdout: 0 }).fit(rows, labels));
    const other = theirs && new theirs.AutoClassifier().fit(rows, labels);
    const peers = await peer?.ask<{ lda: number; svc: number }>([rows.toArray(), labels, queries.toArray(), truth]);
    runs.push({
      rows: train.length,
      ours: 100 * model.score(queries, truth),
      confidence: confidenceOf(model.predictProba(queries)),
      seconds,
      ...(other && { theirs: 100 * other.score(queries, truth) }),
      ...(peers && { lda: 100 * peers.lda, svc: 100 * peers.svc }),
    });
  }
  table[name] = meansOf(runs);
}
peer?.stop();
printFigures(table);

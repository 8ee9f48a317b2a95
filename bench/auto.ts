// AutoClassifier against scikit-learn's shrinkage LDA and grid-searched RBF SVC, on rows that none of them has seen:
//   npm run bench:auto -- FOLDER_OF_DATA_SETS [SET...]
import { join } from "node:path";
import { summarize } from "../src/evaluation/class-scores.js";
import { pick } from "../src/evaluation/labelled-data.js";
import { AutoClassifier, init, perClassSplits, stratifiedKFold } from "../src/index.js";
import { readDataset } from "../src/node.js";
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

const [folder, ...named] = process.argv.slice(2);
if (folder === undefined) throw new Error("Name the folder that holds the data sets.");
console.log(hardware, (await init({ threads: 1 })).blas);

const peer = startPeer("auto_peers.py");
const table: Record<string, Record<"rows" | "ours" | "leader" | "lda" | "svc" | "seconds", number>> = {};
for (const [name, [file, trainPerClass]] of Object.entries(SETS)) {
  if (named.length > 0 && !named.includes(name)) continue;
  const { X, y } = await readDataset(join(folder, file));
  const splits = trainPerClass
    ? perClassSplits(y, { trainPerClass, repeats: SPLITS, seed: SEED })
    : stratifiedKFold(y, { folds: SPLITS, seed: SEED });
  const runs: Record<"ours" | "leader" | "lda" | "svc" | "seconds", number>[] = [];
  for (const { train, test } of splits) {
    const [rows, labels, queries, truth] = [X.selectRows(train), pick(y, train), X.selectRows(test), pick(y, test)];
    const start = process.cpuUsage();
    const model = new AutoClassifier().fit(rows, labels);
    const { user, system } = process.cpuUsage(start);
    const [ours, leader] = [model, model.members[0]].map((chosen) => 100 * chosen.score(queries, truth));
    const theirs = await peer.ask<{ lda: number; svc: number }>([rows.toArray(), labels, queries.toArray(), truth]);
    runs.push({ ours, leader, lda: 100 * theirs.lda, svc: 100 * theirs.svc, seconds: (user + system) / 1e6 });
  }
  const average = (column: keyof (typeof runs)[number]) =>
    Number(summarize(runs.map((run) => run[column])).mean.toFixed(1));
  table[name] = {
    rows: splits[0].train.length,
    ours: average("ours"),
    leader: average("leader"),
    lda: average("lda"),
    svc: average("svc"),
    seconds: average("seconds"),
  };
}
peer.stop();

console.table(table);
const rows = Object.values(table);
console.table({
  "mean lead over its leader alone": summarize(rows.map(({ ours, leader }) => ours - leader)).mean.toFixed(1),
  "mean lead over LDA": summarize(rows.map(({ ours, lda }) => ours - lda)).mean.toFixed(1),
  "mean lead over SVC": summarize(rows.map(({ ours, svc }) => ours - svc)).mean.toFixed(1),
  "least lead over the better": Math.min(...rows.map(({ ours, lda, svc }) => ours - Math.max(lda, svc))).toFixed(1),
});

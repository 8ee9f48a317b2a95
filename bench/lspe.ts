// LSPE on a wide table against a NumPy implementation that solves a d×d eigenproblem each round, on one thread:
//   npx tsx bench/lspe.ts DATA FOLDER_WITH_lspe.py [nFeatures]
import { init, LSPE } from "../src/index.js";
import { readDataset } from "../src/node.js";
import { hardware, startPeer, time } from "./timing.js";

const [path, reference, nFeatures] = process.argv.slice(2);
if (reference === undefined) throw new Error("Name a data file and the folder that holds lspe.py.");
const options = nFeatures === undefined ? {} : { nFeatures: Number(nFeatures) };
const { X } = await readDataset(path);
console.log(hardware, (await init({ backend: "native", threads: 1 })).blas);

const model = new LSPE(options);
// The peer forms the projection while it fits, so ours is asked for too.
const [fit, projection] = [() => model.fit(X), () => model.components].map((work) => time(work, 1)[0] / 1000);

const peer = startPeer("lspe_prototype.py", reference);
const theirs = await peer.ask<{ seconds: number; nIter: number; selected: number[] }>({ X: X.toArray(), options });
peer.stop();

const ours = new Set(model.selectedFeatures);
console.table({
  "fit, s": fit,
  "projection, s": projection,
  "NumPy, s": theirs.seconds,
  "NumPy / ours": theirs.seconds / (fit + projection),
  iterations: `${model.nIter} and ${theirs.nIter}`,
  "features in common": `${theirs.selected.filter((feature) => ours.has(feature)).length} of ${ours.size}`,
});

// AutoClassifier's accuracy, confidence, interval and time on sets with few rows, beside those of another commit:
//   npm run bench:auto-wide -- FOLDER [--beside CHECKOUT] [--fresh 10 --seed 1] [--holdout 0] [--peer] [SET...]
// The folder holds NAME.npz, and NAME.json with the training rows of each split. Fresh splits have the same class sizes.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { encodeLabels, type Label, rowsByClass } from "../src/core/labels.js";
import { Random } from "../src/core/random.js";
import { pick } from "../src/evaluation/labelled-data.js";
import { splitTrainingOn } from "../src/evaluation/splits.js";
import { readDataset } from "../src/node.js";
import { confidenceOf, type Figures, meansOf, printFigures, timed } from "./figures.js";
import { libraryAt } from "./release.js";
import { hardware, startPeer } from "./timing.js";

const text = { type: "string" } as const;
const { values: flags, positionals } = parseArgs({
  options: { beside: text, fresh: text, seed: text, holdout: text, peer: { type: "boolean" } },
  allowPositionals: true,
});
const [folder, ...named] = positionals;
if (folder === undefined) throw new Error("Name the folder that holds the data sets.");
const [ours, theirs] = [await libraryAt(), flags.beside ? await libraryAt(flags.beside) : undefined];
await theirs?.init({ threads: 1 });
console.log(hardware, (await ours.init({ threads: 1 })).blas);

function trainingRows(name: string, y: readonly Label[]): number[][] {
  const given: number[][] = JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8")).train;
  if (flags.fresh === undefined) return given;
  const random = new Random(Number(flags.seed ?? 1));
  const like = (rows: number[]) => random.shuffled(rows).slice(0, rows.filter((row) => given[0].includes(row)).length);
  return Array.from({ length: Number(flags.fresh) }, () => rowsByClass(encodeLabels(y)).flatMap(like));
}

const peer = flags.peer ? startPeer("practitioner.py") : undefined;
const table: Record<string, Figures> = {};
const names = readdirSync(folder).flatMap((file) => (file.endsWith(".npz") ? [file.slice(0, -4)] : []));
for (const name of named.length > 0 ? named : names) {
  const { X, y } = await readDataset(join(folder, `${name}.npz`));
  const runs: Figures[] = [];
  for (const rows of trainingRows(name, y)) {
    const { train, test } = splitTrainingOn(rows, y.length);
    const [labels, queries, truth] = [pick(y, train), X.selectRows(test), pick(y, test)];
    const options = flags.holdout === undefined ? {} : { holdout: Number(flags.holdout) };
    const [model, seconds] = timed(() => new ours.AutoClassifier(options).fit(X.selectRows(train), labels));
    const { holdout } = model.comparison;
    const other = theirs && timed(() => new theirs.AutoClassifier().fit(X.selectRows(train), labels));
    const practitioner = await peer?.ask<number>([X.selectRows(train).toArray(), labels, queries.toArray(), truth]);
    runs.push({
      accuracy: 100 * model.score(queries, truth),
      confidence: confidenceOf(model.predictProba(queries)),
      ...(holdout && { estimate: 100 * holdout.accuracy, interval: 100 * (holdout.interval[1] - holdout.interval[0]) }),
      seconds,
      ...(other && { "their accuracy": 100 * other[0].score(queries, truth), "their seconds": other[1] }),
      ...(practitioner !== undefined && { practitioner: 100 * practitioner }),
    });
  }
  table[name] = meansOf(runs);
}
peer?.stop();
printFigures(table);

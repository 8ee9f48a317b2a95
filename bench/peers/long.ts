// The fits that users wait for, beside the build of another commit, with the accuracy of both.
import type { BaseEstimator } from "../../src/core/estimator.js";
import * as ours from "../../src/index.js";
import { libraryAt } from "../release.js";
import { markdownTable, milliseconds, times } from "./markdown.js";
import { accuracyOf } from "./methods.js";
import { secondsOf, takeTurns } from "./python.js";
import type { Session } from "./session.js";
import { loadSet, SETS, type SetName } from "./sets.js";
import { matchingSet, readViper } from "./viper.js";

const FITS: [method: string, set: SetName | "VIPeR", options?: object][] = [
  ["RJSR", "YaleB"],
  ["RLAR", "YaleB", { decision: "largest" }],
  ["MENLR", "YaleB"],
  ["XQDA", "VIPeR"],
  ["AWNLRR", "COIL20", { nClusters: SETS.COIL20.classes }],
];

async function load(name: SetName | "VIPeR", data: string | undefined) {
  if (name !== "VIPeR") return loadSet(name, data);
  const images = await readViper(data);
  return images && matchingSet(images);
}

export async function compareLongFits({ beside, data, clock, isWanted }: Session): Promise<void> {
  if (beside === undefined) return console.log("Give --beside, a built checkout of the commit to compare with.");
  const theirs = await libraryAt(beside);
  await theirs.init({ backend: "native", threads: 1 });
  const rows: string[][] = [];
  for (const [method, name, options] of FITS.filter(([method, name]) => isWanted(method, name))) {
    const set = await load(name, data);
    if (set === undefined) continue;
    const { X, y } = set.train;
    const sides = [ours, theirs].map(({ methods, Matrix, save }) => {
      const Method = methods.find(({ declaration }) => declaration.name === method);
      if (Method === undefined) throw new Error(`${beside} has no ${method}.`);
      const [model, samples] = [new Method(options), new Matrix(X.rows, X.cols, X.data)];
      // This build scores both models, so the other's comes over as a file would.
      const fitted = () => ours.load(save(model)) as BaseEstimator;
      return { model, fitted, fit: () => secondsOf(() => model.fit(samples, y), clock) };
    });
    const seconds = await takeTurns(
      sides.map(({ fit }) => fit),
      5,
      6,
    );
    const scores = sides.map(({ fitted }) => (100 * accuracyOf(fitted(), set)).toFixed(1));
    const steps = sides.map(({ model }) => model.nIter || "");
    const speedUp = times(seconds[1] / seconds[0]);
    rows.push([method, name, ...seconds.map(milliseconds), speedUp, ...scores, ...steps.map(String)]);
  }
  const header = ["Method", "Set", "ms", "Before", "Speed-up", "Accuracy", "Before", "Iterations", "Before"];
  console.log(markdownTable(header, rows));
}

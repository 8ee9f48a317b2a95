// Each method's fit against its peer in Python, with the accuracy of both.
import type { BaseEstimator } from "../../src/core/estimator.js";
import { splitViews } from "../../src/core/views.js";
import * as lib from "../../src/index.js";
import { findMethod } from "../../src/methods/registry.js";
import type { Case } from "./cases.js";
import { type Clock, type Python, secondsOf, takeTurns } from "./python.js";
import type { BenchSet } from "./sets.js";

export interface Timing {
  readonly method: string;
  readonly set: string;
  /** In seconds. */
  readonly ours: number;
  readonly theirs: number;
  readonly accuracy?: readonly [ours: number, theirs: number];
  readonly iterations?: readonly [ours: number, theirs: number];
}

interface Answer {
  readonly seconds: number;
  readonly iterations: number;
  readonly outputs: lib.Label[] | null;
}

const nearestIn = (distances: lib.Matrix) => distances.toArray().map((row) => row.indexOf(Math.min(...row)));

function outputsOf(
  model: BaseEstimator,
  X: lib.Rows,
  y: readonly lib.Label[],
  queries: lib.Rows,
): readonly lib.Label[] {
  if (lib.isClusterer(model)) return model.labels;
  if (lib.isClassifier(model)) return model.predict(queries);
  if (lib.isTransformer(model)) {
    return new lib.KNeighborsClassifier({ nNeighbors: 1 }).fit(model.transform(X), y).predict(model.transform(queries));
  }
  return nearestIn(new lib.Pipeline([model]).distances(queries, X)).map((row) => y[row]);
}

/** The accuracy of a model's outputs: its labels, its clusters, or for strangers the gallery row of each probe. */
function scoreOf(model: BaseEstimator, { train, test, isMatching }: BenchSet, outputs: readonly lib.Label[]): number {
  if (isMatching) return lib.accuracy([...outputs.keys()], outputs);
  return lib.isClusterer(model) ? lib.clusteringAccuracy(train.y, outputs) : lib.accuracy(test.y, outputs);
}

export function accuracyOf(
  model: BaseEstimator,
  set: BenchSet,
  X: lib.Rows = set.train.X,
  queries: lib.Rows = set.test.X,
): number {
  if (!set.isMatching) return scoreOf(model, set, outputsOf(model, X, set.train.y, queries));
  const people = [...Array(set.test.X.rows / 2).keys()];
  const [gallery, probes] = [0, people.length].map((start) => set.test.X.selectRows(people.map((row) => start + row)));
  return scoreOf(model, set, nearestIn(new lib.Pipeline([model]).distances(probes, gallery)));
}

export async function timeCase(
  python: Python,
  given: Case,
  name: string,
  set: BenchSet,
  clock: Clock,
): Promise<Timing> {
  const { method, peer, withPredict = false } = given;
  const { train, test, isMatching = false } = set;
  const Method = findMethod(method);
  const { roles, supervised, multiView } = Method.declaration;
  // The two halves of the columns stand in for views.
  const views = Boolean(multiView);
  const [X, queries] = [train.X, test.X].map((rows) =>
    views ? splitViews(rows, [rows.cols >> 1, (rows.cols + 1) >> 1]) : rows,
  );
  const options = given.options?.(set) ?? {};
  const model = new Method(options);

  let first: Answer | undefined;
  const fit = () => model.fit(X, train.y);
  const [ours, theirs] = await takeTurns([
    () => secondsOf(withPredict ? () => outputsOf(fit(), X, train.y, queries) : fit, clock),
    async () => {
      const request = {
        peer,
        method,
        options,
        roles,
        supervised,
        views,
        withPredict,
        isMatching,
        wantsOutputs: !first,
      };
      const answer = await python.ask<Answer>({ action: "fit", ...request });
      first ??= answer;
      return answer.seconds;
    },
  ]);
  return {
    method,
    set: name,
    ours,
    theirs,
    accuracy: [accuracyOf(model, set, X, queries), scoreOf(model, set, first?.outputs ?? [])],
    iterations: first?.iterations ? [model.nIter, first.iterations] : undefined,
  };
}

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
  if (isMatching) {
    const people = [...Array(test.X.rows / 2).keys()];
    const [gallery, probes] = [0, people.length].map((start) => test.X.selectRows(people.map((row) => start + row)));
    const matches = [nearestIn(new lib.Pipeline([model]).distances(probes, gallery)), first?.outputs ?? []];
    return {
      method,
      set: name,
      ours,
      theirs,
      accuracy: [lib.accuracy(people, matches[0]), lib.accuracy(people, matches[1])],
    };
  }
  const score = (outputs: readonly lib.Label[]) =>
    roles.includes("clusterer") ? lib.clusteringAccuracy(train.y, outputs) : lib.accuracy(test.y, outputs);
  return {
    method,
    set: name,
    ours,
    theirs,
    accuracy: [score(outputsOf(model, X, train.y, queries)), score(first?.outputs ?? [])],
    iterations: first?.iterations ? [model.nIter, first.iterations] : undefined,
  };
}

// What the tests of pools share. Workers run the built package, so this imports that.
import { expect, onTestFinished } from "vitest";
import * as lib from "../../dist/index.js";
import { blobs, range } from "./data.js";

/** It would run for minutes. */
export const endless = () => new lib.RobustPCA({ maxIter: 1e6, tol: 0, penaltyGrowth: 1 });

/** An endless fit, once it has begun. `error` is what it will end with. */
export function begun(pool, signal) {
  const { X, y } = blobs();
  return new Promise((resolve) => {
    const error = endless()
      .fitAsync(X, y, { pool, signal, onProgress: () => resolve({ error }) })
      .catch((error) => error);
    error.then(() => resolve({ error }));
  });
}

export const failure = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

/** It is closed when the test ends. */
export function closing(pool) {
  onTestFinished(() => pool.close());
  return pool;
}

export function mixedJobs(amount) {
  const models = [
    new lib.FDLSR(),
    new lib.Pipeline([new lib.StandardScaler(), new lib.SVC()]),
    new lib.KernelDA(),
    new lib.RLAR(),
  ];
  return range(amount).map((id) => {
    const { X, y } = blobs({ seed: 1 + (id % 3) });
    return { id, model: models[id % models.length], X, y };
  });
}

/** In the order of their ids. */
export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all.sort((a, b) => a.id - b.id);
}

/** There must be one result for each job: the model that `fit` gives, bit for bit. */
export function expectLocalFits(results, jobs) {
  expect(results.map(({ id, error }) => error ?? id)).toEqual(jobs.map(({ id }) => id));
  for (const [i, { model, X, y, context }] of jobs.entries()) {
    const expected = lib.save(model.clone().fit(X, y, { ...context, onProgress: undefined }));
    expect(Buffer.compare(lib.save(results[i].model), expected), `job ${i}`).toBe(0);
  }
}

/** AutoClassifier with its defaults, on rows wide enough for several members that share them. */
export async function expectSameChoiceOn(pool) {
  const { X, y } = blobs({ rows: 18, features: 40, spread: 2 });
  const [there, here] = [await new lib.AutoClassifier().fitAsync(X, y, { pool }), new lib.AutoClassifier().fit(X, y)];
  expect(here.members.length).toBeGreaterThan(1);
  expect(lib.save(there)).toEqual(lib.save(here));
}

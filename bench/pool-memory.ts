// The part of pool.ts that needs a process of its own. It forces no collection, and leaves its pool open.
import { createPool, fitMany, lib } from "./built.js";

const JOBS = 10_000;
const SAMPLES = 10;

const X = new lib.Matrix(60, 400);
const y = Array.from({ length: X.rows }, (_, row) => row % 3);
X.data.set(X.data.map(Math.random));

/** Each has other data, so that none can share a copy. */
function* jobs() {
  const models = [new lib.RidgeClassifier(), new lib.FDLSR({ maxIter: 3 }), new lib.KNeighborsClassifier()];
  for (let i = 0; i < JOBS; i++) {
    X.data[0] = i / JOBS;
    yield { model: models[i % models.length], X, y, context: { onProgress() {} } };
  }
}

const megabytes: number[] = [];
let done = 0;
for await (const { error } of fitMany(jobs(), { pool: createPool({ workers: 2, idleSeconds: 600 }) })) {
  if (error) throw error;
  if (++done % (JOBS / SAMPLES) === 0) megabytes.push(Math.round(process.memoryUsage.rss() / 1e6));
}
console.log(JSON.stringify({ megabytes, endedAt: Date.now() }));

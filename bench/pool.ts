// The worker pool: scaling, overhead, the event loop and memory. It needs two idle cores.
//   npm run bench:pool [-- --reference FOLDER_WITH_THE_PROTOTYPES] [-- --only caller|scaling|overhead|stall|memory]
import { execFileSync } from "node:child_process";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { at } from "../scripts/lib/shell.js";
import { insistOn, needs } from "../scripts/lib/system.js";
import type { Pool } from "../src/index.js";
import type { FitJob } from "../src/node.js";
import { createPool, fitMany, lib, readDataset } from "./built.js";
import { ownMilliseconds, perJob, SMALL_JOB, WAYS } from "./calling-thread.js";
import { hardware, median, randomMatrix, startPeer, time } from "./timing.js";

const MIXED_JOBS = 200;
const WARM_UP = 20;
const ROUNDS = 5;
const SHORT_FIT_MILLISECONDS = 20;
const SHORT_FITS = 40;
const SMALL_JOBS = 1000;
/** Each with the module of its prototype. */
const METHODS = [
  [lib.FDLSR, "fdlsr"],
  [lib.DLSR, "fdlsr"],
  [lib.RLAR, "rlar"],
  [lib.OCDLPP, "ocdlpp"],
  [lib.EigenRegularizedKDA, "er_kda"],
] as const;

const { reference, only } = parseArgs({ options: { reference: { type: "string" }, only: { type: "string" } } }).values;
if (reference !== undefined) insistOn(needs.benchmarks);
console.log(hardware, (await lib.init({ backend: "native", threads: 1 })).blas);

const digits = await readDataset(at("examples/data/digits.csv"));
const firstRows = (rows: number) => ({ X: digits.X.selectRows([...Array(rows).keys()]), y: digits.y.slice(0, rows) });
const pools = [1, 2].map((workers) => createPool({ workers, idleSeconds: 600 }));
const show = (what: string, figure: string) => console.log(`${what.padEnd(52)}${figure}`);

async function secondsFor(jobs: readonly FitJob[], pool: Pool): Promise<number> {
  const start = performance.now();
  for await (const { error } of fitMany(jobs, { pool })) if (error) throw error;
  return (performance.now() - start) / 1000;
}

function mixedFits(sizes: readonly number[]) {
  const sets = sizes.map(firstRows);
  const plan = Array.from({ length: MIXED_JOBS }, (_, i) => {
    const [Method, module] = METHODS[i % METHODS.length];
    return { model: new Method(), module, set: i % sets.length };
  });
  return { sets, plan, jobs: plan.map(({ model, set }) => ({ model, ...sets[set] })) };
}

async function scaling(sizes: readonly number[]): Promise<void> {
  const { sets, plan, jobs } = mixedFits(sizes);
  for (const pool of pools) await secondsFor(jobs.slice(0, WARM_UP), pool);
  const seconds: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, pool] of pools.entries()) seconds[i].push(await secondsFor(jobs, pool));
  }
  const [one, two] = seconds.map((times) => MIXED_JOBS / median(times));
  show(
    `${MIXED_JOBS} fits of ${sizes[0]}–${sizes.at(-1)} rows a second, 1 and 2 workers`,
    `${one.toFixed(1)} and ${two.toFixed(1)}`,
  );
  show("  2 workers / 1 worker (goal: at least 1.7)", (two / one).toFixed(2));
  if (reference === undefined) return;

  const peer = startPeer("pool_prototypes.py", reference);
  const request = {
    sets: sets.map(({ X, y }) => ({ X: X.toArray(), y })),
    jobs: plan.map(({ model, module, set }) => ({ method: model.name, module, set })),
    warmUp: WARM_UP,
  };
  for (const [i, ours] of [one, two].entries()) {
    const theirs = MIXED_JOBS / (await peer.ask<{ seconds: number }>({ ...request, workers: i + 1 })).seconds;
    show(`  NumPy under joblib, n_jobs=${i + 1}`, `${theirs.toFixed(1)} (ours / theirs ${(ours / theirs).toFixed(2)})`);
  }
  peer.stop();
}

/** One worker against a plain loop, in alternating turns. */
async function overhead(): Promise<void> {
  const { X, y } = firstRows(500);
  // The least, since a disturbance would end the search early.
  const millisecondsOf = (maxIter: number) => Math.min(...time(() => new lib.RLAR({ maxIter, tol: 0 }).fit(X, y), 3));
  let maxIter = 1;
  while (millisecondsOf(maxIter) < 0.9 * SHORT_FIT_MILLISECONDS) maxIter = Math.ceil(1.15 * maxIter);
  const model = new lib.RLAR({ maxIter, tol: 0 });
  const jobs = Array.from({ length: SHORT_FITS }, () => ({ model, X, y }));
  const turns: { direct: number; pooled: number }[] = [];
  for (let turn = 0; turn < 3 * ROUNDS; turn++) {
    const [direct] = time(() => jobs.map(() => model.clone().fit(X, y)), 1);
    turns.push({ direct, pooled: 1000 * (await secondsFor(jobs, pools[0])) });
  }
  const each = median(turns.map(({ direct }) => direct)) / SHORT_FITS;
  const extra = median(turns.map(({ direct, pooled }) => pooled / direct)) - 1;
  show(`Overhead for fits of ${each.toFixed(1)} ms (goal: under 10 %)`, `${(100 * extra).toFixed(1)} %`);
}

async function caller(): Promise<void> {
  show(`The calling thread's ms for ${SMALL_JOB}`, "(goal: at most 0.25)");
  for (const [name, run] of Object.entries(WAYS)) {
    const [milliseconds] = await perJob((jobs) => run(pools[1], jobs), SMALL_JOBS, [ownMilliseconds]);
    show(`  ${name}`, milliseconds.toFixed(3));
  }
  const { jobs } = mixedFits([200, 300, 400, 500]);
  const [milliseconds] = await perJob(() => secondsFor(jobs, pools[1]), jobs.length, [ownMilliseconds]);
  show("  fitMany, five methods on 200–500×64", milliseconds.toFixed(3));
}

/** From the call to its result, with the start of the thread and the copy of the data. */
async function eventLoop(): Promise<void> {
  const X = randomMatrix(1500, 20_000);
  const y = Array.from({ length: X.rows }, (_, row) => row % 50);
  for (const [name, pool] of Object.entries({ "own threads": undefined, createPool: createPool() })) {
    const delay = monitorEventLoopDelay({ resolution: 1 });
    delay.enable();
    await sleep(20);
    const start = performance.now();
    await new lib.FDLSR().fitAsync(X, y, { pool, onProgress() {} });
    const seconds = (performance.now() - start) / 1000;
    await sleep(20);
    delay.disable();
    const fit = `a fit of ${X.data.byteLength / 1e6} MB in ${seconds.toFixed(1)} s`;
    show(`Longest stall, ${name} (goal: under 50 ms)`, `${(delay.max / 1e6).toFixed(1)} ms, during ${fit}`);
  }
}

function memory(): void {
  const output = execFileSync(process.execPath, [...process.execArgv, at("bench/pool-memory.ts")], {
    timeout: 300_000,
  });
  const { megabytes, endedAt }: { megabytes: number[]; endedAt: number } = JSON.parse(output.toString());
  show("Resident MB after each 1,000 of 10,000 jobs", megabytes.join(" "));
  show("  the process then exited by itself after", `${Date.now() - endedAt} ms`);
}

const parts = {
  caller,
  scaling: () => scaling([200, 300, 400, 500]).then(() => scaling([600, 700, 800, 900])),
  overhead,
  stall: eventLoop,
  memory,
};
for (const [name, part] of Object.entries(parts)) if (name === (only ?? name)) await part();

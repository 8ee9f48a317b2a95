// Workers and producers as processes, which are then stopped or killed.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import * as lib from "../../dist/index.js";
import { fitMany } from "../../dist/node.js";
import { connectQueue } from "../../dist/queue.js";
import { VERSION } from "../../dist/version.js";
import { at } from "../../scripts/lib/shell.js";
import { FASTEST } from "../support/backends.js";
import { blobs } from "../support/data.js";
import { begun, closing, collect, expectLocalFits, mixedJobs } from "../support/jobs.js";
import {
  background,
  eventually,
  scratchFolder,
  subspace,
  subspaceInBackground,
  subspaceJson,
} from "../support/processes.js";
import { freePort, startRedis } from "../support/redis.js";

const key = (name) => `subspace:default:${VERSION}:${name}`;
const producer = async ({ url }) => closing(await connectQueue(url, { onNote: () => {} }));

/** In an empty folder, with the URL in its environment. */
async function startWorker({ url }, ...flags) {
  const worker = subspaceInBackground(["worker", "--jobs", "1", ...flags], {
    cwd: scratchFolder(),
    env: { SUBSPACE_QUEUE: url },
  });
  await worker.says(/Listening, for 1 job/);
  return worker;
}

/** A job of about a second, and a promise that it has begun. */
function slowJob(id) {
  const job = { id, model: new lib.RobustPCA({ maxIter: 10_000, tol: 0, penaltyGrowth: 1 }), X: blobs().X };
  const started = new Promise((onProgress) => Object.assign(job, { context: { onProgress } }));
  return { job, started };
}

/** Returns once both workers are in the middle of a job. */
async function busyWorkers(redis) {
  const workers = await Promise.all([1, 2].map(() => startWorker(redis, "--lease", "2")));
  const slow = [0, 1].map(slowJob);
  const jobs = [...slow.map(({ job }) => job), ...mixedJobs(8).slice(2)];
  const results = collect(fitMany(jobs, { pool: await producer(redis) }));
  await Promise.all(slow.map(({ started }) => started));
  return { workers, jobs, results };
}

beforeAll(() => lib.init({ backend: FASTEST, threads: 1 }));

test("a job whose worker is killed is done by the other, with one result", async () => {
  const redis = await startRedis();
  const { workers, jobs, results } = await busyWorkers(redis);
  await workers[0].stop("SIGKILL");
  expectLocalFits(await results, jobs);
  expect((await redis.client.xrange(key("events"), "-", "+")).flat(2)).toContain("stalled");
  await eventually(redis.litter).toEqual([]);
});

test("a restart of Redis leaves one result for each job", async () => {
  const redis = await startRedis("--appendonly", "yes");
  const { workers, jobs, results } = await busyWorkers(redis);
  await redis.kill();
  await workers[0].says(/was lost/);
  await redis.start();
  expectLocalFits(await results, jobs);
  await eventually(redis.litter).toEqual([]);

  await redis.kill();
  for (const { status, stderr } of await Promise.all(workers.map((worker) => worker.stop("SIGTERM")))) {
    expect([status, stderr]).toEqual([0, expect.stringMatching(/is back/)]);
  }
});

test("SIGTERM lets a job finish, and a second signal hands it back", async () => {
  const redis = await startRedis();
  const [pool, patient] = [await producer(redis), await startWorker(redis, "--grace", "100")];
  const { job, started } = slowJob(0);
  const results = collect(fitMany([job], { pool }));
  await started;
  expect((await patient.stop("SIGTERM")).status).toBe(0);
  expect((await results)[0].model.nIter).toBe(job.model.options.maxIter);

  const hurried = await startWorker(redis, "--grace", "1000");
  await begun(pool);
  hurried.stop("SIGTERM");
  await hurried.says(/Stopping/);
  expect((await hurried.stop("SIGTERM")).status).toBe(0);
  expect([await redis.client.llen(key("wait")), await redis.client.llen(key("active"))]).toEqual([1, 0]);
});

test("a worker whose thread cannot be stopped hands its job back, and ends", async () => {
  const redis = await startRedis();
  const cwd = scratchFolder();
  // At its first job, each thread opens a named pipe that has no writer: a system call that never returns.
  execFileSync("mkfifo", ["pipe"], { cwd });
  const block = `require("worker_threads").parentPort.on("message", () => {
    require("fs").writeSync(2, "blocked"); require("fs").openSync("pipe"); });`;
  writeFileSync(
    join(cwd, "block.cjs"),
    `const threads = require("worker_threads");
    threads.Worker = class extends threads.Worker { constructor(_, options) { super(${JSON.stringify(block)}, options); } };`,
  );
  const flags = ["worker", "--jobs", "1", "--grace", "1", "--queue", redis.url];
  const worker = background(process.execPath, ["-r", "./block.cjs", at("dist/bundled/subspace.js"), ...flags], { cwd });
  const { X, y } = blobs();
  const fit = new lib.LDA().fitAsync(X, y, { pool: await producer(redis) });
  await worker.says(/blocked/);
  expect((await worker.stop("SIGTERM")).stderr).toMatch(/ends by SIGTERM/);
  expect([await redis.client.llen(key("wait")), await redis.client.llen(key("active"))]).toEqual([1, 0]);
  await startWorker(redis);
  expect((await fit).score(X, y)).toBe(1);
});

test("a worker outlives the reader of its notes", async () => {
  const redis = await startRedis();
  const command = [process.execPath, at("dist/bundled/subspace.js"), "worker", "--jobs", "1", "--queue", redis.url];
  const worker = background("bash", ["-c", 'exec 9> >(:); wait $!; exec "$@" 2>&9', "bash", ...command]);
  const jobs = mixedJobs(1);
  expectLocalFits(await collect(fitMany(jobs, { pool: await producer(redis) })), jobs);
  expect((await worker.stop("SIGTERM")).status).toBe(0);
});

test("the data and jobs of a killed producer go away", async () => {
  const redis = await startRedis();
  const jobs = join(scratchFolder(), "jobs.jsonl");
  const pipeline = { method: "RobustPCA", options: { maxIter: 1e8, tol: 0, penaltyGrowth: 1 } };
  writeFileSync(
    jobs,
    ["a", "b"].map((output) => JSON.stringify({ data: at("test/data/wine.csv"), pipeline, output })).join("\n"),
  );
  const batch = subspaceInBackground(["batch", jobs, "--queue", redis.url, "--lease", "2"]);
  await startWorker(redis);
  await eventually(() => Promise.all(["wait", "active"].map((list) => redis.client.llen(key(list))))).toEqual([1, 1]);
  expect(await redis.payloads()).toEqual([1, 1]);
  await batch.stop("SIGKILL");
  await eventually(redis.litter).toEqual([]);
});

test("batch, tune and compare give on the queue what they give here", async () => {
  const redis = await startRedis();
  await startWorker(redis);
  const data = at("test/data/iris.csv");
  const timeless = (result) => JSON.stringify(result, (name, value) => (name === "seconds" ? undefined : value));
  for (const command of [
    ["tune", data, "-m", "SVC"],
    ["compare", data, "--methods", "LDA,SVC"],
  ]) {
    expect(timeless(subspaceJson(...command, "--queue", redis.url))).toBe(
      timeless(subspaceJson(...command, "--jobs", "1")),
    );
  }
  const folder = scratchFolder();
  writeFileSync(join(folder, "jobs"), JSON.stringify({ data, pipeline: "KernelDA", output: "model" }));
  const [queued, local] = [["--queue", redis.url], ["--force"]].map((flags) => {
    expect(subspaceJson("batch", join(folder, "jobs"), ...flags).status).toBe("fitted");
    return readFileSync(join(folder, "model"));
  });
  expect(queued.equals(local)).toBe(true);
  // The search and the comparison each take at least five jobs.
  expect(Number(await redis.client.get(key("id")))).toBeGreaterThan(10);
  await eventually(redis.litter).toEqual([]);
});

test("no error prints the password", async () => {
  const url = `redis://me:s3cret@127.0.0.1:${await freePort()}`;
  for (const [args, status, message] of [
    [["worker", "--queue", url], 1, /Cannot connect to Redis at 127\.0\.0\.1/],
    [["worker", `--queu=${url}`], 2, /unknown option/],
    [["batch", url], 1, /Cannot read redis:\/\/\*\*\*@/],
  ]) {
    const { stdout, stderr, ...result } = subspace(...args);
    expect([result.status, stderr]).toEqual([status, expect.stringMatching(message)]);
    expect(stdout + stderr).not.toContain("s3cret");
  }
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";
import { beforeEach, describe, expect, test } from "vitest";
import { OPEN } from "../../dist/core/tasks.js";
import { ThreadPool } from "../../dist/core/workers/default-pool.js";
import * as lib from "../../dist/index.js";
import { createPool, fitMany } from "../../dist/node.js";
import { at } from "../../scripts/lib/shell.js";
import { FASTEST } from "../support/backends.js";
import { blobs, iris, randomMatrix, range } from "../support/data.js";
import {
  begun,
  closing,
  collect,
  endless,
  expectLocalFits,
  expectSameChoiceOn,
  failure,
  mixedJobs,
} from "../support/jobs.js";
import { has } from "../support/needs.js";
import { eventually, node, scratchFolder } from "../support/processes.js";
import { slowExitingThreads } from "../support/threads.js";

const { X, y } = blobs();
const lda = { model: new lib.LDA(), X, y };

beforeEach(() => lib.init({ backend: FASTEST, threads: 1 }));

describe.each([
  ["createPool", (workers) => closing(createPool({ workers }))],
  ["the command line", (workers) => closing(new ThreadPool({ workers, threaded: "none" }))],
])("a pool of %s", (_, open) => {
  test("gives the fits of one thread, with any number of workers and BLAS threads", async () => {
    // This one is large enough for the BLAS to divide its products.
    const jobs = [...mixedJobs(12), { id: 12, model: new lib.PCA({ nComponents: 5 }), X: randomMatrix(300, 400) }];
    for (const workers of [1, 3]) {
      await lib.init({ threads: 2 });
      const results = await collect(fitMany(jobs, { pool: open(workers) }));
      expect(lib.backendInfo().threads).toBe(has("addon") ? 2 : 1);
      await lib.init({ threads: 1 });
      expectLocalFits(results, jobs);
    }
    expect(jobs.some(({ model }) => model.isFitted)).toBe(false);
  });

  test("reports every iteration, searches, and follows the backend", async () => {
    const pool = open(2);
    await lib.init({ backend: "wasm" });
    const reported = [];
    const model = await new lib.FDLSR().fitAsync(X, y, {
      pool,
      onProgress: ({ objective }) => reported.push(objective),
    });
    expect(reported).toEqual(new lib.FDLSR().fit(X, y).history);
    expect(reported).toEqual(model.history);
    const svc = new lib.SVC();
    expect(await lib.gridSearchAsync(svc, iris.X, iris.y, { pool })).toEqual(lib.gridSearch(svc, iris.X, iris.y));
  });

  test("goes on with the waiting job after an abort, and after a crash", async () => {
    const pool = open(1);
    const controller = new AbortController();
    const aborted = await begun(pool, controller.signal);
    const threads = [];
    const remember = (thread) => threads.push(thread);
    process.on("worker", remember);
    const next = begun(pool);
    await sleep(20);
    controller.abort();
    expect(await aborted.error).toEqual(failure("ABORTED", /RobustPCA/));

    const crashed = await next;
    process.off("worker", remember);
    const last = new lib.LDA().fitAsync(X, y, { pool });
    await sleep(20);
    expect(threads).toHaveLength(1);
    await threads[0].terminate();
    expect(await crashed.error).toEqual(failure("INTERNAL", /worker thread failed/));
    expect((await last).score(X, y)).toBe(1);
  });

  test("rejects an aborted fit at once, but gives its place away only when its thread has exited", async () => {
    const pool = open(1);
    const threads = slowExitingThreads();
    const controller = new AbortController();
    const aborted = await begun(pool, controller.signal);
    const session = await pool[OPEN]({ X, y }, [lib.LDA]);
    const next = session.run({ kind: "fit", steps: [{ method: "LDA", options: {} }] }, {});
    controller.abort();
    expect(await aborted.error).toEqual(failure("ABORTED", /RobustPCA/));
    await sleep(20);
    expect([threads.terminated, threads.most]).toEqual([1, 1]);
    threads.release();
    expect(await next).toHaveProperty("result");
    expect(threads.most).toBe(1);
  });

  test("goes on in its other places while a thread exits, and is closed only when all have", async () => {
    const pool = open(2);
    const threads = slowExitingThreads();
    const controller = new AbortController();
    await begun(pool, controller.signal);
    controller.abort();
    await Promise.all(range(3).map(() => new lib.LDA().fitAsync(X, y, { pool })));
    expect(threads.most).toBe(2);
    const closed = pool.close().then(() => "closed");
    expect(await Promise.race([closed, sleep(20, "open")])).toBe("open");
    threads.release();
    await closed;
  });

  test.runIf(has("addon"))("holds the BLAS to one thread until an aborted thread has exited", async () => {
    await lib.init({ threads: 2 });
    const pool = open(1);
    const threads = slowExitingThreads();
    const controller = new AbortController();
    const aborted = await begun(pool, controller.signal);
    controller.abort();
    await aborted.error;
    expect(lib.backendInfo().threads).toBe(1);
    threads.release();
    await pool.close();
    expect(lib.backendInfo().threads).toBe(2);
  });

  test.runIf(has("addon"))("holds the BLAS to one thread, and aborts its work when closed", async () => {
    await lib.init({ threads: 2 });
    const pool = open(1);
    const running = await begun(pool);
    const waiting = new lib.LDA().fitAsync(X, y, { pool }).catch((error) => error);
    expect(lib.backendInfo().threads).toBe(1);
    await pool.close();
    for (const error of [running.error, waiting]) expect(await error).toEqual(failure("ABORTED", /closed/));
    await expect(new lib.LDA().fitAsync(X, y, { pool })).rejects.toEqual(failure("ABORTED", /closed/));
    expect(lib.backendInfo().threads).toBe(2);
  });
});

test.each([
  ["has been idle", { idleSeconds: 0 }],
  ["lacks a method", {}],
])("a thread that %s keeps its place until it has exited", async (_, options) => {
  const pool = closing(new ThreadPool({ workers: 1, ...options }));
  const threads = slowExitingThreads();
  await new lib.LDA().fitAsync(X, y, { pool });
  if (options.idleSeconds === 0) await eventually(() => threads.terminated).toBe(1);
  const next = new lib.SVC().fitAsync(X, y, { pool });
  await eventually(() => threads.terminated).toBe(1);
  threads.release();
  expect((await next).isFitted).toBe(true);
  expect(threads.most).toBe(1);
});

test("a thread of createPool is replaced only once, however many methods come", async () => {
  const pool = closing(createPool({ workers: 1 }));
  let started = 0;
  const count = () => started++;
  process.on("worker", count);
  for (const { model } of mixedJobs(4)) await model.fitAsync(X, y, { pool });
  process.off("worker", count);
  expect(started).toBe(2);
});

describe("fitMany", () => {
  test("is aborted without waiting for its threads to exit", async () => {
    const threads = slowExitingThreads();
    const controller = new AbortController();
    const job = { ...lda, model: endless(), context: { onProgress: () => controller.abort() } };
    const results = fitMany([job], { workers: 1, signal: controller.signal });
    await expect(results.next()).rejects.toEqual(failure("ABORTED", /fitMany/));
    expect(threads.terminated).toBe(1);
  });

  test("fails a bad job alone", async () => {
    const jobs = [
      { ...lda, model: [{ method: "standardscaler" }, { method: "LDA", options: { nComponents: 1 } }] },
      null,
      { ...lda, model: [{ method: "LDAA" }] },
      { ...lda, model: "LDA" },
      { ...lda, labels: y },
      { ...lda, X: [[1], [Number.NaN]], y: [0, 1] },
      { ...lda, context: { signal: AbortSignal.abort() } },
      lda,
    ];
    const results = await collect(fitMany(jobs, { workers: 2 }));
    expect(results.map(({ model, error }) => error ?? model.name)).toEqual([
      "Pipeline",
      failure("INVALID_OPTION", /must be an object, not null/),
      failure("INVALID_OPTION", /Did you mean "LDA"/),
      failure("INVALID_OPTION", /list of steps/),
      failure("INVALID_OPTION", /takes no "labels"/),
      failure("INVALID_INPUT", /row 1, column 0/),
      failure("ABORTED", /LDA/),
      "LDA",
    ]);
    expect(results[0].model.transform(X).cols).toBe(1);
  });

  test("refuses bad arguments", async () => {
    await expect(fitMany(lda).next()).rejects.toEqual(failure("INVALID_INPUT", /iterable/));
    await expect(fitMany([], { worker: 1 }).next()).rejects.toEqual(failure("INVALID_OPTION", /"workers"/));
    await expect(fitMany([], { workers: 0 }).next()).rejects.toEqual(failure("INVALID_OPTION", /≥ 1/));
    await expect(fitMany([], { workers: 1, pool: createPool() }).next()).rejects.toThrow(/not both/);
    expect(await collect(fitMany([]))).toEqual([]);
  });

  test("shares equal data, and notices an array that was refilled", async () => {
    const inner = closing(createPool({ workers: 2 }));
    const buffers = new Set();
    const pool = {
      workers: 2,
      [OPEN]: (data, classes) => buffers.add(data.X.data.buffer) && inner[OPEN](data, classes),
    };
    const jobs = [1, 1, 1, 2, 2, 1].map((seed, id) => ({ ...lda, id, ...blobs({ seed }) }));
    jobs[4].y = jobs[4].y.toReversed();
    function* refilling() {
      const [rows, labels] = [new lib.Matrix(X.rows, X.cols), []];
      for (const job of jobs) {
        rows.data.set(job.X.data);
        Object.assign(labels, job.y);
        yield { ...job, X: rows, y: labels };
      }
      rows.data.fill(0);
    }
    expectLocalFits(await collect(fitMany(refilling(), { pool })), jobs);
    expect([...buffers].map((buffer) => buffer.constructor)).toEqual([SharedArrayBuffer, SharedArrayBuffer]);
  });

  test("takes jobs only as results are read, and cleans up when the loop is left", async () => {
    const pool = closing(createPool({ workers: 1 }));
    let [taken, read, isClosed] = [0, 0, false];
    async function* jobs() {
      try {
        for (;;) yield ++taken > 4 ? { ...lda, model: endless() } : lda;
      } finally {
        isClosed = true;
      }
    }
    for await (const _ of fitMany(jobs(), { pool })) {
      await sleep(50);
      expect(taken).toBeLessThanOrEqual(++read + 2);
      if (read === 4) break;
    }
    expect([taken > 4, isClosed]).toEqual([true, true]);
    expect((await new lib.LDA().fitAsync(X, y, { pool })).isFitted).toBe(true);
  });

  test("yields, and can be aborted, while the source is waiting", async () => {
    async function* jobs() {
      yield* [{ ...lda, model: endless() }, lda];
      await new Promise(() => {});
    }
    const controller = new AbortController();
    const results = fitMany(jobs(), { workers: 2, signal: controller.signal });
    expect((await results.next()).value.id).toBe(1);
    setTimeout(() => controller.abort("enough"), 20);
    await expect(results.next()).rejects.toMatchObject({ code: "ABORTED", cause: "enough" });
  });

  test("delivers what it has taken before it passes on the source's error", async () => {
    function* jobs() {
      yield* range(3).map(() => lda);
      throw new Error("no more");
    }
    const ids = [];
    const reading = (async () => {
      for await (const { id } of fitMany(jobs(), { workers: 1 })) ids.push(id);
    })();
    await expect(reading).rejects.toThrow("no more");
    expect(ids).toEqual([0, 1, 2]);
  });
});

describe("an application", () => {
  const program = `import { createPool, fitMany } from ${JSON.stringify(at("dist/node.js"))};
    (async () => {
      const pool = createPool({ idleSeconds: 600 });
      const job = { model: [{ method: "PCA" }], X: [[1, 2], [3, 5], [4, 4]] };
      for await (const { model, error } of fitMany([job], { pool })) console.log(error ?? model.isFitted);
      setTimeout(() => console.log("still alive"), 5000).unref();
    })();`;

  test("exits by itself with its pool open", () => {
    expect(node(["--input-type=module", "-e", program])).toMatchObject({ stdout: "true\n", stderr: "" });
  });

  test.each(["esm", "cjs"])("runs when bundled into one file as %s", (format) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "app.js"), program);
    const outfile = join(cwd, format === "esm" ? "bundle.mjs" : "bundle.cjs");
    buildSync({
      entryPoints: [join(cwd, "app.js")],
      bundle: true,
      platform: "node",
      format,
      outfile,
      logLevel: "error",
    });
    // Away from the package there is no addon, and only asking for WASM spares the warning of that.
    const env = { SUBSPACE_BACKEND: "wasm" };
    expect(node([outfile], { cwd, env })).toMatchObject({ status: 0, stdout: "true\n", stderr: "" });
  });
});

test("AutoClassifier makes the same model on a pool", async () => {
  await expectSameChoiceOn(closing(createPool({ workers: 2 })));
});

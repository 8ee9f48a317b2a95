// Against a real Redis. What happens when processes die is in test/cli/worker.test.ts.
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import { Queue } from "bullmq";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { pack, unpack } from "../../dist/batch/queue/payload.js";
import { Store } from "../../dist/batch/queue/store.js";
import * as lib from "../../dist/index.js";
import { fitMany } from "../../dist/node.js";
import { connectQueue, startWorker } from "../../dist/queue.js";
import { VERSION } from "../../dist/version.js";
import { at } from "../../scripts/lib/shell.js";
import { FASTEST } from "../support/backends.js";
import { blobs, iris, randomMatrix, range } from "../support/data.js";
import { begun, closing, collect, expectLocalFits, expectSameChoiceOn, failure, mixedJobs } from "../support/jobs.js";
import { eventually, node, scratchFolder } from "../support/processes.js";
import { freePort, startRedis } from "../support/redis.js";
import { slowExitingThreads } from "../support/threads.js";

const { X, y } = blobs();
const quiet = { onNote: () => {} };
const producer = async (url, options) => closing(await connectQueue(url, { ...quiet, ...options }));
const worker = async (url, options) => closing(await startWorker(url, { ...quiet, workers: 1, ...options }));
const key = (name) => `subspace:default:${VERSION}:${name}`;
const fitLda = (pool, signal) => new lib.LDA().fitAsync(X, y, { pool, signal });

beforeAll(() => lib.init({ backend: FASTEST, threads: 1 }));

test("a payload keeps every bit, across chunks", async () => {
  const value = {
    a: [-0, Number.NaN, -Infinity, "é"],
    odd: Uint32Array.of(1, 2, 3),
    X: randomMatrix(800, 700).data.subarray(3),
  };
  const { id, chunk } = await pack(value);
  const { X, ...rest } = unpack(new Uint8Array(Buffer.concat([chunk(0), chunk(1)])).buffer);
  expect(rest).toEqual({ a: value.a, odd: value.odd });
  expect(Buffer.from(X.slice().buffer).equals(Buffer.from(value.X.slice().buffer))).toBe(true);
  expect((await pack(structuredClone(value))).id).toEqual(id);
});

describe("the queue", () => {
  test("gives the local results under the manual's access rules, and leaves nothing behind", async () => {
    const redis = await startRedis();
    const [, rules] = /^user subspace (.*)$/m.exec(readFileSync(at("docs/servers.md"), "utf8"));
    await redis.client.call("ACL", "SETUSER", "subspace", ...rules.replace("PASSWORD", "p/w@1").split(" "));
    const url = `redis://subspace:p%2Fw%401@127.0.0.1:${redis.port}`;
    const [pool, first] = [await producer(url), await worker(url, { workers: 2 })];

    const pairs = {
      similar: range(30).map((i) => Int32Array.of(i, i + 3)),
      dissimilar: range(30).map((i) => [i, i + 1]),
    };
    const jobs = [
      ...mixedJobs(8),
      { id: 8, model: new lib.HMMF(), X: [X, randomMatrix(36, 5)], y },
      { id: 9, model: new lib.KISSME(), X, context: { pairs } },
      { id: 10, model: new lib.TransferSubspace({ maxIter: 5 }), X, y, context: { target: blobs({ seed: 3 }).X } },
      { id: 11, model: new lib.AutoClassifier({ methods: ["LDA", "SVC"] }), X, y },
    ];
    expectLocalFits(await collect(fitMany(jobs, { pool })), jobs);
    const svc = new lib.SVC();
    expect(await lib.gridSearchAsync(svc, iris.X, iris.y, { pool })).toEqual(lib.gridSearch(svc, iris.X, iris.y));
    await expectSameChoiceOn(pool);
    const shuffles = { permutations: 3 };
    expect(await lib.permutationTestAsync(svc, iris.X, iris.y, { ...shuffles, pool })).toEqual(
      lib.permutationTest(svc, iris.X, iris.y, shuffles),
    );
    const { auc } = await lib.crossValidateAsync(svc, iris.X, iris.y, { pool });
    expect(auc.folds).toEqual(lib.crossValidate(svc, iris.X, iris.y).auc.folds);
    await expect(new lib.LDA().fitAsync([[1], [Number.NaN]], [0, 1], { pool })).rejects.toEqual(
      failure("INVALID_INPUT", /row 1, column 0/),
    );

    // A job that is handed back, taken again and aborted uses the other commands.
    const controller = new AbortController();
    const { error } = await begun(pool, controller.signal);
    await first.close({ graceSeconds: 0 });
    expect(await redis.client.llen(key("wait"))).toBe(1);
    await worker(url);
    await eventually(() => redis.client.llen(key("active"))).toBe(1);
    controller.abort();
    expect(await error).toEqual(failure("ABORTED", /RobustPCA/));
    expect((await fitLda(pool)).score(X, y)).toBe(1);

    await eventually(redis.litter).toEqual([]);
    expect(await redis.client.call("ACL", "LOG")).toEqual([]);
  });

  test("stores data once, in chunks, for as long as any producer needs it", async () => {
    const redis = await startRedis("--proto-max-bulk-len", "5mb");
    const notes = [];
    const pools = [await producer(redis.url), await producer(redis.url, { onNote: (text) => notes.push(text) })];
    const large = randomMatrix(1500, 800);
    const controller = new AbortController();
    const fit = (pool, signal) => new lib.StandardScaler().fitAsync(large, undefined, { pool, signal });
    const [aborted, ...kept] = [fit(pools[0], controller.signal), fit(pools[1]), fit(pools[1])];
    await eventually(() => redis.client.llen(key("wait"))).toBe(3);
    expect((await redis.payloads()).sort()).toEqual([1, 3]);

    controller.abort();
    await expect(aborted).rejects.toEqual(failure("ABORTED", /StandardScaler/));
    await pools[0].close();
    expect(await redis.client.llen(key("wait"))).toBe(2);
    expect((await redis.payloads()).sort()).toEqual([1, 3]);

    await eventually(() => notes).toEqual([expect.stringMatching(/No worker is listening/)]);
    await worker(redis.url);
    for (const model of await Promise.all(kept))
      expect(lib.save(model)).toEqual(lib.save(new lib.StandardScaler().fit(large)));
    await eventually(redis.litter).toEqual([]);
  });

  test("keeps a job's lock and data through a fit that outlasts their lease", async () => {
    const redis = await startRedis();
    await worker(redis.url, { leaseSeconds: 2, workers: 2 });
    const pool = await producer(redis.url, { leaseSeconds: 2 });
    const { error } = await begun(pool);
    const [job] = await redis.client.lrange(key("active"), 0, -1);
    await sleep(3500);
    expect(await redis.client.hmget(key(job), "ats", "stc")).toEqual(["1", null]);
    expect(await redis.payloads()).toEqual([1, 1]);
    await pool.close();
    expect(await error).toEqual(failure("ABORTED", /closed/));
    await eventually(redis.litter).toEqual([]);
  });

  test("leaves the next job to others until an aborted thread has exited", async () => {
    const redis = await startRedis();
    await worker(redis.url);
    const pool = await producer(redis.url);
    const threads = slowExitingThreads();
    const controller = new AbortController();
    await begun(pool, controller.signal);
    controller.abort();
    await eventually(() => threads.terminated).toBe(1);
    const next = fitLda(pool);
    await eventually(() => redis.client.llen(key("wait"))).toBe(1);
    const other = await worker(redis.url);
    expect((await next).isFitted).toBe(true);
    await other.close();
    threads.release();
    expect((await fitLda(pool)).isFitted).toBe(true);
  });

  test("hands a job back and closes without waiting for its thread to exit", async () => {
    const redis = await startRedis();
    const [listener, pool] = [await worker(redis.url), await producer(redis.url)];
    const threads = slowExitingThreads();
    await begun(pool);
    await listener.close({ graceSeconds: 0 });
    expect([threads.terminated, await redis.client.llen(key("wait"))]).toEqual([1, 1]);
  });

  test("sends again what Redis has lost", async () => {
    const redis = await startRedis();
    const pool = await producer(redis.url, { leaseSeconds: 2 });
    const fit = fitLda(pool);
    await eventually(() => redis.client.llen(key("wait"))).toBe(1);
    await redis.client.flushall();
    await eventually(() => redis.client.llen(key("wait"))).toBe(1);
    await redis.client.del(await redis.client.keys("*:data:*"));
    await worker(redis.url);
    expect(lib.save(await fit)).toEqual(lib.save(new lib.LDA().fit(X, y)));
  });

  test("gives up on a job that has killed three workers", async () => {
    const redis = await startRedis();
    const error = fitLda(await producer(redis.url)).catch((error) => error);
    await eventually(() => redis.client.llen(key("wait"))).toBe(1);
    await redis.client.hset(key(await redis.client.lindex(key("wait"), 0)), "stc", 3);
    await worker(redis.url);
    expect(await error).toEqual(failure("INTERNAL", /3 workers died/));
  });

  test("answers a malformed job with an error, and goes on", async () => {
    const redis = await startRedis();
    await worker(redis.url);
    const store = new Store(redis.client, "subspace:default");
    const put = async (value, changes) => {
      const payload = await pack(value);
      const id = { ...payload.id, ...changes };
      await store.write({ ...payload, id }, { holder: "test", milliseconds: 100_000 }, new AbortController().signal);
      return id;
    };
    const sound = {
      producer: "test",
      lease: 100_000,
      task: { kind: "fit", steps: [{ method: "LDA" }] },
      X: await put(X),
      rest: await put({ y }),
    };
    const trial = { kind: "trial", models: [[{ method: "LDA" }]] };
    const cases = [
      [{ task: { kind: "script" } }, /task is unknown/],
      [{ task: { kind: "fit", steps: [{ method: "./method.js" }] } }, /no method/],
      [{ task: { kind: "fit", steps: [{ method: "LDA", options: { nComponents: "x" } }] } }, /nComponents/],
      [{ task: { ...trial, split: { train: [0, "1"], test: [] } } }, /two lists of rows/],
      [{ task: { ...trial, split: { train: [0, 99], test: [1] } } }, /no row 99/],
      [{ X: "data.csv" }, /by hash/],
      [{ X: await put({ ...X, rows: 99 }) }, /should have 1188 values/],
      [{ X: await put("text") }, /not a matrix/],
      [{ X: await put(X, { hash: "wrong" }) }, /match its hash/],
      [{ X: { ...sound.X, bytes: 8 } }, /wrong size/],
      [{ rest: await put({ y: [{}] }) }, /1 label/],
    ];
    const queue = closing(new Queue(VERSION, { connection: redis.client, prefix: "subspace:default" }));
    await queue.add("fit", null);
    for (const [i, [changes, message]] of cases.entries()) {
      await store.want({ ...sound, job: `job${i}` });
      await queue.add("fit", { ...sound, ...changes }, { jobId: `job${i}` });
      const [, letter] = await redis.client.blpop(store.replyKey("test"), 60);
      expect(JSON.parse(letter).failure.message).toMatch(message);
    }
    expect((await fitLda(await producer(redis.url))).isFitted).toBe(true);
  });

  test("refuses a result that does not suit its task", async () => {
    const redis = await startRedis();
    const error = fitLda(await producer(redis.url)).catch((error) => error);
    await eventually(() => redis.client.llen(key("wait"))).toBe(1);
    const job = await redis.client.lindex(key("wait"), 0);
    const order = JSON.parse(await redis.client.hget(key(job), "data"));
    await new Store(redis.client, "subspace:default").post({ ...order, job }, "answer", {
      result: { ...order.X, holder: "test" },
    });
    expect(await error).toEqual(failure("INVALID_INPUT", /does not suit its task/));
  });

  test("refuses workers of another version, unless there is also one of its own", async () => {
    expect(VERSION).toBe(JSON.parse(readFileSync(at("package.json"), "utf8")).version);
    const redis = await startRedis();
    const waiting = fitLda(await producer(redis.url, { leaseSeconds: 2 })).catch((error) => error);
    await new Store(redis.client, "subspace:default").announce({ holder: "99.0.0 4 other", milliseconds: 100_000 });
    const refusal = failure("UNSUPPORTED", /workers run 99\.0\.0/);
    await expect(connectQueue(redis.url)).rejects.toEqual(refusal);
    expect(await waiting).toEqual(refusal);
    expect((await producer(redis.url, { name: "another" })).workers).toBe(0);
    await worker(redis.url, { workers: 3 });
    expect((await producer(redis.url)).workers).toBe(3);
  });
});

describe("trouble with Redis is a clear error without the password", () => {
  const expectRefusal = async (url, code, message) => {
    for (const error of await Promise.all(
      [connectQueue, startWorker].map((open) => open(url).catch((error) => error)),
    )) {
      expect(error).toEqual(failure(code, message));
      expect(inspect(error, { depth: 9 })).not.toContain("s3cret");
    }
  };

  test("when connecting", async () => {
    const redis = await startRedis("--requirepass", "right");
    const mute = createServer((socket) => socket.resume()).listen(await freePort(), "127.0.0.1");
    onTestFinished(() => mute.close());
    const closed = await freePort();
    await Promise.all([
      expectRefusal(
        `redis://:s3cret@127.0.0.1:${closed}`,
        "QUEUE_UNAVAILABLE",
        /Cannot connect to Redis at 127.*ECONNREFUSED/,
      ),
      expectRefusal(`redis://:s3cret@127.0.0.1:${mute.address().port}`, "QUEUE_UNAVAILABLE", /No answer in 5 seconds/),
      expectRefusal(`redis://:s3cret@127.0.0.1:${redis.port}`, "QUEUE_UNAVAILABLE", /WRONGPASS/),
      expectRefusal(redis.url, "QUEUE_UNAVAILABLE", /NOAUTH/),
      expectRefusal(`redis://:right@127.0.0.1:${redis.port}/99`, "QUEUE_UNAVAILABLE", /DB index/),
      expectRefusal(`redis://me:s3cret/x@127.0.0.1:${closed}`, "INVALID_OPTION", /percent-encoded/),
      expectRefusal(`http://:s3cret@127.0.0.1:${closed}`, "INVALID_OPTION", /redis:\/\/HOST/),
    ]);
  });

  test("when it is full, and when it stays away", async () => {
    const redis = await startRedis("--maxmemory", "4mb");
    const notes = [];
    const pool = await producer(redis.url, { leaseSeconds: 2, onNote: (text) => notes.push(text) });
    await expect(new lib.PCA().fitAsync(randomMatrix(1500, 800), undefined, { pool })).rejects.toEqual(
      failure("QUEUE_UNAVAILABLE", /OOM/),
    );
    expect(await redis.litter()).toEqual([]);
    await redis.client.config("SET", "maxmemory", "0");
    const error = fitLda(pool).catch((error) => error);
    await eventually(() => redis.client.llen(key("wait"))).toBe(1);
    await redis.kill();
    expect(await error).toEqual(failure("QUEUE_UNAVAILABLE", /not answered for 2 seconds/));
    expect(notes).toContainEqual(expect.stringMatching(/connection .* was lost/));
  });
});

test("without BullMQ, the queue says what to install", async () => {
  const cwd = scratchFolder();
  const contents = `import { connectQueue } from "./dist/queue.js";
    connectQueue("redis://127.0.0.1:${await freePort()}").catch(({ code, message }) => console.log(code, message));`;
  const outfile = join(cwd, "app.mjs");
  buildSync({
    stdin: { contents, resolveDir: at(".") },
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["bullmq", "ioredis"],
    outfile,
  });
  expect(node([outfile], { cwd }).stdout).toMatch(/^QUEUE_UNAVAILABLE .*npm install bullmq ioredis/);
});

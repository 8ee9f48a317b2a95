// The processor time that a small job takes of a queue's producer and of Redis. Each has one thread for it.
//   npm run bench:queue
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { at } from "../scripts/lib/shell.js";
import { insistOn, needs } from "../scripts/lib/system.js";
import { ownMilliseconds, perJob, SMALL_JOB, WAYS } from "./calling-thread.js";
import { hardware } from "./timing.js";

const JOBS = 400;
const { connectQueue }: typeof import("../src/queue.js") = await import(
  new URL("../dist/queue.js", import.meta.url).href
);

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

const children: ChildProcess[] = [];
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
});
const start = (command: string, ...args: string[]) => children.push(spawn(command, args, { stdio: "ignore" }));

insistOn(needs.queue);
const port = await freePort();
const url = `redis://127.0.0.1:${port}`;
start("redis-server", "--port", `${port}`, "--bind", "127.0.0.1", "--dir", tmpdir(), "--save", "");
const redis = new Redis(url).on("error", () => {});
await redis.ping();
start(process.execPath, at("dist/bundled/subspace.js"), "worker", "--queue", url, "--jobs", "2");
const pool = await connectQueue(url);
for (let tries = 0; pool.workers === 0; tries++) {
  if (tries === 300) throw new Error("The worker did not start.");
  await sleep(100);
}

async function redisMilliseconds(): Promise<number> {
  const times = (await redis.info("cpu")).matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm);
  return 1000 * [...times].reduce((total, [, seconds]) => total + Number(seconds), 0);
}

const table: Record<string, object> = {};
for (const [name, run] of Object.entries(WAYS)) {
  const [producer, server] = await perJob((jobs) => run(pool, jobs), JOBS, [ownMilliseconds, redisMilliseconds]);
  table[name] = {
    "producer, ms": Number(producer.toFixed(2)),
    "jobs a second": Math.round(1000 / producer),
    "Redis, ms": Number(server.toFixed(2)),
    "its jobs a second": Math.round(1000 / server),
  };
}
console.log(`${hardware}. Each job is ${SMALL_JOB}.`);
console.table(table);
await pool.close();
redis.disconnect();
process.exit();

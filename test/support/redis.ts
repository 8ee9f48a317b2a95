import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { need } from "./needs.js";
import { background, scratchFolder } from "./processes.js";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** A real Redis on the loopback interface, which ends with the test. */
export async function startRedis(...settings) {
  need("redis");
  const [port, dir] = [await freePort(), scratchFolder()];
  const args = ["--port", `${port}`, "--bind", "127.0.0.1", "--dir", dir, "--save", "", ...settings];
  const start = async () => {
    redis.server = background("redis-server", args);
    await redis.server.says(/Ready to accept/);
  };
  const client = new Redis({
    host: "127.0.0.1",
    port,
    lazyConnect: true,
    retryStrategy: () => 50,
    maxRetriesPerRequest: null,
  });
  client.on("error", () => {});
  const redis = {
    port,
    url: `redis://127.0.0.1:${port}`,
    client,
    start,
    kill: () => redis.server.stop("SIGKILL"),
    /** The sizes of the stored payloads, in chunks. */
    async payloads() {
      const keys = (await client.keys("subspace:*:data:*")).filter((key) => !key.endsWith(":holders"));
      return Promise.all(keys.map((key) => client.hlen(key)));
    },
    /** All but the queue's own few keys. */
    async litter() {
      return (await client.keys("*")).filter(
        (key) => !/:(meta|id|events|marker|stalled|stalled-check|workers)$/.test(key),
      );
    },
  };
  await start();
  onTestFinished(() => client.disconnect());
  return redis;
}

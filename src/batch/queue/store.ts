// What lies in Redis beside BullMQ's own keys. All of it expires unless it is renewed, so a crash leaves nothing.
//   data:HASH            a payload, in numbered chunks
//   data:HASH:holders    who needs it, and until when
//   wanted:PRODUCER      the jobs whose answer the producer awaits
//   inbox:PRODUCER       progress and answers
//   workers              who is listening, and until when
import { createHash } from "node:crypto";
import type { Redis } from "ioredis";
import { requireMemory } from "../../core/runtime.js";
import { invalidMessage } from "./messages.js";
import { CHUNK_BYTES, chunkCount, type Payload, type PayloadId, unpack } from "./payload.js";

// Times are the server's, so that the machines' clocks need not agree. KEYS[1] is a sorted set of leases.
const DROP_EXPIRED = `
  local time = redis.call("TIME")
  local now = time[1] * 1000 + math.floor(time[2] / 1000)
  redis.call("ZREMRANGEBYSCORE", KEYS[1], "-inf", now)`;

const EXPIRE_WITH_LAST_LEASE = `
  local last = redis.call("ZRANGE", KEYS[1], -1, -1, "WITHSCORES")[2]
  for _, key in ipairs(KEYS) do
    if last then redis.call("PEXPIREAT", key, last) else redis.call("UNLINK", key) end
  end`;

// The chunk goes first, since a full Redis refuses only a script that has not yet written.
const HOLD = `
  if ARGV[3] then redis.call("HSET", KEYS[2], ARGV[3], ARGV[4]) end ${DROP_EXPIRED}
  redis.call("ZADD", KEYS[1], now + ARGV[2], ARGV[1]) ${EXPIRE_WITH_LAST_LEASE}`;

const RELEASE = `${DROP_EXPIRED} redis.call("ZREM", KEYS[1], ARGV[1]) ${EXPIRE_WITH_LAST_LEASE}`;
const LIST = `${DROP_EXPIRED} return redis.call("ZRANGE", KEYS[1], 0, -1)`;
const WANT = `redis.call("SADD", KEYS[1], ARGV[1]) redis.call("PEXPIRE", KEYS[1], ARGV[2])`;

// An answer takes the job off the wanted list, so of two workers that both did it only the first is heard.
const POST = `
  if redis.call(ARGV[4] == "answer" and "SREM" or "SISMEMBER", KEYS[1], ARGV[1]) == 0 then return 0 end
  if ARGV[2] ~= "" then redis.call("RPUSH", KEYS[2], ARGV[2]) redis.call("PEXPIRE", KEYS[2], ARGV[3]) end
  return 1`;

export interface Lease {
  readonly holder: string;
  readonly milliseconds: number;
}

/** Where the answer to one job goes. */
export interface ReturnAddress {
  readonly producer: string;
  readonly job: string;
  readonly lease: number;
}

export class Store {
  readonly #redis: Redis;
  readonly #prefix: string;

  constructor(redis: Redis, prefix: string) {
    this.#redis = redis;
    this.#prefix = prefix;
  }

  /** Keeps a payload for the length of the lease. */
  async hold({ hash }: PayloadId, { holder, milliseconds }: Lease, ...chunk: [] | [number, Buffer]): Promise<void> {
    await this.#run(HOLD, [`data:${hash}:holders`, `data:${hash}`], holder, milliseconds, ...chunk);
  }

  /** The payload goes with its last holder. */
  async release({ hash }: PayloadId, holder: string): Promise<void> {
    await this.#run(RELEASE, [`data:${hash}:holders`, `data:${hash}`], holder);
  }

  /** Sends the chunks that are not yet there. */
  async write({ id, chunk }: Payload, lease: Lease, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const [, stored] = await Promise.all([this.hold(id, lease), this.#redis.hkeys(this.#key(`data:${id.hash}`))]);
    const present = new Set(stored);
    for (let index = 0; index < chunkCount(id.bytes); index++) {
      signal.throwIfAborted();
      if (!present.has(String(index))) await this.hold(id, lease, index, chunk(index));
    }
  }

  /** What was packed, or undefined if it has expired. */
  async read(id: PayloadId, allocate: (bytes: number) => ArrayBufferLike): Promise<unknown> {
    const key = this.#key(`data:${id.hash}`);
    if ((await this.#redis.hlen(key)) < chunkCount(id.bytes)) return undefined;
    requireMemory(() => "Fetching data from the queue", id.bytes / 8);
    const [buffer, hash] = [allocate(id.bytes), createHash("sha256")];
    for (let start = 0; start < id.bytes; start += CHUNK_BYTES) {
      const chunk = await this.#redis.hgetBuffer(key, String(start / CHUNK_BYTES));
      if (chunk === null) return undefined;
      if (chunk.length !== Math.min(CHUNK_BYTES, id.bytes - start)) throw invalidMessage("its data has the wrong size");
      new Uint8Array(buffer, start, chunk.length).set(chunk);
      hash.update(chunk);
    }
    if (hash.digest("hex") !== id.hash) throw invalidMessage("its data does not match its hash");
    try {
      return unpack(buffer);
    } catch {
      throw invalidMessage("its data cannot be read");
    }
  }

  async want({ producer, job, lease }: ReturnAddress): Promise<void> {
    await this.#run(WANT, [`wanted:${producer}`], job, lease);
  }

  async cancel({ producer, job }: ReturnAddress): Promise<void> {
    await this.#redis.srem(this.#key(`wanted:${producer}`), job);
  }

  async renewWanted(producer: string, lease: number): Promise<void> {
    await this.#redis.pexpire(this.#key(`wanted:${producer}`), lease);
  }

  async forget(producer: string): Promise<void> {
    await this.#redis.unlink(this.#key(`wanted:${producer}`), this.replyKey(producer));
  }

  /** Whether the job was still wanted. Without a message, it only asks. */
  async post({ producer, job, lease }: ReturnAddress, kind: "progress" | "answer", message?: object): Promise<boolean> {
    const text = message === undefined ? "" : JSON.stringify({ job, ...message });
    return (await this.#run(POST, [`wanted:${producer}`, `inbox:${producer}`], job, text, lease, kind)) === 1;
  }

  replyKey(producer: string): string {
    return this.#key(`inbox:${producer}`);
  }

  async announce({ holder, milliseconds }: Lease): Promise<void> {
    await this.#run(HOLD, ["workers"], holder, milliseconds);
  }

  async withdraw(holder: string): Promise<void> {
    await this.#run(RELEASE, ["workers"], holder);
  }

  async announcements(): Promise<string[]> {
    return (await this.#run(LIST, ["workers"])) as string[];
  }

  #key(name: string): string {
    return `${this.#prefix}:${name}`;
  }

  #run(script: string, keys: readonly string[], ...args: (string | number | Buffer)[]): Promise<unknown> {
    return this.#redis.eval(script, keys.length, ...keys.map((key) => this.#key(key)), ...args);
  }
}

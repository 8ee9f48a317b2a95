import type { Redis } from "ioredis";
import { messageOf, SubspaceError } from "../../core/errors.js";
import { unlessAborted } from "../gate.js";
import { parseAddress } from "./address.js";
import type { QueueSettings } from "./options.js";

const CONNECT_SECONDS = 5;
const DRAIN_MILLISECONDS = 2000;

export interface Connection {
  readonly bullmq: typeof import("bullmq");
  readonly redis: Redis;
  /** Such as "Redis at 10.0.0.5:6379". */
  readonly server: string;
  /** An error that is safe to print. Those of the client carry the failed command, and so perhaps the password. */
  explain(error: unknown): SubspaceError;
  /** Waits a little for last commands, which an absent server would hold up for ever. */
  drain(work: Promise<unknown>): Promise<void>;
  close(): void;
}

export const ignore = () => {};

async function loadPackages() {
  try {
    return { bullmq: await import("bullmq"), ioredis: await import("ioredis") };
  } catch (cause) {
    const message = "The queue needs two more packages. Run: npm install bullmq ioredis";
    throw new SubspaceError("QUEUE_UNAVAILABLE", message, { cause });
  }
}

/** The first attempt must succeed. After that, a lost connection is retried for ever, and commands wait for it. */
export async function connect(url: string | URL, { note }: QueueSettings): Promise<Connection> {
  const address = parseAddress(url);
  const { bullmq, ioredis } = await loadPackages();
  const server = `Redis at ${address.host}:${address.port}`;
  const reasonOf = (error: unknown) => {
    const text = messageOf(error) || String(Object(error).code);
    // Redis quotes the arguments of a command that it does not know.
    const reason = text.replace(/, with args beginning.*/s, "").replace(/\.?\s*$/, ".");
    return address.password ? reason.replaceAll(address.password, "***") : reason;
  };
  let isClosed = false;
  const redis = new ioredis.Redis({
    ...address,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    // The connections that are made from this one share it, and so end with it.
    retryStrategy: (attempt) => (isClosed ? null : Math.min(100 * attempt, 1000)),
    disconnectTimeout: 100,
    protocol: 2,
    maintNotifications: "disabled",
  });

  const failed = new AbortController();
  const timer = setTimeout(() => failed.abort(`No answer in ${CONNECT_SECONDS} seconds`), 1000 * CONNECT_SECONDS);
  redis.on("error", (error) => failed.abort(error));
  try {
    await unlessAborted(redis.connect(), failed.signal);
  } catch (error) {
    redis.disconnect();
    throw new SubspaceError("QUEUE_UNAVAILABLE", `Cannot connect to ${server}: ${reasonOf(error)}`);
  } finally {
    clearTimeout(timer);
  }

  let isLost = false;
  const tell = (lost: boolean, text: string) => () => {
    if (isLost !== lost) note(text);
    isLost = lost;
  };
  redis.on("reconnecting", tell(true, `The connection to ${server} was lost. Trying again.`));
  redis.on("ready", tell(false, `${server} is back.`));
  return {
    bullmq,
    redis,
    server,
    explain: (error) =>
      error instanceof SubspaceError ? error : new SubspaceError("QUEUE_UNAVAILABLE", `${server}: ${reasonOf(error)}`),
    drain: (work) => unlessAborted(work, AbortSignal.timeout(isLost ? 0 : DRAIN_MILLISECONDS)).then(ignore, ignore),
    close() {
      isClosed = true;
      redis.disconnect();
    },
  };
}

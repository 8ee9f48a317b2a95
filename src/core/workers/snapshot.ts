// The copy of a caller's data that workers read.
import { Matrix } from "../matrix.js";
import type { TaskData } from "../tasks.js";

// Fresh memory can be slow to touch, so the clock decides when to pause.
const VALUES_AT_ONCE = 2 ** 16;
const MILLISECONDS_AT_ONCE = 5;

/** More than this brings a collection no sooner. */
const MAX_PRESSURE_BYTES = 2 ** 26;
const pressureBuffers = new WeakMap<ArrayBufferLike, ArrayBuffer>();

/**
 * The garbage collector does not count shared memory, and would let gigabytes of it pile up. So each thread ties an
 * ordinary buffer to it, which counts, and is never written.
 */
export function addMemoryPressure<Buffer extends ArrayBufferLike>(buffer: Buffer): Buffer {
  if (buffer instanceof ArrayBuffer || pressureBuffers.has(buffer)) return buffer;
  pressureBuffers.set(buffer, new ArrayBuffer(Math.min(buffer.byteLength, MAX_PRESSURE_BYTES)));
  return buffer;
}

/** Whether this is the library's own copy, which never changes. */
export const isSnapshot = ({ data }: Matrix) => pressureBuffers.has(data.buffer);

function allocate({ rows, cols }: Matrix): Matrix {
  // A browser has shared memory only on a page that is cross-origin isolated. Elsewhere each worker gets a copy.
  if (typeof SharedArrayBuffer !== "function") return new Matrix(rows, cols);
  return new Matrix(rows, cols, new Float64Array(addMemoryPressure(new SharedArrayBuffer(8 * rows * cols))));
}

export const isShared = ({ data }: Matrix) =>
  Object.prototype.toString.call(data.buffer) === "[object SharedArrayBuffer]";

/** A matrix in memory that threads share, which is copied in pieces so that the event loop keeps turning. */
export async function shared(X: Matrix): Promise<Matrix> {
  if (isShared(X)) return X;
  const copy = allocate(X);
  let resumed = performance.now();
  for (let first = 0; first < X.data.length; first += VALUES_AT_ONCE) {
    if (performance.now() - resumed > MILLISECONDS_AT_ONCE) {
      await new Promise((resume) => setTimeout(resume));
      resumed = performance.now();
    }
    copy.data.set(X.data.subarray(first, first + VALUES_AT_ONCE), first);
  }
  return copy;
}

export async function snapshot(data: TaskData): Promise<TaskData> {
  const [X, target] = await Promise.all([shared(data.X), data.target && shared(data.target)]);
  return { ...data, X, target };
}

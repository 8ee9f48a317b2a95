// Jest runs code in a realm of its own. What Node makes is then no instance of that realm's Array or Float64Array, and so
// unequal to what a test expects. Its jsdom environment also lacks some globals that every browser has.
import { node } from "./node.js";

const tagOf = (value: unknown) => Object.prototype.toString.call(value).slice(8, -1);

/** Plain data, made of this realm's classes. Typed arrays keep their memory. */
function localize<T>(value: T): T;
function localize(value: unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, localize);
  if (ArrayBuffer.isView(value) && "length" in value) {
    return new (Reflect.get(globalThis, tagOf(value)))(value.buffer, value.byteOffset, value.length);
  }
  if (tagOf(value) !== "Object") return value;
  return Object.fromEntries(Object.entries(value as object).map(([name, part]) => [name, localize(part)]));
}

/** jsdom's Blob has no `arrayBuffer`. */
function readBlob(blob: Blob): Promise<ArrayBuffer> {
  if (typeof blob.arrayBuffer === "function") return blob.arrayBuffer();
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}

function standIns(node: NodeJS.Process) {
  const { TextDecoder, TextEncoder } = node.getBuiltinModule("node:util") as unknown as typeof globalThis;
  const { serialize, deserialize } = node.getBuiltinModule("node:v8");
  const structuredClone = <T>(value: T): T => localize(deserialize(serialize(value)));
  return { TextDecoder, TextEncoder, structuredClone, localize, readBlob };
}

/** Undefined unless this code runs in another realm than Node's own. */
export const sandbox =
  node === undefined || node.getBuiltinModule("node:path").join instanceof Function ? undefined : standIns(node);

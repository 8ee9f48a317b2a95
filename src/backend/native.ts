import { findAddon } from "./find-addon.js";
import { node } from "./node.js";
import type { Backend, Values } from "./protocol.js";
import { sandbox } from "./sandbox.js";

interface Addon {
  call(operation: string, args: Readonly<Values>, allocate: (bytes: number) => ArrayBufferLike | undefined): Values;
}

export const nativeCapacity = (node: NodeJS.Process) =>
  Math.min(node.getBuiltinModule("node:os").totalmem(), node.constrainedMemory() || Infinity);

/** Loads the addon, or throws the reason why it cannot be used. */
export function loadNative(knownPath?: string): { backend: Backend; origin: string } {
  if (node === undefined) throw new Error("This is not Node.");
  const { Buffer } = node.getBuiltinModule("node:buffer");
  const path = knownPath ?? findAddon(node);
  const addon: Addon = node.getBuiltinModule("node:module").createRequire(path)(path);

  // The addon overwrites every byte, so zeroing them first would be wasted.
  const allocate = (bytes: number) => {
    try {
      return Buffer.allocUnsafeSlow(bytes).buffer;
    } catch {
      return undefined;
    }
  };
  const backend: Backend = {
    name: "native",
    capacity: nativeCapacity(node),
    call(operation, args) {
      const results = addon.call(operation, args, allocate);
      return sandbox?.localize(results) ?? results;
    },
  };
  return { backend, origin: path };
}

import { node } from "./node.js";
import type { Backend, Values } from "./protocol.js";

interface Addon {
  call(operation: string, args: Readonly<Values>, allocate: (bytes: number) => ArrayBufferLike | undefined): Values;
}

/** Loads the addon, or throws the reason why it cannot be used. */
export function loadNative(): Backend {
  if (node === undefined) throw new Error("This is not Node.");
  const { Buffer } = node.getBuiltinModule("node:buffer");
  const { dirname } = node.getBuiltinModule("node:path");
  const require = node.getBuiltinModule("node:module").createRequire(import.meta.url);
  const findAddon: (packageFolder: string) => Addon = require("node-gyp-build");
  const addon = findAddon(dirname(require.resolve("subspace-learn/package.json")));

  // The addon overwrites every byte, so zeroing them first would be wasted.
  const allocate = (bytes: number) => {
    try {
      return Buffer.allocUnsafeSlow(bytes).buffer;
    } catch {
      return undefined;
    }
  };
  return {
    name: "native",
    capacity: Math.min(node.getBuiltinModule("node:os").totalmem(), node.constrainedMemory() || Infinity),
    call: (operation, args) => addon.call(operation, args, allocate),
  };
}

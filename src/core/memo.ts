import { selection } from "../backend/select.js";
import { callOn } from "./operation.js";
import { memoryLimit } from "./runtime.js";

const MOST_BYTES = 2 ** 30;

/** While `work` runs, fits on the same rows share their Gram matrices, distances and eigenpairs. See native/core/memo.hpp. */
export function withMemo<T>(work: () => T): T {
  const { backend } = selection();
  callOn(backend, "openMemo", { doubles: Math.min(memoryLimit() / 8, MOST_BYTES) / 8 });
  try {
    return work();
  } finally {
    callOn(backend, "closeMemo", {});
  }
}

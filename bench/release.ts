// The library of another commit, to measure beside this one: a checkout of it in which `npm run build` has run.
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as ours from "../src/index.js";

export type Library = Pick<typeof ours, "AutoClassifier" | "Matrix" | "init" | "methods" | "save">;

/** By default this checkout's, which is then built in the same way. */
export const libraryAt = (checkout = fileURLToPath(new URL("..", import.meta.url))): Promise<Library> =>
  import(pathToFileURL(join(resolve(checkout), "dist/bundled/index.js")).href);

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { at } from "../../scripts/lib/shell.js";

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "subspace-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

export function node(args, { env = {}, cwd = at(".") } = {}) {
  const options = {
    cwd,
    encoding: "utf8",
    env: { ...process.env, SUBSPACE_BACKEND: "", OPENBLAS_NUM_THREADS: "1", ...env },
  };
  return spawnSync(process.execPath, args, options);
}

/** Runs the built command line. */
export const subspace = (...args) => node([at("dist/cli/main.js"), ...args]);

/** Its result as JSON. It must succeed. */
export function subspaceJson(...args) {
  const { status, stdout, stderr } = subspace(...args, "--json");
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

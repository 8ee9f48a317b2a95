import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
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
export const subspace = (...args) => node([at("dist/bundled/subspace.js"), ...args]);

/** Its result as JSON. It must succeed. */
export function subspaceJson(...args) {
  const { status, stdout, stderr } = subspace(...args, "--json");
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** A process that is killed when the test ends. */
export function background(command, args, { env = {}, cwd = at(".") } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, SUBSPACE_BACKEND: "", OPENBLAS_NUM_THREADS: "1", ...env },
  });
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed))
    child[name].on("data", (text) => Object.assign(printed, { [name]: printed[name] + text }));
  const ended = once(child, "close").then(([status]) => ({ status, ...printed }));
  const stop = (signal) => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop("SIGKILL"));
  const says = (pattern) => eventually(() => printed.stdout + printed.stderr).toMatch(pattern);
  return { printed, ended, stop, says };
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });
export const subspaceInBackground = (args, options) =>
  background(process.execPath, [at("dist/bundled/subspace.js"), ...args], options);

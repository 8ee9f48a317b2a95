import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** @param {...string} parts */
export const at = (...parts) => join(root, ...parts);

/** Build steps talk on standard error, so that a command's results stay alone on standard output.
 * @param {string} message */
export const say = (message) => process.stderr.write(`${message}\n`);

/** @typedef {import("node:child_process").SpawnSyncOptions} Options */

/** @param {string} command @param {string[]} args @param {Options} options */
function spawn(command, args, options) {
  const env = { ...process.env, PATH: at("node_modules/.bin") + delimiter + process.env.PATH, ...options.env };
  // On Windows, npm and the tools it installs are batch files.
  const shell = process.platform === "win32" && command !== process.execPath;
  return spawnSync(command, args, { cwd: root, maxBuffer: 1 << 28, shell, ...options, env });
}

/** Runs a command and returns what it printed. Throws, with all of its output, if it fails.
 * @param {string} command @param {string[]} args @param {Options} [options] */
export function capture(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawn(command, args, options);
  if (status === 0) return String(stdout ?? "");
  throw new Error(`${stdout ?? ""}${stderr ?? ""}\nFailed: ${command} ${args.join(" ")}\n${error?.message ?? ""}`);
}

/** Runs a command with its output on standard error.
 * @param {string} command @param {string[]} args @param {Options} [options] */
export function run(command, args, options = {}) {
  capture(command, args, { stdio: ["ignore", 2, 2], ...options });
}

/** Runs a command on this terminal, and takes its exit status as our own.
 * @param {string} command @param {string[]} args @param {Options} [options] */
export function handOver(command, args, options = {}) {
  process.exitCode = spawn(command, args, { stdio: "inherit", ...options }).status ?? 1;
}

/** @param {string} command @param {string[]} args */
export const succeeds = (command, args) => spawn(command, args, { stdio: "ignore" }).status === 0;

/** The files below a folder of the project, sorted, as paths from its root.
 * @param {string} folder @param {RegExp} pattern @returns {string[]} */
export function filesIn(folder, pattern = /./) {
  return readdirSync(at(folder), { withFileTypes: true })
    .flatMap((entry) => (entry.isDirectory() ? filesIn(`${folder}/${entry.name}`) : `${folder}/${entry.name}`))
    .filter((path) => pattern.test(path))
    .sort();
}

/** @param {string[]} paths */
export function hashOf(paths) {
  const hash = createHash("sha256");
  for (const path of paths) hash.update(`${path}\0`).update(readFileSync(at(path)));
  return hash.digest("hex");
}

/** Runs `build` unless `output` exists and was last built from the same `inputs`.
 * @param {string} output @param {string[]} inputs @param {() => void} build */
export function rebuildIfStale(output, inputs, build) {
  const stamp = at("build-stamps", output.replaceAll("/", "_"));
  const hash = hashOf(inputs);
  if (existsSync(at(output)) && existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;
  build();
  writeFile(stamp, hash);
}

/** Writes a file and its folder. An unchanged file is left alone, so that nothing is rebuilt because of it.
 * @param {string} path @param {string} text */
export function writeFile(path, text) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error)).trim();

/** Runs a script's body. A failure ends in its message, without a stack.
 * @param {() => void} body */
export function script(body) {
  try {
    body();
  } catch (error) {
    say(messageOf(error));
    process.exitCode = 1;
  }
}

/** Not imported at the top, since the scripts are loaded before the npm packages are installed.
 * @returns {typeof import("esbuild")} */
export const loadEsbuild = () => createRequire(import.meta.url)("esbuild");

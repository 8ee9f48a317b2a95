// A batch must never write over its own data, and no model may depend on which job ends last.
import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { usageError } from "../flags.js";
import type { Entry } from "./jobs-file.js";

/** One name for a file, through any links, whether or not it exists yet. */
function canonical(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(canonical(dirname(path)), basename(path));
  }
}

const withAncestors = (path: string): string[] =>
  dirname(path) === path ? [path] : [path, ...withAncestors(dirname(path))];

/** Fails each job whose output is another's too, is an input of any line, or lies in a folder that is. */
export function refuseConflicts(entries: readonly Entry[], jobsFile: string): Entry[] {
  const named = new Set([jobsFile, ...entries.flatMap(({ inputs }) => inputs)]);
  const inputs = new Map([...named].map((input) => [canonical(input), input]));
  const targets = entries.map(({ output }) => (output === undefined ? "" : canonical(output)));
  const writers = new Map(targets.map((target): [string, number[]] => [target, []]));
  for (const [i, { line }] of entries.entries()) writers.get(targets[i])?.push(line);

  return entries.map((entry, i) => {
    if (entry.error) return entry;
    const refuse = (reason: string) => ({ ...entry, error: usageError(`The output ${reason}. Choose another name.`) });
    const input = withAncestors(targets[i]).find((path) => inputs.has(path));
    if (input !== undefined) {
      return refuse(
        `${input === targets[i] ? "would overwrite" : "lies in"} ${inputs.get(input)}, which the batch reads`,
      );
    }
    const other = writers.get(targets[i])?.find((line) => line !== entry.line);
    return other === undefined ? entry : refuse(`is also that of line ${other}`);
  });
}

// From the lines of a jobs file to jobs, each of which is sound or has its own error.
import { existsSync } from "node:fs";
import { asSubspaceError } from "../../batch/job-flow.js";
import { checkFields, checkSpec } from "../../batch/model-spec.js";
import { messageOf, type SubspaceError, show } from "../../core/errors.js";
import type { Label } from "../../core/labels.js";
import type { ModelSpec } from "../../core/spec.js";
import { checkReadOptions, READ_OPTION_NAMES } from "../../io/data/read-options.js";
import { isRecord } from "../../io/model/safetensors.js";
import { isLabelFile } from "../../io/read-dataset.js";
import { fileOfView, isRange } from "../../io/read-views.js";
import type { ContextFlags } from "../context.js";
import type { DataFlags } from "../data.js";
import { usageError } from "../flags.js";

/** What to read, and how. */
export type Source = DataFlags & ContextFlags & { readonly data?: string };

/** What can be told of any line, however bad. */
export interface Line {
  /** Counted from 1. */
  readonly line: number;
  readonly id?: Label;
  readonly output?: string;
  readonly inputs: readonly string[];
}

export interface Job extends Line {
  readonly output: string;
  readonly source: Source;
  readonly steps: ModelSpec;
  readonly error?: undefined;
}

export type Entry = Job | (Line & { readonly error: SubspaceError });

const READING = READ_OPTION_NAMES.filter((name) => name !== "expect" && name !== "labelsOptional");
const FIELDS = ["idColumn", "data", "pipeline", "output", "view", "domains", "target", ...READING];

const isPath = (value: unknown): value is string => typeof value === "string" && /^(?!-$)[^\0]+$/.test(value);
const isId = (value: unknown): value is Label => typeof value === "string" || typeof value === "number";

function describe(
  line: number,
  { id, output, data, view, domains, target, y, labels, groups }: Record<string, unknown>,
): Line {
  const views = Array.isArray(view) ? view.filter(isPath).filter((each) => !isRange(each)) : [];
  // These two may name a sheet or a column instead.
  const files = [labels, groups].filter((name) => isPath(name) && existsSync(name));
  const inputs = [data, domains, target, isLabelFile(y) && y, ...files, ...views.map((each) => fileOfView(each).file)];
  return {
    line,
    id: isId(id) ? id : undefined,
    output: isPath(output) ? output : undefined,
    inputs: inputs.filter(isPath),
  };
}

function checkJob(value: unknown): Pick<Job, "output" | "source" | "steps"> {
  // "id" names the job, so the option of that name has another here.
  const { id, idColumn, output, pipeline, ...fields } = checkFields(value, FIELDS, "A job");
  const source: Record<string, unknown> = { ...fields, ...(idColumn !== undefined && { id: idColumn }) };
  const { data, view, domains, target, ...reading } = source;
  for (const [name, path] of Object.entries({ output, data, domains, target })) {
    if (path !== undefined && !isPath(path))
      throw usageError(`"${name}" must be the path of a file, not ${show(path)}.`);
  }
  for (const [name, field] of Object.entries({ data: data ?? view, pipeline, output })) {
    if (field === undefined) throw usageError(`A job needs "${name}".`);
  }
  if (id !== undefined && !isId(id)) throw usageError(`"id" must be a string or a number, not ${show(id)}.`);
  if (view !== undefined && !(Array.isArray(view) && view.length > 0 && view.every(isPath))) {
    throw usageError(`"view" must be a list of files or of ranges such as "1-76", not ${show(view)}.`);
  }
  checkReadOptions(reading);
  const steps = [pipeline].flat().map((step) => (typeof step === "string" ? { method: step } : step));
  return { output: output as string, source, steps: checkSpec(steps) };
}

function parseLine(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw usageError(`The line is not JSON (${messageOf(cause)}). Write each job as one object on one line.`);
  }
}

export function parseJobs(text: string): Entry[] {
  return text.split("\n").flatMap((content, index): Entry[] => {
    if (content.trim() === "") return [];
    let line = describe(index + 1, {});
    try {
      const value = parseLine(content);
      if (isRecord(value)) line = describe(index + 1, value);
      return [{ ...line, ...checkJob(value) }];
    } catch (error) {
      return [{ ...line, error: asSubspaceError(error) }];
    }
  });
}

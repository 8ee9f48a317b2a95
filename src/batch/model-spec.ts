// Reading a model that is given as data: in a job, a jobs file or the queue.
import { SubspaceError, show, suggestion } from "../core/errors.js";
import type { StepSpec } from "../core/spec.js";
import { isRecord } from "../io/model/safetensors.js";
import { findMethod } from "../methods/registry.js";

/** `value` as an object, if it has no other fields than these. `what` begins a sentence. */
export function checkFields(value: unknown, fields: readonly string[], what: string): Record<string, unknown> {
  if (!isRecord(value)) throw new SubspaceError("INVALID_OPTION", `${what} must be an object, not ${show(value)}.`);
  const unknown = Object.keys(value).find((name) => !fields.includes(name));
  if (unknown === undefined) return value;
  const help = suggestion(unknown, fields) || ` It takes: ${fields.join(", ")}.`;
  throw new SubspaceError("INVALID_OPTION", `${what} takes no ${show(unknown)}.${help}`);
}

/** The steps, with each method under its proper name. The values of options are left for the methods to check. */
export function checkSpec(spec: unknown): StepSpec[] {
  const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);
  if (!Array.isArray(spec) || spec.length === 0) {
    throw invalid(`A model must be a list of steps such as [{ "method": "LDA" }], not ${show(spec)}.`);
  }
  return Array.from(spec, (step, i) => {
    const what = `Step ${i} of the model`;
    const { method, options = {} } = checkFields(step, ["method", "options"], what);
    if (typeof method !== "string") throw invalid(`${what} must name its "method", not give ${show(method)}.`);
    if (!isRecord(options)) throw invalid(`${what} must have an object for "options", not ${show(options)}.`);
    return { method: findMethod(method).declaration.name, options };
  });
}

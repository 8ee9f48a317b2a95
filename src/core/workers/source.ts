// A worker's program is put together from text, and not loaded from a file: no bundler then has a file to lose, and an
// application carries only the methods that it uses. scripts/lib/worker-sources.js writes the text.
import { notDownloaded } from "../../backend/error.js";
import { sandbox } from "../../backend/sandbox.js";
import { SubspaceError } from "../errors.js";

/** One compiled module, as CommonJS whose `require` takes relative paths. */
export interface Source {
  readonly id: string;
  readonly code: string;
  readonly imports: readonly Source[];
}

/** The build enters each method's class here, and `programFor`, for the module that serves tasks. */
export const sources = new WeakMap<object, () => Promise<{ default: Source }>>();

let latest: Promise<unknown> | undefined;

/** Jest fails to link two imports at once that have a module in common. */
function inTurn<T>(load: () => Promise<T>): Promise<T> {
  const loading = sandbox && latest ? latest.then(load, load) : load();
  latest = loading;
  return loading;
}

async function sourceOf(owner: object): Promise<Source> {
  const load = sources.get(owner);
  try {
    if (load !== undefined) return (await inTurn(load)).default;
  } catch (cause) {
    throw notDownloaded("The code for workers", cause);
  }
  throw new SubspaceError("INTERNAL", "Workers need the built package. Run `npm run build`, and import from dist.");
}

/** A script that serves tasks which name these classes. */
export async function programFor(classes: readonly object[]): Promise<string> {
  const roots = await Promise.all([programFor, ...classes].map(sourceOf));
  const modules = new Set(roots);
  for (const { imports } of modules) for (const source of imports) modules.add(source);
  const factories = [...modules].map(({ id, code }) => `${JSON.stringify(id)}(module, require) {${code}\n}`);
  return `"use strict";
    const factories = {${factories.join(",\n")}}, loaded = {};
    const resolve = (path, from) => new URL(path, "file:///" + from).pathname.slice(1);
    const load = (id) => (loaded[id] ?? (factories[id](loaded[id] = {}, (path) => load(resolve(path, id))), loaded[id])).exports;
    load(${JSON.stringify(roots[0].id)}).serve(Object.keys(factories).map(load));`;
}

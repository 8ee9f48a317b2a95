import { SubspaceError, suggestion } from "../core/errors.js";
import type { MethodClass } from "../core/estimator.js";
import * as declared from "./index.js";

/** Every method's class, by name. Each has a static `declaration`. */
export const methods: readonly MethodClass[] = Object.entries(declared)
  .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
  .map(([, method]) => method);

/** The class of this name, in any case. */
export function findMethod(name: string): MethodClass {
  const names = methods.map(({ declaration }) => declaration.name);
  const index = names.findIndex((known) => known.toLowerCase() === name.toLowerCase());
  if (index >= 0) return methods[index];
  const help = suggestion(name, names) || ` The methods are: ${names.join(", ")}.`;
  throw new SubspaceError("INVALID_OPTION", `There is no method "${name}".${help}`);
}

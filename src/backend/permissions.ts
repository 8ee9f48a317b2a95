// Deno throws, or stops to ask, when a program touches what it was not given. So we ask first, which does neither.
import { node } from "./node.js";

type Permission =
  | { name: "env"; variable?: string }
  | { name: "read" | "ffi"; path: string }
  | { name: "sys"; kind: "systemMemoryInfo" };

declare const Deno: { permissions: { querySync(permission: Permission): { state: string } } } | undefined;

export const isGranted = (permission: Permission): boolean =>
  typeof Deno !== "object" || Deno.permissions.querySync(permission).state === "granted";

export const mayMeasureMemory = () => isGranted({ name: "sys", kind: "systemMemoryInfo" });

/** Undefined if it is empty, or may not be read. */
export const environmentVariable = (variable: string): string | undefined =>
  (isGranted({ name: "env", variable }) && node?.env[variable]) || undefined;

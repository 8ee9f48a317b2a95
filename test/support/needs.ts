// What some tests need beyond Node. `npm test` lists in SUBSPACE_TEST_WITHOUT those that this machine lacks. In CI the
// list is empty, so there a missing need is a failure.
import { TestRunner } from "vitest";

export type Need = "addon" | "openblas" | "compiler" | "python" | "chromium" | "firefox" | "redis";

const absent = (process.env.SUBSPACE_TEST_WITHOUT ?? "").split(",");

export const has = (name: Need) => !absent.includes(name);

/** The name of the error by which a `beforeAll` or a whole file is skipped. See runner.ts. */
export const UNMET_NEED = "UnmetNeed";

/** Without `name`, skips whichever is calling: a test, the suite of a `beforeAll`, or a file from its top level. */
export function need(name: Need) {
  if (has(name)) return;
  TestRunner.getCurrentTest()?.context.skip(`needs ${name}`);
  throw Object.assign(new Error(`needs ${name}`), { name: UNMET_NEED });
}

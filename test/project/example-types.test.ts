// Compiles the examples in the README and the manual as a user's strict TypeScript, against the built package.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import * as lib from "../../src/index.js";
import { node, scratchFolder } from "../support/processes.js";
import { writeFiles } from "../support/site.js";
import { examplesIn } from "./manual.js";
import { PRELUDE_TYPES } from "./stand-ins.js";

const compilerOptions = { strict: true, noEmit: true, target: "ES2022", module: "NodeNext", types: ["node"] };

/** An example that imports nothing from the main entry takes its names for granted. One that does must list them all. */
function asModule(code) {
  if (code.includes('from "subspace-learn"')) return code;
  const used = Object.keys(lib).filter((name) => new RegExp(`\\b${name}[(.]`).test(code));
  return `${code}\nimport { ${used} } from "subspace-learn";`;
}

test("every example compiles under --strict", () => {
  const folder = scratchFolder();
  const examples = examplesIn("js", "ts").map(({ name, code }) => [`${name.replace(":", "-")}.mts`, asModule(code)]);
  writeFiles(folder, {
    ...Object.fromEntries(examples),
    "prelude.d.mts": PRELUDE_TYPES,
    // It shows that the examples are compiled, and against real types.
    "wrong.mts": asModule('new LDA({ nComponents: "two" });'),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(at("."), join(folder, "node_modules/subspace-learn"));
  symlinkSync(at("node_modules/@types"), join(folder, "node_modules/@types"));
  const { stdout } = node([at("node_modules/typescript/bin/tsc"), "--pretty", "false"], { cwd: folder });
  expect(examples.length).toBeGreaterThan(30);
  expect(stdout.trim().split("\n")).toEqual([expect.stringMatching(/^wrong\.mts.*TS2322/)]);
});

// Every estimator in a process that does all that a server does at once. SUBSPACE_SOAK_ROUNDS makes it longer.
import { expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { declared } from "../support/examples.js";
import { need } from "../support/needs.js";
import { background } from "../support/processes.js";

const ROUNDS = Number(process.env.SUBSPACE_SOAK_ROUNDS ?? 1);
const SHAPES = [
  [40, 600],
  [300, 48],
  [320, 320],
];

test("threaded fits survive small stacks, child processes and aborts", { timeout: ROUNDS * 600_000 }, async () => {
  need("addon");
  const fits = declared.flatMap(({ name, Method, create }) =>
    SHAPES.map(([rows, cols]) => {
      const { options } = create(cols, "maxIter" in Method.declaration.options ? { maxIter: 2 } : {});
      return { name, options, rows, cols };
    }),
  );
  const soak = background(process.execPath, [at("test/backend/soak.js"), String(ROUNDS), JSON.stringify(fits)]);
  const { status, stdout, stderr } = await soak.ended;
  expect([status, stderr]).toEqual([0, ""]);
  const { fitted, failures, aborted, children } = JSON.parse(stdout);
  expect([fitted, failures]).toEqual([ROUNDS * fits.length, []]);
  expect(Math.min(aborted, children)).toBeGreaterThan(0);
});

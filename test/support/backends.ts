import { beforeAll, describe } from "vitest";
import { init } from "../../src/index.js";
import { has, need } from "./needs.js";

const BOTH = ["native", "wasm"] as const;

/** Those that this machine has. */
export const BACKENDS = has("addon") ? BOTH : (["wasm"] as const);

/** For a test that would do on either. */
export const FASTEST = BACKENDS[0];

/** Declares the same tests once for each backend. */
export function onBothBackends(title, body) {
  describe.each(BOTH)(`${title} on %s`, (backend) => {
    beforeAll(() => {
      if (backend === "native") need("addon");
      return init({ backend, threads: 1 });
    });
    body(backend);
  });
}

/** What `compute` gives natively and on WASM. */
export async function fromBothBackends(compute) {
  need("addon");
  const results = [];
  for (const backend of BACKENDS) {
    await init({ backend, threads: 1 });
    results.push(compute());
  }
  return results;
}

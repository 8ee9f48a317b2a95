import { beforeAll, describe } from "vitest";
import { init } from "../../src/index.js";

export const BACKENDS = ["native", "wasm"] as const;

/** Declares the same tests once for each backend. */
export function onBothBackends(title, body) {
  describe.each(BACKENDS)(`${title} on %s`, (backend) => {
    beforeAll(() => init({ backend, threads: 1 }));
    body(backend);
  });
}

/** What `compute` gives natively and on WASM. */
export async function fromBothBackends(compute) {
  const results = [];
  for (const backend of BACKENDS) {
    await init({ backend, threads: 1 });
    results.push(compute());
  }
  return results;
}

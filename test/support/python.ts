import { execFileSync } from "node:child_process";
import { python as interpreter } from "../../scripts/lib/system.js";
import { Matrix } from "../../src/index.js";
import { sharedPath } from "./shared-data.js";

const PRELUDE = `
import json, sys, warnings
import numpy as np
warnings.simplefilter("ignore")
sys.path.insert(0, sys.argv[1])
globals().update({k: np.array(v) if isinstance(v, list) else v for k, v in json.load(sys.stdin).items()})
`;

const cache = new Map();

/**
 * Expected values from outside: runs Python with the inputs as variables (lists become NumPy arrays), and returns its
 * `result`. It can import scikit-learn, and the NumPy prototypes where those are present.
 */
export function python(code, inputs = {}) {
  const indent = /^ */.exec(code.replace(/^\n+/, ""))[0];
  const body = code.replaceAll(new RegExp(`^${indent}`, "gm"), "");
  const program = `${PRELUDE}${body}\nprint(json.dumps(result, default=lambda array: array.tolist()))`;
  const input = JSON.stringify(inputs, (_, value) => {
    return value instanceof Matrix ? value.toArray() : ArrayBuffer.isView(value) ? Array.from(value) : value;
  });
  // The second backend asks the same question.
  if (!cache.has(program + input)) {
    const options = { input, maxBuffer: 1 << 30, env: { ...process.env, OPENBLAS_NUM_THREADS: "1" } };
    cache.set(program + input, execFileSync(interpreter, ["-B", "-c", program, sharedPath("reference")], options));
  }
  return JSON.parse(cache.get(program + input));
}

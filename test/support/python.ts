import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { at } from "../../scripts/lib/shell.js";
import { python as interpreter } from "../../scripts/lib/system.js";
import { Matrix } from "../../src/index.js";
import { need } from "./needs.js";
import { sharedPath } from "./shared-data.js";

/** One Python for the test file, since importing scikit-learn takes a second. Named pipes let tests wait on it in place. */
function startServer() {
  // Opening a pipe would wait for ever for a Python that is not there.
  execFileSync(interpreter, ["-S", "-c", ""]);
  const folder = mkdtempSync(join(tmpdir(), "subspace-python-"));
  const pipes = ["questions", "answers"].map((name) => join(folder, name));
  execFileSync("mkfifo", pipes);
  const args = ["-B", at("test/support/python_server.py"), ...pipes, sharedPath("reference")];
  spawn(interpreter, args, { stdio: "ignore", env: { ...process.env, OPENBLAS_NUM_THREADS: "1" } }).unref();
  const [questions, answers] = [openSync(pipes[0], "w"), openSync(pipes[1], "r")];
  rmSync(folder, { recursive: true });

  const chunk = Buffer.alloc(1 << 16);
  return (question) => {
    writeFileSync(questions, `${question}\n`);
    for (let text = ""; ; ) {
      const length = readSync(answers, chunk);
      if (length === 0) throw new Error("Python ended early. Are NumPy and scikit-learn installed?");
      text += chunk.toString("latin1", 0, length);
      if (chunk[length - 1] === 10) return text;
    }
  };
}

const cache = new Map();
let ask: ReturnType<typeof startServer> | undefined;

/**
 * Expected values from outside: runs Python with the inputs as variables (lists become NumPy arrays), and returns its
 * `result`. It can import scikit-learn, and the NumPy prototypes where those are present.
 */
export function python(code, inputs = {}) {
  need("python");
  const indent = /^ */.exec(code.replace(/^\n+/, ""))[0];
  const question = JSON.stringify({ code: code.replaceAll(new RegExp(`^${indent}`, "gm"), ""), inputs }, (_, value) => {
    return value instanceof Matrix ? value.toArray() : ArrayBuffer.isView(value) ? Array.from(value) : value;
  });
  ask ??= startServer();
  // The second backend asks the same question.
  if (!cache.has(question)) cache.set(question, ask(question));
  const { result, error } = JSON.parse(cache.get(question));
  if (error !== undefined) throw new Error(error);
  return result;
}

// The process that soak.test.ts watches. Each fit runs by `fitAsync` or in a worker with a small stack, on 2 or 3 threads.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { init, Matrix, methods } from "../../dist/bundled/index.js";

function prepare({ name, options, rows, cols }) {
  const y = Array.from({ length: rows }, (_, row) => row % 4);
  const value = (_, at) => 100 + 20 * Math.sin(at * at) + 30 * Math.cos((at % cols) * (1 + y[Math.floor(at / cols)]));
  const Method = methods.find(({ declaration }) => declaration.name === name);
  const context = Method.declaration.multiView ? { viewWidths: [cols / 2, cols / 2] } : {};
  return [new Method(options), new Matrix(rows, cols, Float64Array.from({ length: rows * cols }, value)), y, context];
}

const startWorker = () => new Worker(new URL(import.meta.url), { resourceLimits: { stackSizeMb: 1 } });

async function soak(rounds, fits) {
  const tally = { fitted: 0, failures: [], aborted: 0, children: 0 };
  let [state, isRunning, worker] = [2026, true, startWorker()];
  const draw = (bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
  const fitAsync = (fit, signal) => {
    const [model, X, y, context] = prepare(fit);
    return model.fitAsync(X, y, { ...context, signal });
  };
  const fitInWorker = async (fit) => {
    worker.postMessage(fit);
    const [failure] = await once(worker, "message");
    if (failure) throw new Error(failure);
  };
  const abandon = async (fit, delay, isInWorker) => {
    if (isInWorker) {
      worker.postMessage(fit);
      await sleep(delay);
      await worker.terminate();
      worker = startWorker();
    } else {
      await fitAsync(fit, AbortSignal.timeout(delay)).catch(
        ({ code, message }) => code === "ABORTED" || tally.failures.push(message),
      );
    }
    tally.aborted++;
  };

  const spawning = (async () => {
    for (; isRunning; tally.children++) await Promise.all([once(execFile("true"), "exit"), sleep(40)]);
  })();
  for (let round = 0; round < rounds; round++) {
    for (const fit of fits) {
      await init({ threads: 2 + draw(2) });
      if (draw(8) === 0) await abandon(fit, draw(30), draw(2) === 0);
      await (draw(2) === 0 ? fitAsync(fit) : fitInWorker(fit)).then(
        () => tally.fitted++,
        ({ message }) => tally.failures.push(`${fit.name} on ${fit.rows} × ${fit.cols}: ${message}`),
      );
    }
  }
  isRunning = false;
  await Promise.all([spawning, worker.terminate()]);
  console.log(JSON.stringify(tally));
}

if (isMainThread) await soak(Number(process.argv[2]), JSON.parse(process.argv[3]));
else {
  parentPort.on("message", (fit) => {
    const [model, ...data] = prepare(fit);
    try {
      model.fit(...data);
      parentPort.postMessage(null);
    } catch ({ message }) {
      parentPort.postMessage(message);
    }
  });
}

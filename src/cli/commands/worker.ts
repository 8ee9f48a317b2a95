import type { Command } from "commander";
import { count } from "../../core/errors.js";
import { addCommonFlags, usageError, wholeNumber } from "../flags.js";
import { note } from "../output.js";
import { addPoolFlags, localPool, type PoolFlags, queueOf } from "../pool.js";

const SIGNALS = ["SIGTERM", "SIGINT"] as const;
const LONGEST_GRACE = 1e6;
const EXIT_MILLISECONDS = 1000;

const nextSignal = () =>
  new Promise<void>((resolve) => {
    const heard = () => {
      for (const signal of SIGNALS) process.off(signal, heard);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, heard);
  });

/** Node cannot exit, even by `process.exit`, while a thread is in native code. A signal that nothing handles ends it. */
function exitBySignal(): void {
  note("A thread has not stopped, so the process ends by SIGTERM. No job is lost.");
  process.removeAllListeners("SIGTERM").kill(process.pid, "SIGTERM");
}

async function work(flags: PoolFlags & { grace: number }): Promise<void> {
  if (flags.grace > LONGEST_GRACE) throw usageError(`--grace can be at most ${LONGEST_GRACE}.`);
  const [{ url, options }, pool] = [queueOf(flags), localPool(flags)];
  const { startWorker } = await import("../../batch/queue/worker.js");
  const worker = await startWorker(url, { ...options, pool });
  const stopped = nextSignal();
  note(`Listening, for ${count(worker.workers, "job")} at a time.`);
  await stopped;
  void nextSignal().then(() => worker.close({ graceSeconds: 0 }));
  note(`Stopping. A job that is not done in ${count(flags.grace, "second")} goes back to the queue.`);
  await worker.close({ graceSeconds: flags.grace });
  const timer = setTimeout(exitBySignal, EXIT_MILLISECONDS);
  await pool.close();
  clearTimeout(timer);
}

export function addWorker(program: Command): void {
  const command = program.command("worker").description("do the jobs of a queue until stopped").action(work);
  addPoolFlags(addCommonFlags(command));
  command.option("--grace <seconds>", "the time to finish a job after SIGTERM or Ctrl-C", wholeNumber, 5);
}

import { dirname, resolve } from "node:path";
import { fitMany } from "../../batch/fit-many.js";
import { asSubspaceError, type FitJob } from "../../batch/job-flow.js";
import { count } from "../../core/errors.js";
import type { Pipeline } from "../../core/pipeline.js";
import type { Pool } from "../../core/tasks.js";
import { groupBy } from "../../evaluation/trial.js";
import { makeFolder, removeDrafts, writeAtomically } from "../../io/files.js";
import { saveWithNotes } from "../../io/model/save.js";
import { readText } from "../../io/read-dataset.js";
import { note, print } from "../output.js";
import { type PoolFlags, withPool } from "../pool.js";
import { refuseConflicts } from "./conflicts.js";
import { Fingerprints, isDone } from "./fingerprint.js";
import { type Job, type Line, parseJobs } from "./jobs-file.js";
import { type Prepared, prepareJob, readFor, readingKey } from "./prepare.js";

type JobTag = Omit<Prepared, "fit"> & { readonly job: Job };

/** Prints each job's line, and counts them. */
class Results {
  readonly tally = { fitted: 0, skipped: 0, failed: 0 };

  add({ line, id, output }: Line, status: keyof Results["tally"], details: object = {}): void {
    this.tally[status]++;
    print(JSON.stringify({ line, id, status, output, warnings: [], ...details }));
  }

  fail(line: Line, error: unknown): void {
    const { code, message } = asSubspaceError(error);
    this.add(line, "failed", { error: { code, message } });
  }
}

/** The jobs that are left to do. Those on the same data come together, so that it is read once. */
async function* workLeft(jobs: readonly Job[], force: boolean, results: Results): AsyncGenerator<FitJob<JobTag>> {
  const fingerprints = new Fingerprints();
  for (const group of groupBy(jobs, readingKey)) {
    let reading: ReturnType<typeof readFor> | undefined;
    for (const job of group) {
      try {
        const fingerprint = await fingerprints.of(job);
        if (!force && (await isDone(job.output, fingerprint))) {
          results.add(job, "skipped");
          continue;
        }
        reading ??= readFor(job);
        const { fit, modelNotes, ...rest } = prepareJob(job, await reading);
        await makeFolder(dirname(job.output));
        yield { ...fit, id: { job, ...rest, modelNotes: { ...modelNotes, job: fingerprint } } };
      } catch (error) {
        results.fail(job, error);
      }
    }
  }
}

async function fitAll(work: AsyncIterable<FitJob<JobTag>>, pool: Pool, results: Results): Promise<void> {
  for await (const { id, model, error } of fitMany<JobTag, Pipeline>(work, { pool })) {
    const { job, modelNotes, facts, separate } = id;
    try {
      if (error !== undefined) throw error;
      await writeAtomically(job.output, saveWithNotes(model, modelNotes));
      const { warnings, remarks } = separate(model.warnings);
      results.add(job, "fitted", {
        ...facts,
        notes: [...facts.notes, ...remarks],
        warnings: [...facts.warnings, ...warnings],
      });
    } catch (error) {
      results.fail(job, error);
    }
  }
}

export async function runBatch(path: string, flags: PoolFlags & { force?: boolean }): Promise<void> {
  const [text, jobsFile] = [await readText(path), resolve(path)];
  // The paths in the file start from its folder.
  process.chdir(dirname(jobsFile));
  const entries = refuseConflicts(parseJobs(text), jobsFile);
  const results = new Results();
  await withPool(flags, async (pool) => {
    const jobs = entries.filter((entry) => entry.error === undefined);
    for (const entry of entries) if (entry.error) results.fail(entry, entry.error);
    await removeDrafts(entries.flatMap(({ output }) => output ?? []));
    await fitAll(workLeft(jobs, flags.force === true, results), pool, results);
  });
  const { fitted, skipped, failed } = results.tally;
  note(`${count(entries.length, "job")}: ${fitted} fitted, ${skipped} already done, ${failed} failed.`);
  if (failed > 0) process.exitCode = 1;
}

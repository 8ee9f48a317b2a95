import type { Command } from "commander";
import { adjustedRandIndex, clusteringAccuracy, normalizedMutualInfo } from "../../evaluation/cluster-scores.js";
import { filesRead, prepare } from "../context.js";
import { addDataFlags } from "../data.js";
import { addCommonFlags, type CommonFlags, usageError, wholeNumber } from "../flags.js";
import { note, percent, printOrWrite, refuseToOverwrite, toLabelLines, warn } from "../output.js";
import { addMethodFlags, methodWithRole, readRecipe } from "../recipe.js";
import { readForMethods, type TrainingFlags, train } from "../train.js";

async function cluster(
  path: string | undefined,
  flags: CommonFlags & TrainingFlags & { clusters?: number; output?: string },
): Promise<void> {
  methodWithRole(flags.method, "clusterer");
  refuseToOverwrite(flags.output, filesRead(path, flags));
  const { dataset } = await readForMethods(path, flags, [flags.method]);
  const { y, files } = dataset;
  refuseToOverwrite(flags.output, files ?? []);
  const stated = flags.clusters !== undefined || flags.set?.some((setting) => setting.startsWith("nClusters="));
  if (!stated && y.length === 0) throw usageError("Say how many clusters to find with --clusters.");
  const nClusters = flags.clusters ?? new Set(y).size;
  if (!stated) note(`Looking for ${nClusters} clusters, one for each label (--clusters).`);

  const { method, front } = readRecipe(flags, dataset, { nClusters });
  const data = await prepare(dataset, flags, { isSplit: false });
  const { labels } = (await train(front, data, { classifier: false })).model;
  const { warnings } = data.audit;
  warn(warnings);
  const scores =
    y.length === 0
      ? undefined
      : {
          accuracy: clusteringAccuracy(y, labels),
          nmi: normalizedMutualInfo(y, labels),
          ari: adjustedRandIndex(y, labels),
        };
  await printOrWrite(
    flags.json ? JSON.stringify({ method: method.name, labels, files, scores, warnings }) : toLabelLines(labels, files),
    flags.output,
  );
  if (scores === undefined) return;
  note(
    `Against the labels: accuracy ${percent(scores.accuracy)}, NMI ${scores.nmi.toFixed(3)}, ARI ${scores.ari.toFixed(3)}.`,
  );
}

export function addCluster(program: Command): void {
  const command = program
    .command("cluster [data]")
    .description("print a cluster for each row, and score them if the file has labels")
    .option("-k, --clusters <k>", "how many to find (default: one for each label)", wholeNumber)
    .option("-o, --output <file>", "write the result here")
    .action(cluster);
  for (const add of [addMethodFlags, addDataFlags, addCommonFlags]) add(command);
}

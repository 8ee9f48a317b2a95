// `subspace select` with a method: its ranking of the features.
import type { Selector } from "../../core/contract.js";
import { encodedFeatures, encodedWidth } from "../../workflow/cleaning.js";
import { filesRead, prepare } from "../context.js";
import { type CommonFlags, usageError } from "../flags.js";
import { printOrWrite, refuseToOverwrite, toCsv, warn } from "../output.js";
import { methodWithRole, readRecipe } from "../recipe.js";
import { readForMethods, type TrainingFlags, train } from "../train.js";

export async function rankFeatures(
  path: string | undefined,
  flags: CommonFlags & TrainingFlags & { top?: number; output?: string },
): Promise<void> {
  const { top } = flags;
  const { options } = methodWithRole(flags.method, "selector").declaration;
  refuseToOverwrite(flags.output, filesRead(path, flags));
  const { dataset } = await readForMethods(path, flags, [flags.method]);
  refuseToOverwrite(flags.output, dataset.files ?? []);
  const width = encodedWidth(dataset);
  if (top === 0 || (top ?? 0) > width) throw usageError(`--top must be from 1 to ${width}, the number of features.`);

  const sizeOption = ["nFeatures", "count"].find((name) => name in options);
  const { method, front } = readRecipe(flags, dataset, sizeOption ? { [sizeOption]: top } : {});
  const data = await prepare(dataset, flags, { isSplit: false });
  const seen = encodedFeatures(dataset, (await train(front, data, { classifier: false })).model.steps);
  const { warnings } = data.audit;
  warn(warnings);
  const { featureScores, selectedFeatures } = method as Selector;
  const features = selectedFeatures.slice(0, top).map((at) => ({ ...seen[at], score: featureScores[at] }));
  const table = [["rank", "feature", "score"], ...features.map(({ name, score }, i) => [i + 1, name, score])];
  await printOrWrite(
    flags.json ? JSON.stringify({ method: method.name, features, warnings }) : toCsv(table),
    flags.output,
  );
}

// VIPeR: one image of each person from each of two cameras, described once for all splits.
import { join } from "node:path";
import { cmc, LOMO, linalg, type Matrix, type Metric, type Rows, type Split, XQDA } from "subspace-learn";
import { readDataset, readSplits } from "subspace-learn/node";
import type { Lab } from "../../lab.js";

const PEOPLE = 632;
export const IMAGE_SHAPE = [128, 48] as const;

/** Rows that stand for the given images. Some depend on the training images too, as a kernel's values do. */
export type Describe = (images: readonly number[], training: readonly number[]) => Rows;

function once<T>(make: (lab: Lab) => Promise<T>): (lab: Lab) => Promise<T> {
  let made: Promise<T> | undefined;
  return (lab) => (made ??= make(lab));
}

/** The first camera's images, and then the second's, of the same people in the same order. */
export async function readImages(lab: Lab): Promise<Matrix> {
  return (await readDataset(["cam_a", "cam_b"].map((camera) => join(lab.folder, "VIPeR", camera)))).X;
}

/** The ten halvings of the people that SCSP's authors published and used. */
export async function readHalves(lab: Lab): Promise<Split[]> {
  return (await readSplits(join(lab.folder, "partition_viper.mat"), PEOPLE, "identities")).slice(0, 10);
}

/** The same rows in a basis of their span. That keeps every inner product, so it changes no result but the time. */
export function inOwnSpan(X: Parameters<typeof linalg.gram>[0]): Matrix {
  const { values, vectors } = linalg.eigen(linalg.gram(X));
  const lengths = values.map((value) => Math.sqrt(Math.max(value, 0)));
  for (let i = 0; i < vectors.data.length; i++) vectors.data[i] *= lengths[i % vectors.cols];
  return vectors;
}

export const lomo = once(async (lab) => new LOMO({ imageShape: IMAGE_SHAPE }).fitTransform(await readImages(lab)));
const compactLomo = once(async (lab) => inOwnSpan(await lomo(lab)));

/** Fits on the training people, and gives the distances from the others' first images to their second. */
export function match(metric: Metric, describe: Describe, { train, test }: Split): Matrix {
  const inSecondCamera = (people: readonly number[]) => people.map((person) => PEOPLE + person);
  const training = [...train, ...inSecondCamera(train)];
  metric.fit(describe(training, training), [...train, ...train], {
    domains: training.map((image) => Math.floor(image / PEOPLE)),
  });
  return metric.distances(describe(test, training), describe(inSecondCamera(test), training));
}

export const rank1 = (metric: Metric, describe: Describe, split: Split): number =>
  100 * cmc(match(metric, describe, split), split.test, split.test)[0];

export async function rank1OnLomo(lab: Lab, metric: Metric): Promise<number[]> {
  const X = await compactLomo(lab);
  return (await readHalves(lab)).map((split) => rank1(metric, (images) => X.selectRows(images), split));
}

/** With its authors' ridge. All three papers on re-identification compare with it. */
export const xqdaOnLomo = once((lab) => rank1OnLomo(lab, new XQDA({ ridgePenalty: 1e-3 })));

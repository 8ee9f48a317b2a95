// The re-identification pipeline on VIPeR against the prototypes: describing images, and fitting on 316 people.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pick } from "../../src/evaluation/labelled-data.js";
import { LOMO, type Matrix, StripeDescriptor, type Transformer } from "../../src/index.js";
import { readDataset } from "../../src/node.js";
import { type Timing, timeCase } from "./methods.js";
import { secondsOf, takeTurns } from "./python.js";
import type { Session } from "./session.js";
import type { BenchSet } from "./sets.js";

const IMAGES_DESCRIBED = 64;
const METRICS = { XQDA: "kxqda", KernelXQDA: "kxqda", KISSME: "k_kissme", KernelKISSME: "k_kissme" };

/** Views stay apart, as they do in a pipeline and in the prototype. */
function describe(descriptor: Transformer, X: Matrix): unknown {
  const views = descriptor.transformLazily?.(X);
  return views?.viewWidths.map((_, index) => views.view(index)) ?? descriptor.transform(X);
}

/** The images, if VIPeR has been unpacked in the folder of data sets. */
export async function readViper(data = "") {
  const cameras = ["cam_a", "cam_b"].map((camera) => join(data, "VIPeR", camera));
  if (!cameras.every(existsSync)) return undefined;
  const { X, y: people, imageShape = [128, 48] } = await readDataset(cameras);
  const names = [...new Set(people)];
  return { X, y: people.map((person) => names.indexOf(person)), imageShape };
}

/** LOMO features. Half the people train, and the others' second images are matched to their first. */
export function matchingSet({ X, y, imageShape }: NonNullable<Awaited<ReturnType<typeof readViper>>>): BenchSet {
  const features = new LOMO({ imageShape }).fitTransform(X);
  const [train, test] = [0, 1].map((half) => {
    const rows = [...y.keys()].filter((row) => y[row] % 2 === half);
    return { X: features.selectRows(rows), y: pick(y, rows) };
  });
  return { train, test, classes: new Set(train.y).size, isMatching: true };
}

export async function* timeViper({ python, clock, data, isWanted }: Session): AsyncGenerator<Timing> {
  const images = isWanted("", "VIPeR") ? await readViper(data) : undefined;
  if (images === undefined) return;
  const { X, y, imageShape } = images;

  const sample = { X: X.selectRows([...Array(IMAGES_DESCRIBED).keys()]), y: y.slice(0, IMAGES_DESCRIBED) };
  await python.load(sample, sample);
  for (const [descriptor, peer] of [
    [new LOMO({ imageShape }), "lomo"],
    [new StripeDescriptor({ imageShape }), "scsp"],
  ] as const) {
    const { name: method } = descriptor;
    if (!isWanted(method, "VIPeR")) continue;
    const [ours, theirs] = await takeTurns([
      () => secondsOf(() => describe(descriptor.fit(sample.X), sample.X), clock),
      () => python.ask<number>({ action: "describe", peer, method, shape: imageShape }),
    ]);
    yield { method, set: "VIPeR", ours, theirs };
  }

  const wanted = Object.entries(METRICS).filter(([method]) => isWanted(method, "VIPeR"));
  if (wanted.length === 0) return;
  const set = matchingSet(images);
  await python.load(set.train, set.test);
  for (const [method, peer] of wanted) yield timeCase(python, { method, peer, sets: [] }, "VIPeR", set, clock);
}

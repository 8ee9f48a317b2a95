// From --descriptor and --method to something that is fitted on some images and measures distances between others.
import { type Estimator, isMetric, isTransformer, type Transformer } from "../../core/contract.js";
import { distances } from "../../core/linalg.js";
import type { Matrix } from "../../core/matrix.js";
import { Pipeline } from "../../core/pipeline.js";
import type { Progress } from "../../core/progress.js";
import type { Rows } from "../../core/views.js";
import { contextOfRows, pick } from "../../evaluation/labelled-data.js";
import type { Dataset } from "../../io/data/dataset.js";
import { findMethod } from "../../methods/registry.js";
import { usageError } from "../flags.js";
import { methodWithRole, type RecipeFlags, readRecipe, splitByPrefix } from "../recipe.js";

const DESCRIPTOR_PREFIX = "descriptor.";

export interface MatcherFlags extends RecipeFlags {
  descriptor?: string;
}

const usualDescriptor = (method: string) => (method === "SCSP" ? "StripeDescriptor" : "LOMO");

/** The descriptor's name, if there is to be one. It checks what can be checked before any image is read. */
export function chooseDescriptor(flags: MatcherFlags): string | undefined {
  const { name: method, roles, multiView } = findMethod(flags.method).declaration;
  if (!roles.includes("transformer")) methodWithRole(method, "metric");
  const { descriptor = usualDescriptor(method) } = flags;
  if (descriptor.toLowerCase() === "none") {
    const [stray] = splitByPrefix(flags.set, DESCRIPTOR_PREFIX).own;
    if (stray !== undefined) throw usageError(`--set ${DESCRIPTOR_PREFIX}${stray} needs a descriptor.`);
    return undefined;
  }
  const Descriptor = findMethod(descriptor);
  const { name, options, supervised } = Descriptor.declaration;
  if (!("imageShape" in options) || supervised || !Descriptor.declaration.roles.includes("transformer")) {
    throw usageError(`${name} is not an image descriptor, such as ${usualDescriptor(method)}.`);
  }
  if (!("transformLazily" in Descriptor.prototype)) return name;
  const tooLarge = `The blocks of ${name} are too large to join`;
  if (flags.scale !== "none") throw usageError(`${tooLarge} for scaling. Leave out --scale.`);
  if (multiView || name === usualDescriptor(method)) return name;
  throw usageError(`${tooLarge} for ${method}. Use --method SCSP, or --descriptor LOMO.`);
}

/** A metric's own distances, or else the squared Euclidean ones between the outputs. */
export function distancesOf(model: Pipeline, probes: Rows, gallery: Rows): Matrix {
  if (isMetric(model)) return model.distances(probes, gallery);
  const transformer: Transformer = model;
  return distances(transformer.transform(probes), transformer.transform(gallery), { squared: true });
}

/** A pipeline that was fitted on some of the images. */
export interface FittedMatcher {
  /** From pixels on. */
  readonly pipeline: Pipeline;
  /** The steps that follow the descriptor. */
  readonly learner: Pipeline;
  /** The descriptors of the given images. */
  describe(rows: readonly number[]): Rows;
}

export class Matcher {
  readonly method: string;
  readonly #dataset: Dataset;
  readonly #descriptor: Transformer | undefined;
  readonly #learner: Pipeline;
  /** The pixels, or their descriptors if those can be held. */
  readonly #inputs: Matrix;

  constructor(dataset: Dataset, descriptor: string | undefined, flags: MatcherFlags) {
    const { own, others } = splitByPrefix(flags.set, DESCRIPTOR_PREFIX);
    const { method, front } = readRecipe({ ...flags, set: others }, descriptor ? {} : dataset);
    this.method = method.name;
    this.#dataset = dataset;
    this.#learner = new Pipeline(front);
    this.#inputs = dataset.X;
    if (descriptor === undefined) return;

    const step = readRecipe({ ...flags, method: descriptor, set: own }, dataset).method;
    this.#descriptor = isTransformer(step) ? step : undefined;
    // A descriptor learns nothing, so one pass serves every split.
    if (this.#descriptor && !this.#descriptor.transformLazily) this.#inputs = this.#descriptor.fitTransform(dataset.X);
  }

  get stepNames(): string[] {
    return [this.#descriptor, ...this.#learner.steps].flatMap((step) => step?.name ?? []);
  }

  /** Fits a fresh copy on the given images, or on all. The matcher keeps no hold on it. */
  fit(rows: readonly number[] | undefined, onProgress: (progress: Progress) => void): FittedMatcher {
    const inputs = this.#inputs;
    const { y, domains } = this.#dataset;
    const lazy = this.#descriptor?.transformLazily && this.#descriptor.clone();
    const learner = this.#learner.clone();
    const behind = (descriptor: Estimator | undefined) => new Pipeline(descriptor ? [descriptor, learner] : [learner]);
    const context = { domains, onProgress };
    if (rows === undefined) behind(lazy).fit(inputs, y, context);
    else behind(lazy).fit(inputs.selectRows(rows), pick(y, rows), contextOfRows(context, rows));
    return {
      pipeline: behind(lazy ?? this.#descriptor),
      learner,
      describe(wanted) {
        const selected = inputs.selectRows(wanted);
        return lazy?.transformLazily?.(selected) ?? selected;
      },
    };
  }
}

// Two methods on one pair of graphs. They differ in how they deal with a singular within-class scatter.
import type { Declaration } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { nullable, number, type OptionValues } from "../../core/options.js";
import type { Training } from "../../core/training.js";
import { nComponents, pcaEnergy } from "../shared/common-options.js";
import { classGraphFootprint, type LinearMap, LinearProjection, linearMap } from "../shared/linear-projection.js";

const graphOptions = {
  nComponents: nComponents("one fewer than the classes"),
  heatWidth: nullable(
    number({ above: 0, doc: "An edge weighs exp(−distance² / heatWidth). This overrides `widthScale`." }),
  ),
  widthScale: number({
    default: 1,
    above: 0,
    grid: [0.25, 1, 4, 16],
    doc: "The width, as a multiple of the total variance.",
  }),
};

const orthogonal = {
  name: "OCDLPP",
  summary: "Orthogonal complete discriminant locality preserving projections, in closed form.",
  roles: ["transformer"],
  supervised: true,
  options: {
    ...graphOptions,
    pcaEnergy: nullable(pcaEnergy(undefined, "The paper's OCDLPP1 is 0.98.")),
    regularization: number({
      default: 0,
      min: 0,
      grid: [0, 0.01, 0.1, 1],
      doc: "A ridge, relative to the mean eigenvalue. Try 0.1 unless there are far fewer rows than features.",
    }),
  },
  state: linearMap,
  citation:
    "G.-F. Lu, Z. Lin, Z. Jin, Orthogonal Complete Discriminant Locality Preserving Projections for Face Recognition, 2011.",
} satisfies Declaration;

const plain = {
  ...orthogonal,
  name: "DLPP",
  summary: "Discriminant locality preserving projections: LDA with heat-kernel weights, after PCA.",
  options: { ...graphOptions, pcaEnergy: pcaEnergy(0.98, "At most n − c are kept.") },
  citation:
    "W. Yu, X. Teng, C. Liu, Face Recognition Using Discriminant Locality Preserving Projections, " +
    "Image and Vision Computing, 2006.",
} satisfies Declaration;

const discriminantLpp = operation<
  { X: Matrix; labels: Uint32Array; orthogonal: boolean } & OptionValues<typeof orthogonal.options>,
  LinearMap
>("dlpp");

/**
 * A strong projection with nothing to tune when features outnumber rows. Its axes are orthonormal.
 *
 * @example new Pipeline([new OCDLPP(), new KNeighborsClassifier({ nNeighbors: 1, metric: "cosine" })]).fit(X, y)
 */
export class OCDLPP extends LinearProjection<typeof orthogonal> {
  static readonly declaration = orthogonal;

  protected override footprint(training: Training): Footprint {
    return classGraphFootprint(training, 2);
  }

  protected learn(training: Training): LinearMap {
    const { X, labels } = training;
    return training.keepWarning(discriminantLpp({ X, labels, orthogonal: true, ...this.options }));
  }
}

/**
 * OCDLPP's baseline. Its axes have unit length, but are not orthogonal.
 *
 * @example new DLPP().fitTransform(X, y)
 */
export class DLPP extends LinearProjection<typeof plain> {
  static readonly declaration = plain;

  protected override footprint(training: Training): Footprint {
    return classGraphFootprint(training, 2);
  }

  protected learn(training: Training): LinearMap {
    const { X, labels } = training;
    return training.keepWarning(discriminantLpp({ X, labels, orthogonal: false, regularization: 0, ...this.options }));
  }
}

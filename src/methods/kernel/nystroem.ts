import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { Random } from "../../core/random.js";
import type { Training } from "../../core/training.js";
import { nComponents, seed } from "../shared/common-options.js";
import { type KernelMap, KernelTransformer, kernelMap, withReferences } from "../shared/kernel-map.js";
import { type Kernel, kernel } from "../shared/kernel-option.js";

const USUAL_LANDMARKS = 300;

const declaration = {
  name: "Nystroem",
  summary: "Features whose inner products approximate a kernel, so that a linear method can use it on many rows.",
  roles: ["transformer"],
  supervised: false,
  options: { nComponents: nComponents(`${USUAL_LANDMARKS}, or the number of rows if that is less`), kernel, seed },
  state: kernelMap,
  citation: "C. Williams, M. Seeger, Using the Nyström Method to Speed Up Kernel Machines, NIPS, 2000.",
} satisfies Declaration;

const nystroem = operation<{ landmarks: Matrix; kernel: Kernel }, KernelMap>("nystroem");

/**
 * Kernel values against a random sample of the rows, the landmarks, whitened. A default width comes from the landmarks.
 *
 * @example new Pipeline([new Nystroem({ nComponents: 500 }), new LDA()]).fit(X, y)
 */
export class Nystroem extends KernelTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (!this.takesKernelMatrix) return;
    throw new SubspaceError(
      "INVALID_OPTION",
      "Nystroem is there to avoid the kernel matrix, so it takes no precomputed one.",
    );
  }

  protected override footprint({ X }: Training) {
    const landmarks = Math.min(this.#landmarks, X.rows);
    return { doubles: landmarks * (5 * landmarks + 3 * X.cols + X.rows), remedy: "Lower nComponents" };
  }

  protected learn({ X }: Training): KernelMap {
    this.checkAtMost("nComponents", X.rows, "the number of rows");
    const chosen = new Random(this.options.seed).shuffled([...Array(X.rows).keys()]).slice(0, this.#landmarks);
    const landmarks = X.selectRows(chosen);
    return withReferences(nystroem({ landmarks, kernel: this.kernel }), landmarks, this.kernel);
  }

  get #landmarks(): number {
    return this.options.nComponents ?? USUAL_LANDMARKS;
  }
}

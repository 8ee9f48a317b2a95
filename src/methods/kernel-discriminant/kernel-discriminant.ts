// What KernelDA, KernelNDA and KernelSDA share. They differ only in their between-class scatter.
import type { Declaration } from "../../core/contract.js";
import type { Footprint, Path } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { choice, number, type Option, type OptionValues } from "../../core/options.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { nearest } from "../../core/rows.js";
import { matrix, type StateValues } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { nearestClassScores } from "../shared/class-scores.js";
import { decades } from "../shared/common-options.js";
import { applyKernelMap, exactKernelFootprint, kernelMap, withReferences } from "../shared/kernel-map.js";
import { type Kernel, type KernelOption, kernel, resolveKernel } from "../shared/kernel-option.js";
import { chosenRidge, ridgeInUse, withAutoRidge } from "../shared/ridge.js";
import { runSearch, type SearchResult, widthOptions } from "./kernel-search.js";

const SEARCHED = "homoscedastic";

const searchedKernel: Option<KernelOption | typeof SEARCHED> = {
  ...kernel,
  default: SEARCHED,
  choices: [SEARCHED, ...(kernel.choices ?? [])],
  grid: [SEARCHED, ...(kernel.grid ?? [])],
  expects: `"${SEARCHED}", ${kernel.expects}`,
  doc: `The kernel function. "${SEARCHED}" is an RBF kernel whose width maximises the criterion Q.`,
  read: (value, place) => (value === SEARCHED ? value : kernel.read(value, place)),
};

export const discriminantOptions = {
  kernel: searchedKernel,
  scatter: choice(["within", "total"], {
    grid: ["within", "total"],
    doc: "What the outputs whiten: the average covariance of the classes, or that of all rows.",
  }),
  regularization: withAutoRidge(
    number({
      default: 0.1,
      above: 0,
      grid: decades(-3, 1),
      doc: "The ridge on that covariance, relative to the total variance in feature space over the number of rows.",
    }),
  ),
  ...widthOptions,
};

export const discriminantDeclaration = {
  roles: ["transformer", "classifier"],
  supervised: true,
  pathOption: "regularization",
  state: { ...kernelMap, ...chosenRidge, centroids: matrix("classes", "outputs") },
  citation:
    "D. You, O. C. Hamsici, A. M. Martinez, Kernel Optimization in Discriminant Analysis, " +
    "IEEE Transactions on Pattern Analysis and Machine Intelligence, 2011.",
} as const;

type State = StateValues<typeof discriminantDeclaration.state>;

interface DiscriminantDeclaration extends Declaration {
  readonly options: typeof discriminantOptions & { readonly nComponents: Option<number | null> };
  readonly state: typeof discriminantDeclaration.state;
}

/** `predict` takes the nearest class mean among the outputs. `history` holds the best Q after each step of the search. */
export abstract class KernelDiscriminant<D extends DiscriminantDeclaration> extends BaseTransformingClassifier<D> {
  protected override footprint(training: Training): Footprint {
    return exactKernelFootprint(training, 4);
  }

  protected discriminate(training: Training): State & SearchResult {
    const result = runSearch<State & SearchResult>("KernelDiscriminant", training, this.#settings);
    this.checkAtMost("nComponents", result.components.rows, "the rank of the between-class scatter");
    return withReferences(result, training.X, this.#kernel);
  }

  protected override predictAlong(training: Training, path: Path): Matrix {
    const settings = { ...this.#settings, ...path };
    return runSearch<SearchResult & { predictions: Matrix }>("KernelDiscriminantPath", training, settings).predictions;
  }

  /** The options as the C++ takes them: null leaves one to the data. */
  get #settings() {
    const { kernel, regularization, ...rest } = this.options as OptionValues<DiscriminantDeclaration["options"]>;
    return {
      ...rest,
      kernel: kernel === SEARCHED ? null : resolveKernel(kernel),
      regularization: regularization === "auto" ? null : regularization,
    };
  }

  get #kernel(): Kernel {
    const kernel: KernelOption | typeof SEARCHED = this.options.kernel;
    return resolveKernel(kernel === SEARCHED ? "rbf" : kernel);
  }

  protected apply(X: Matrix): Matrix {
    return applyKernelMap(X, this.#kernel, this.fitted.state as State);
  }

  protected classify(X: Matrix): Uint32Array {
    return nearest((this.fitted.state as State).centroids, this.apply(X));
  }

  /** For each class, from −1 to 1: how much nearer its mean is than that of any other class. */
  decisionFunction(X: Rows): Matrix {
    const { centroids } = this.fitted.state as State;
    return nearestClassScores(
      { references: centroids, rowClasses: Uint32Array.from(this.classes.keys()) },
      this.transform(X),
    );
  }

  /** The value in use, also if the option is "auto". */
  get regularization(): number {
    return ridgeInUse(this.options.regularization, this.fitted.state);
  }

  /** The width that the search chose, in exp(−‖x − z‖² / sigma), or null if the kernel was given. */
  get sigma(): number | null {
    const { gamma } = this.fitted.state as State;
    return this.options.kernel === SEARCHED ? 1 / gamma : null;
  }
}

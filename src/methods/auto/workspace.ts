// One split's rows in the forms that candidates take: the columns themselves, or coordinates in the rows' span.
import { type BaseEstimator, captureStep } from "../../core/estimator.js";
import type { FittedStep } from "../../core/fitted.js";
import type { Label } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import { specOf } from "../../core/spec.js";
import type { Tensors } from "../../core/state.js";
import type { LabelledData } from "../../evaluation/labelled-data.js";
import type { Split } from "../../evaluation/splits.js";
import { checkImages, guessImageShape, type ImageShape } from "../image/image-shape.js";
import { type Cleaning, cleaningSteps } from "../preprocessing/cleaning.js";
import { type Representation, stepsFor } from "./representations.js";
import { type Products, productsOf, type RowSource, suitableRepresentations } from "./represented-rows.js";
import { coordinatesIn, SpanCoordinates, spanOf } from "./span-coordinates.js";

/** The rows as some candidates get them. */
export interface Input {
  readonly data: LabelledData;
  /** Undefined for the blend, which has many. */
  readonly representation?: Representation;
  /** The steps that were applied already, once for all splits. */
  readonly applied: readonly BaseEstimator[];
  /** The same, fitted. */
  fitted(): FittedStep[];
  /** Those that are fitted inside each split. */
  readonly scaling: readonly BaseEstimator[];
}

export interface WorkspaceOptions extends Cleaning {
  readonly imageShape: ImageShape | "auto" | null;
}

/** Nothing here depends on the labels, so one workspace serves every permutation of them. */
export class Workspace {
  readonly source: RowSource;
  readonly #data: LabelledData;
  readonly #split: Split;
  readonly #options: WorkspaceOptions;
  readonly #cleaning: BaseEstimator[];
  readonly #products = new Map<Representation, Products>();
  readonly #spans = new Map<Representation, Input>();
  #suitable: Representation[] | undefined;
  #rows: Matrix | undefined;

  constructor(data: LabelledData, split: Split, options: WorkspaceOptions) {
    [this.#data, this.#split, this.#options] = [data, split, options];
    const imageShape = options.imageShape === "auto" ? guessImageShape(data.X, split.train) : options.imageShape;
    if (imageShape !== null) checkImages(data.X, imageShape);
    const cleaning = cleaningSteps(options);
    const X = cleaning.reduce((rows, step) => step.fit(rows.selectRows(split.train)).transform(rows), data.X);
    this.#cleaning = cleaning;
    this.source = {
      X,
      rows: Uint32Array.from(split.train),
      queries: X.selectRows(split.test),
      imageShape: X.cols === data.X.cols ? imageShape : null,
    };
  }

  get suitable(): Representation[] {
    this.#suitable ??= suitableRepresentations(this.source);
    return this.#suitable;
  }

  *products(names: readonly Representation[]): Generator<[Representation, Products]> {
    const known = names.filter((name) => this.#products.has(name));
    const missing = names.filter((name) => !known.includes(name));
    for (const name of known) yield [name, this.#products.get(name) as Products];
    for (const [name, products] of productsOf(this.source, missing)) {
      this.#products.set(name, products);
      yield [name, products];
    }
  }

  /** The one copy of the training rows, which every member that needs them shares. */
  get rows(): Matrix {
    this.#rows ??= this.source.X.selectRows(this.source.rows);
    return this.#rows;
  }

  get cleaning(): readonly BaseEstimator[] {
    return this.#cleaning;
  }

  /** The cleaning, and then a step whose state was learnt here. */
  withCleaning(step: BaseEstimator, state: Tensors, classes: readonly Label[] = []): FittedStep[] {
    const features = this.source.X.cols;
    const facts = { features, viewWidths: [features], classes, history: [], converged: true, warnings: [] };
    return [...this.#cleaning.map(captureStep), { ...specOf(step), fitted: { ...facts, state } }];
  }

  columns(name: Representation, y: readonly Label[]): Input {
    const scaling = [...cleaningSteps(this.#options), ...stepsFor(name, this.source.imageShape)];
    return { data: { ...this.#data, y }, representation: name, applied: [], fitted: () => [], scaling };
  }

  span(name: Representation, y: readonly Label[]): Input {
    const input = this.#spans.get(name) ?? this.#makeSpan(name);
    this.#spans.set(name, input);
    return { ...input, data: { ...input.data, y } };
  }

  #makeSpan(name: Representation): Input {
    const [[, products]] = this.products([name]);
    const span = spanOf(products);
    const X = new Matrix(this.#data.X.rows, span.basis.rows + 1);
    const place = (rows: readonly number[], coordinates: Matrix) => {
      for (const [k, row] of rows.entries()) X.row(row).set(coordinates.row(k));
    };
    place(this.#split.train, coordinatesIn(span, products, "training"));
    place(this.#split.test, coordinatesIn(span, products, "queries"));
    const imageShape = name === "orientations" ? this.source.imageShape : null;
    const step = new SpanCoordinates({ representation: name, imageShape });
    return {
      data: { ...this.#data, X, viewWidths: undefined },
      representation: name,
      applied: [...this.#cleaning, step],
      fitted: () => this.withCleaning(step, { rows: this.rows, ...span }),
      scaling: [],
    };
  }
}

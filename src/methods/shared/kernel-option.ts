// The one way to name a kernel, for every method that takes one.
import { checkMatrix, checkResult } from "../../core/checks.js";
import { SubspaceError, show, suggestion } from "../../core/errors.js";
import type { Matrix, MatrixLike } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice, nullable, number, type Option, resolveOptions } from "../../core/options.js";
import { requireMemory } from "../../core/runtime.js";

const RADIAL = { gamma: null, gammaScale: 0.25 };
const POLYNOMIAL = { gamma: null, gammaScale: 1, degree: 2, coef0: 1 };

/** Each type, with the parameters that it takes and their defaults. */
const DEFAULTS = {
  rbf: RADIAL,
  linear: {},
  nonNormalRbf: { ...RADIAL, degree: 1.5 },
  polynomial: POLYNOMIAL,
  cosinePolynomial: POLYNOMIAL,
  chi2: {},
  precomputed: {},
};

export type KernelType = keyof typeof DEFAULTS;
const TYPES = Object.keys(DEFAULTS) as KernelType[];

/** A kernel with every parameter filled in, as the C++ takes it. */
export interface Kernel {
  readonly type: KernelType;
  /** Null leaves it to the data: `gammaScale` over the typical size of what gamma multiplies. */
  readonly gamma: number | null;
  readonly gammaScale: number;
  readonly degree: number;
  readonly coef0: number;
}

/** A type's name, or a type (by default "rbf") with some of its parameters. */
export type KernelOption = KernelType | Partial<Kernel>;

const FIELDS = {
  type: choice(TYPES, { doc: "" }),
  gamma: nullable(number({ above: 0, doc: "" })),
  gammaScale: number({ default: 1, above: 0, doc: "" }),
  degree: number({ default: 1, above: 0, doc: "" }),
  coef0: number({ default: 1, doc: "" }),
};

function readKernel(value: unknown, place: string): KernelOption | undefined {
  const invalid = (fault: string) => new SubspaceError("INVALID_OPTION", `${place} ${fault}`);
  if (typeof value === "string") {
    const type = FIELDS.type.read(value, place);
    const hint = type === undefined ? suggestion(value, TYPES) : "";
    if (hint !== "") throw invalid(`names no kernel: ${show(value)}.${hint}`);
    return type;
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
  const { type, gamma } = resolveOptions("the kernel", FIELDS, value);
  const given = Object.entries(value).filter(
    ([name, field]) => name !== "type" && field !== undefined && field !== null,
  );
  const foreign = given.find(([name]) => !(name in DEFAULTS[type]));
  if (foreign !== undefined) throw invalid(`has a ${foreign[0]}, which the ${type} kernel does not take.`);
  const parameters = Object.fromEntries(given);
  if (gamma !== null && "gammaScale" in parameters) throw invalid("takes gamma or gammaScale, not both.");
  return Object.freeze({ type, ...parameters });
}

export const kernel: Option<KernelOption> = {
  type: "structured",
  default: "rbf",
  choices: TYPES,
  grid: ["linear", ...[0.06, 0.25, 1, 4].map((gammaScale) => ({ type: "rbf", gammaScale }) as const)],
  expects: "a kernel's name or { type, ... }",
  doc: "The kernel function.",
  read: readKernel,
};

/** `rbfScale` lets a method have its own default width. */
export function resolveKernel(option: KernelOption, rbfScale = RADIAL.gammaScale): Kernel {
  const { type = "rbf", ...parameters } = typeof option === "string" ? { type: option } : option;
  const width = type === "rbf" || type === "nonNormalRbf" ? { gammaScale: rbfScale } : {};
  return { ...POLYNOMIAL, ...DEFAULTS[type], ...width, type, ...parameters };
}

export const takesGamma = (type: KernelType) => "gamma" in DEFAULTS[type];

const evaluate = operation<{ kernel: Kernel; X: Matrix; queries?: Matrix }, { K: Matrix }>("kernelMatrix");

/**
 * The kernel values among the training rows X or, with `queries`, of each query (a row) against them.
 * A width that is not given comes from X alone, so the two calls suit `kernel: "precomputed"`.
 */
export function kernelMatrix(X: MatrixLike, options: { kernel?: KernelOption; queries?: MatrixLike } = {}): Matrix {
  const { queries: given, ...rest } = options;
  const resolved = resolveKernel(resolveOptions("kernelMatrix", { kernel }, rest).kernel);
  const [rows, queries] = [checkMatrix(X), given === undefined ? undefined : checkMatrix(given, "queries")];
  if (queries !== undefined && queries.cols !== rows.cols) {
    throw new SubspaceError("SHAPE_MISMATCH", `X has ${rows.cols} columns, but the queries have ${queries.cols}.`);
  }
  requireMemory(() => `The kernel matrix of ${rows.rows} rows`, 2 * rows.rows * (rows.rows + (queries?.rows ?? 0)));
  return checkResult(evaluate({ kernel: resolved, X: rows, queries }).K, "kernelMatrix");
}

// Dense linear algebra on the selected backend. Eigenvectors and singular vectors are columns, largest value first,
// and each has its entry of largest magnitude positive.
import { checkMatrix, checkNotEmpty, checkResult, findNonFinite, overflowError } from "./checks.js";
import { SubspaceError } from "./errors.js";
import type { Matrix, MatrixLike } from "./matrix.js";
import { operation } from "./operation.js";
import { boolean, choice, integer, number, resolveOptions } from "./options.js";
import { findNeighbors } from "./rows.js";
import { requireMemory } from "./runtime.js";

export interface Eigenpairs {
  values: Float64Array;
  vectors: Matrix;
}

const core = {
  multiply: operation<
    { A: Matrix; B: Matrix; transposeA: boolean; transposeB: boolean },
    { product: Matrix; finite: number }
  >("multiply"),
  gram: operation<{ A: Matrix; of: "rows" | "columns" }, { gram: Matrix }>("gram"),
  eigen: operation<{ A: Matrix; B?: Matrix; count: number }, Eigenpairs>("eigen"),
  svd: operation<{ A: Matrix }, { U: Matrix; values: Float64Array; V: Matrix }>("svd"),
  cholesky: operation<{ A: Matrix }, { L: Matrix }>("cholesky"),
  lu: operation<{ A: Matrix }, { L: Matrix; U: Matrix; permutation: Uint32Array }>("lu"),
  qr: operation<{ A: Matrix }, { Q: Matrix; R: Matrix }>("qr"),
  solve: operation<{ A: Matrix; B: Matrix; positiveDefinite: boolean }, { X: Matrix }>("solve"),
  shrink: operation<{ A: Matrix; threshold: number; part: string }, { Z: Matrix }>("shrink"),
  distances: operation<{ A: Matrix; B?: Matrix; squared: boolean }, { distances: Matrix }>("distances"),
};

const off = boolean({ default: false, doc: "" });
const size = (A: Matrix) => `${A.rows}×${A.cols}`;

function checkAgree(agree: boolean, rule: string, A: Matrix, B: Matrix): void {
  if (!agree) throw new SubspaceError("SHAPE_MISMATCH", `${rule}, but they are ${size(A)} and ${size(B)}.`);
}

function checkRoom(rows: number, cols: number): void {
  requireMemory(() => `A ${rows}×${cols} result`, rows * cols);
}

function checkSquare(source: MatrixLike, name: string): Matrix {
  const A = checkMatrix(source, name);
  if (A.rows !== A.cols) throw new SubspaceError("SHAPE_MISMATCH", `${name} must be square, but it is ${size(A)}.`);
  return A;
}

/** LAPACK reads one triangle, so it would answer for a different matrix without a word. */
function checkSymmetric(source: MatrixLike, name: string): Matrix {
  const A = checkSquare(source, name);
  const { rows: n, data } = A;
  let tolerance = 0;
  for (let i = 1; i < n; i++) {
    for (let j = 0; j < i; j++) {
      if (Math.abs(data[i * n + j] - data[j * n + i]) <= tolerance) continue;
      tolerance ||= 1e-8 * data.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
      if (Math.abs(data[i * n + j] - data[j * n + i]) <= tolerance) continue;
      throw new SubspaceError(
        "INVALID_INPUT",
        `${name} must be symmetric, but entries (${i}, ${j}) and (${j}, ${i}) differ.`,
      );
    }
  }
  return A;
}

/** A·B, with either factor transposed at no cost. */
export function multiply(
  a: MatrixLike,
  b: MatrixLike,
  options: { transposeA?: boolean; transposeB?: boolean } = {},
): Matrix {
  const { transposeA, transposeB } = resolveOptions("multiply", { transposeA: off, transposeB: off }, options);
  const [A, B] = [checkNotEmpty(a, "A"), checkNotEmpty(b, "B")];
  checkAgree(
    (transposeA ? A.rows : A.cols) === (transposeB ? B.cols : B.rows),
    "The inner sizes of A and B must agree",
    A,
    B,
  );
  checkRoom(transposeA ? A.cols : A.rows, transposeB ? B.rows : B.cols);
  const { product, finite } = core.multiply({ A, B, transposeA, transposeB });
  if (finite) return product;
  // A bad value always reaches the product, so the inputs need searching only now.
  checkMatrix(A, "A");
  checkMatrix(B, "B");
  throw overflowError("multiply");
}

/** The inner products of the rows (A·Aᵀ, the default) or of the columns (Aᵀ·A), at half the work of `multiply`. */
export function gram(a: MatrixLike, options: { of?: "rows" | "columns" } = {}): Matrix {
  const { of } = resolveOptions("gram", { of: choice(["rows", "columns"], { doc: "" }) }, options);
  const A = checkMatrix(a, "A");
  const order = of === "rows" ? A.rows : A.cols;
  checkRoom(order, order);
  return checkResult(core.gram({ A, of }).gram, "gram");
}

function eigenpairs(owner: string, A: Matrix, B: Matrix | undefined, options: object): Eigenpairs {
  const { count } = resolveOptions(
    owner,
    { count: integer({ default: A.rows, min: 1, max: A.rows, doc: "" }) },
    options,
  );
  requireMemory(() => `The eigendecomposition of a ${size(A)} matrix`, 4 * A.data.length);
  const pairs = core.eigen({ A, B, count });
  if (findNonFinite(pairs.values) >= 0) throw overflowError(owner);
  return pairs;
}

/** The eigenpairs of a symmetric matrix: all of them, or the `count` largest. */
export function eigen(a: MatrixLike, options: { count?: number } = {}): Eigenpairs {
  return eigenpairs("eigen", checkSymmetric(a, "A"), undefined, options);
}

/** The pairs of A·v = λ·B·v with vᵀ·B·v = 1, for a symmetric A and a positive definite B. */
export function generalizedEigen(a: MatrixLike, b: MatrixLike, options: { count?: number } = {}): Eigenpairs {
  const [A, B] = [checkSymmetric(a, "A"), checkSymmetric(b, "B")];
  checkAgree(A.rows === B.rows, "A and B must have the same size", A, B);
  return eigenpairs("generalizedEigen", A, B, options);
}

/** The thin decomposition A = U·diag(values)·Vᵀ. The sign rule holds for V. */
export function svd(a: MatrixLike): { U: Matrix; values: Float64Array; V: Matrix } {
  const A = checkMatrix(a, "A");
  requireMemory(() => `The SVD of a ${size(A)} matrix`, 4 * A.data.length + 5 * Math.min(A.rows, A.cols) ** 2);
  const parts = core.svd({ A });
  if (findNonFinite(parts.values) >= 0) throw overflowError("svd");
  return parts;
}

/** The lower triangular L with A = L·Lᵀ, for a positive definite A. */
export function cholesky(a: MatrixLike): Matrix {
  return core.cholesky({ A: checkSymmetric(a, "A") }).L;
}

/** For a square A: row i of L·U is row `permutation[i]` of A. */
export function lu(a: MatrixLike): { L: Matrix; U: Matrix; permutation: Uint32Array } {
  const factors = core.lu({ A: checkSquare(a, "A") });
  checkResult(factors.U, "lu");
  return factors;
}

/** The thin factorisation A = Q·R, with no negative entry on the diagonal of R. */
export function qr(a: MatrixLike): { Q: Matrix; R: Matrix } {
  const factors = core.qr({ A: checkMatrix(a, "A") });
  checkResult(factors.R, "qr");
  return factors;
}

/** The X with A·X = B, by LU, or by Cholesky if A is said to be positive definite. A singular A is an error. */
export function solve(a: MatrixLike, b: MatrixLike, options: { positiveDefinite?: boolean } = {}): Matrix {
  const { positiveDefinite } = resolveOptions("solve", { positiveDefinite: off }, options);
  const [A, B] = [(positiveDefinite ? checkSymmetric : checkSquare)(a, "A"), checkMatrix(b, "B")];
  checkAgree(A.rows === B.rows, "A and B must have the same number of rows", A, B);
  return checkResult(core.solve({ A, B, positiveDefinite }).X, "solve");
}

function shrink(owner: string, part: string, a: MatrixLike, threshold: number): Matrix {
  resolveOptions(owner, { threshold: number({ min: 0, doc: "" }) }, { threshold });
  return checkResult(core.shrink({ A: checkMatrix(a, "A"), threshold, part }).Z, owner);
}

/** Moves each entry towards zero by `threshold`, stopping at zero. */
export function shrinkEntries(a: MatrixLike, threshold: number): Matrix {
  return shrink("shrinkEntries", "entries", a, threshold);
}

/** Shortens each row by `threshold`, stopping at zero. */
export function shrinkRows(a: MatrixLike, threshold: number): Matrix {
  return shrink("shrinkRows", "rows", a, threshold);
}

/** Singular-value thresholding: lowers each singular value by `threshold`, stopping at zero. */
export function shrinkSingularValues(a: MatrixLike, threshold: number): Matrix {
  return shrink("shrinkSingularValues", "singularValues", a, threshold);
}

function checkRowSets(a: MatrixLike, b: MatrixLike | undefined): [Matrix, Matrix | undefined] {
  const [A, B] = [checkMatrix(a, "A"), b === undefined ? undefined : checkMatrix(b, "B")];
  if (B !== undefined) checkAgree(A.cols === B.cols, "A and B must have the same number of columns", A, B);
  return [A, B];
}

/** The Euclidean distance from each row of A to each row of B, or of A itself. A large offset costs no digits. */
export function distances(a: MatrixLike, b?: MatrixLike, options: { squared?: boolean } = {}): Matrix {
  const { squared } = resolveOptions("distances", { squared: off }, options);
  const [A, B] = checkRowSets(a, b);
  checkRoom(A.rows, (B ?? A).rows);
  return core.distances({ A, B, squared }).distances;
}

/**
 * For each row of A, the `count` nearest rows of B, or the nearest other rows of A itself.
 * The search is exact, nearest first, and of equally distant rows the earlier comes first.
 */
export function neighbors(
  a: MatrixLike,
  b?: MatrixLike,
  options: { count?: number } = {},
): { indices: Uint32Array[]; distances: Matrix } {
  const [A, B] = checkRowSets(a, b);
  const max = B?.rows ?? A.rows - 1;
  const { count } = resolveOptions("neighbors", { count: integer({ default: 1, min: 1, max, doc: "" }) }, options);
  checkRoom(A.rows, 3 * count);
  const found = findNeighbors(B === undefined ? { references: A, count } : { references: B, queries: A, count });
  const indices = Array.from({ length: A.rows }, (_, i) => found.indices.subarray(i * count, (i + 1) * count));
  return { indices, distances: found.distances };
}

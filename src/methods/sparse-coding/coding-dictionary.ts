// The dictionary that graph sparse coding works over: given, learnt, or made of the rows themselves.
import { checkMatrix } from "../../core/checks.js";
import { count, messageOf, SubspaceError } from "../../core/errors.js";
import { Matrix, type MatrixLike } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { integer, nullable, number, type Option, type OptionValues } from "../../core/options.js";
import { Random } from "../../core/random.js";
import { solver, type Training } from "../../core/training.js";
import { seed } from "../shared/common-options.js";

const givenAtoms: Option<MatrixLike> = {
  type: "structured",
  default: [],
  expects: "a matrix",
  doc: "Your own atoms, one to a row, for the centred data. By default they come from the training rows.",
  read(value, place) {
    if (typeof value !== "object") return undefined;
    try {
      // As plain arrays, which a model file can hold among the options.
      return checkMatrix(value as MatrixLike, "it").toArray();
    } catch (error) {
      throw new SubspaceError("INVALID_OPTION", `${place} cannot be used: ${messageOf(error)}`);
    }
  },
};

export const dictionaryOptions = {
  nAtoms: nullable(integer({ min: 1, doc: "The size of the dictionary. By default, the lesser of 2n and d." })),
  dictionary: nullable(givenAtoms),
  dictionarySparsity: number({
    default: 0.1,
    min: 0,
    doc: "The weight of the codes' magnitudes while a dictionary of fewer atoms than rows is learnt.",
  }),
  dictionaryIter: integer({ default: 10, min: 0, doc: "The rounds in which such a dictionary is learnt." }),
  seed,
};

type Options = OptionValues<typeof dictionaryOptions>;

export interface Dictionary {
  /** A row for each atom. */
  dictionary: Matrix;
  /** The part of each training row in each atom, if they are mixtures of those. */
  recipes?: Matrix;
}

const sampleDictionary = operation<{ X: Matrix; mixtures?: Matrix }, Dictionary>("sampleDictionary");
const dictionaryLearning = solver<
  { X: Matrix; firstAtoms: Uint32Array; sparsityPenalty: number },
  { dictionary: Matrix }
>("DictionaryLearning");

export function atomCount({ dictionary, nAtoms }: Options, X: Matrix): number {
  return Array.isArray(dictionary) ? dictionary.length : (nAtoms ?? Math.min(2 * X.rows, X.cols));
}

/** Random numbers are dealt to the rows in this order, so that the order they came in does not matter. */
function lexicalOrder({ rows, cols, data }: Matrix): number[] {
  return Array.from({ length: rows }, (_, row) => row).sort((a, b) => {
    let j = 0;
    while (j < cols - 1 && data[a * cols + j] === data[b * cols + j]) j++;
    return data[a * cols + j] - data[b * cols + j];
  });
}

function randomMixtures(amount: number, order: readonly number[], random: Random): Matrix {
  const mixtures = new Matrix(amount, order.length);
  for (let i = 0; i < amount; i++) for (const row of order) mixtures.data[i * order.length + row] = random.normal();
  return mixtures;
}

function checkWidth(atoms: Matrix, X: Matrix): Matrix {
  if (atoms.cols === X.cols) return atoms;
  throw new SubspaceError("SHAPE_MISMATCH", `X has ${count(X.cols, "column")}, but the dictionary has ${atoms.cols}.`);
}

/** X holds the training rows, centred and scaled. */
export function findDictionary(training: Training, X: Matrix, options: Options): Dictionary {
  if (options.dictionary !== null) return { dictionary: checkWidth(Matrix.from(options.dictionary), X) };
  const [atoms, order, random] = [atomCount(options, X), lexicalOrder(training.X), new Random(options.seed)];
  if (atoms >= X.rows) {
    const mixtures = atoms > X.rows ? randomMixtures(atoms - X.rows, order, random) : undefined;
    return sampleDictionary({ X, mixtures });
  }
  const { dictionary } = training.iterate(dictionaryLearning, {
    X,
    firstAtoms: Uint32Array.from(random.shuffled(order).slice(0, atoms)),
    sparsityPenalty: options.dictionarySparsity,
    maxIter: options.dictionaryIter,
    tol: 0,
  });
  // The number of rounds is fixed, so using them all is no failure to converge.
  training.converged = true;
  return { dictionary };
}

// `decisionFunction` for the classifiers that decide by a nearest row or by a vote.
import { Matrix } from "../../core/matrix.js";
import { findNeighbors, largestInRows, nearest } from "../../core/rows.js";

/** Rows that stand for the classes. Every class has some. */
export interface LabelledRows {
  readonly references: Matrix;
  readonly rowClasses: Uint32Array;
}

/** The class of the reference that is nearest to each query. */
export function nearestClasses({ references, rowClasses }: LabelledRows, queries: Matrix): Uint32Array {
  return nearest(references, queries).map((row) => rowClasses[row]);
}

function distancesToClasses({ references, rowClasses }: LabelledRows, queries: Matrix): Matrix {
  const members: number[][] = [];
  for (const [row, code] of rowClasses.entries()) {
    members[code] ??= [];
    members[code].push(row);
  }
  const result = new Matrix(queries.rows, members.length);
  for (const [code, rows] of members.entries()) {
    const { distances } = findNeighbors({ references: references.selectRows(rows), queries, count: 1 });
    for (let i = 0; i < queries.rows; i++) result.data[i * result.cols + code] = distances.data[i];
  }
  return result;
}

/**
 * (b − a) / (b + a) for each query and class, where a is the distance to the nearest reference of that class and b to
 * the nearest of any other. Unlike a bare distance, it has no unit and can be compared between queries.
 */
export function relativeMargins(labelled: LabelledRows, queries: Matrix): Matrix {
  const margins = distancesToClasses(labelled, queries);
  for (let i = 0; i < margins.rows; i++) {
    const row = margins.row(i);
    const [least, next] = row.toSorted();
    for (const [code, own] of row.entries()) {
      const rival = own === least ? next : least;
      row[code] = own === rival ? 0 : (rival - own) / (rival + own);
    }
  }
  return margins;
}

/** Where `predict` settles a tie by a rule of its own, lifts the winner's score just above the others, in place. */
export function withWinnersOnTop(scores: Matrix, winners: Uint32Array): Matrix {
  for (const [i, largest] of largestInRows(scores).entries()) {
    const row = scores.row(i);
    if (largest !== winners[i]) row[winners[i]] = row[largest] + 1e-12 * Math.max(1, Math.abs(row[largest]));
  }
  return scores;
}

/** The scores that go with `nearestClasses`. */
export function nearestClassScores(labelled: LabelledRows, queries: Matrix): Matrix {
  return withWinnersOnTop(relativeMargins(labelled, queries), nearestClasses(labelled, queries));
}

// Matching people, each seen in several images. Identities keep the order in which they first appear.
import { checkMatrix } from "../core/checks.js";
import { checkLabels, type Label } from "../core/labels.js";
import { Matrix, type MatrixLike } from "../core/matrix.js";
import { type LazyViews, type Rows, Samples } from "../core/views.js";
import { type Labels, labelsAlong } from "./ranking.js";

function groupRows(labels: readonly Label[]): Map<Label, number[]> {
  const groups = new Map(labels.map((label): [Label, number[]] => [label, []]));
  for (const [row, label] of labels.entries()) groups.get(label)?.push(row);
  return groups;
}

function groupMeans(X: Matrix, groups: Map<Label, number[]>): Matrix {
  const means = new Matrix(groups.size, X.cols);
  for (const [group, rows] of [...groups.values()].entries()) {
    const mean = means.row(group);
    for (const row of rows) {
      const values = X.row(row);
      for (let j = 0; j < mean.length; j++) mean[j] += values[j];
    }
    for (let j = 0; j < mean.length; j++) mean[j] /= rows.length;
  }
  return means;
}

/**
 * The mean distance between the images of each probe identity and those of each gallery identity.
 *
 * @example cmc(...multiShot(distances, probeLabels, galleryLabels))
 */
export function multiShot(
  distances: MatrixLike,
  probeLabels: Labels,
  galleryLabels: Labels,
): [distances: Matrix, probeLabels: Label[], galleryLabels: Label[]] {
  const D = checkMatrix(distances, "distances");
  const probes = groupRows(labelsAlong("row", D.rows, probeLabels, "probeLabels"));
  const gallery = groupRows(labelsAlong("column", D.cols, galleryLabels, "galleryLabels"));
  const pooled = groupMeans(groupMeans(D, probes).transpose(), gallery).transpose();
  return [pooled, [...probes.keys()], [...gallery.keys()]];
}

/**
 * One query for each identity: the mean of its descriptors. Several views are averaged one at a time, on demand.
 *
 * @example const [queries, labels] = multiQuery(probes, probeLabels);
 */
export function multiQuery(X: Rows, labels: Labels): [queries: Matrix | LazyViews, labels: Label[]] {
  const samples = Samples.read(X);
  const groups = groupRows(checkLabels(labels, samples.rows, "labels"));
  const { viewWidths, viewWeights } = samples;
  const view = (index: number) => groupMeans(samples.view(index), groups);
  return [viewWidths.length === 1 ? view(0) : { rows: groups.size, viewWidths, viewWeights, view }, [...groups.keys()]];
}

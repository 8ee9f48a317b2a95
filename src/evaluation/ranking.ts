// Scores for retrieval and re-identification. Each probe sorts the gallery by rising distance.
import { checkMatrix } from "../core/checks.js";
import { count, SubspaceError, suggestion } from "../core/errors.js";
import { checkLabels, type Label } from "../core/labels.js";
import { isList, type MatrixLike } from "../core/matrix.js";
import { sum } from "../core/views.js";

export type Labels = ArrayLike<Label>;

/** With both, a gallery row that has the probe's label and the probe's camera is left out of that probe's ranking. */
export interface Cameras {
  readonly probeCameras?: Labels;
  readonly galleryCameras?: Labels;
}

/** A row of distances for each probe, and a column for each gallery row. */
type Ranking = [distances: MatrixLike, probeLabels: Labels, galleryLabels: Labels, cameras?: Cameras];

export function labelsAlong(axis: "row" | "column", size: number, labels: Labels | undefined, name: string): Label[] {
  if (!isList(labels) || labels.length === size) return checkLabels(labels, size, name);
  throw new SubspaceError("SHAPE_MISMATCH", `distances has ${count(size, axis)}, but ${name} has ${labels.length}.`);
}

/** The positions of the distances from least to greatest. Ties go to the earlier one. */
export function nearestFirst(distances: Float64Array): number[] {
  return [...distances.keys()].sort((a, b) => distances[a] - distances[b]);
}

function sameCameraTest(cameras: Cameras, rows: number, cols: number): (probe: number, column: number) => boolean {
  const names = ["probeCameras", "galleryCameras"];
  const unknown = Object.keys(cameras).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new SubspaceError("INVALID_OPTION", `There is no option "${unknown}".${suggestion(unknown, names)}`);
  }
  if (cameras.probeCameras === undefined && cameras.galleryCameras === undefined) return () => false;
  const ofProbe = labelsAlong("row", rows, cameras.probeCameras, "probeCameras");
  const ofGallery = labelsAlong("column", cols, cameras.galleryCameras, "galleryCameras");
  return (probe, column) => ofProbe[probe] === ofGallery[column];
}

/** For each probe that has a match, the places of its matches in its ranking, counted from 0. */
function placeMatches(...[distances, probeLabels, galleryLabels, cameras]: Ranking) {
  const D = checkMatrix(distances, "distances");
  const probes = labelsAlong("row", D.rows, probeLabels, "probeLabels");
  const gallery = labelsAlong("column", D.cols, galleryLabels, "galleryLabels");
  const sameCamera = sameCameraTest(cameras ?? {}, D.rows, D.cols);
  const ofProbe = (label: Label, probe: number) =>
    nearestFirst(D.row(probe))
      .filter((column) => !(gallery[column] === label && sameCamera(probe, column)))
      .flatMap((column, place) => (gallery[column] === label ? place : []));
  const places = probes.map(ofProbe).filter(({ length }) => length > 0);
  if (places.length > 0) return { places, gallerySize: D.cols };
  throw new SubspaceError(
    "DEGENERATE_DATA",
    `No probe has a match in the gallery${cameras?.probeCameras ? " from another camera" : ""}, so there is nothing ` +
      "to score. Check that both use the same labels, of the same type.",
  );
}

/** How many probes meet their first match at each place. */
function countFirstMatches(...ranking: Ranking): { counts: number[]; probes: number } {
  const { places, gallerySize } = placeMatches(...ranking);
  const counts = new Array<number>(gallerySize).fill(0);
  for (const [first] of places) counts[first]++;
  return { counts, probes: places.length };
}

/** The cumulative match curve: entry k − 1 is the share of probes with a match among their first k. */
export function cmc(...ranking: Ranking): number[] {
  const { counts, probes } = countFirstMatches(...ranking);
  for (let place = 1; place < counts.length; place++) counts[place] += counts[place - 1];
  return counts.map((matched) => matched / probes);
}

/** The mean over the probes of the mean precision at each of their matches. */
export function meanAveragePrecision(...ranking: Ranking): number {
  const { places } = placeMatches(...ranking);
  const precisions = places.map((found) => sum(found.map((place, i) => (i + 1) / (place + 1))) / found.length);
  return sum(precisions) / places.length;
}

/** The proportion of uncertainty removed: 1 less the entropy of the first match's place, over that of a blind guess. */
export function pur(...ranking: Ranking): number {
  const { counts, probes } = countFirstMatches(...ranking);
  const entropy = sum(counts.map((met) => (met === 0 ? 0 : (met / probes) * Math.log(probes / met))));
  return entropy === 0 ? 1 : 1 - entropy / Math.log(counts.length);
}

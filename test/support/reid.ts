// The re-identification protocols: half the identities train, and of the others camera 0 probes camera 1.
import { benchmarkSet, range, subset, unitLength } from "./data.js";

const MULTIPLIERS = [101, 113, 191, 229, 283];

/** "ORL" or "COIL20" as raw pixels, with identities from 0 and two cameras. Only under `skipIf(!hasShared)`. */
export function reidPixels(name) {
  const { X, y } = benchmarkSet(name);
  // COIL20's cameras see nine poses each, a quarter turn apart.
  const cameraOf = (row) => (name === "ORL" ? Number(row % 10 >= 5) : { 0: 0, 2: 1 }[Math.floor((row % 72) / 9)]);
  const rows = range(X.rows).filter((row) => cameraOf(row) !== undefined);
  return { ...subset({ X, y: y.map((label) => label - 1) }, rows), domains: rows.map(cameraOf) };
}

export const reidSet = (name) => unitLength(reidPixels(name));

export function reidSplits({ X, y, domains }) {
  const count = new Set(y).size;
  const part = (wanted) => {
    const rows = range(X.rows).filter(wanted);
    return { ...subset({ X, y }, rows), domains: rows.map((row) => domains[row]) };
  };
  return MULTIPLIERS.map((multiplier, split) => {
    const trains = (row) => (multiplier * y[row] + split) % count < count / 2;
    const [probes, gallery] = [0, 1].map((camera) => part((row) => !trains(row) && domains[row] === camera));
    return { train: part(trains), probes, gallery };
  });
}

/** Rank-1 and mAP in per cent, by plain loops, as the mean over the five splits. `fit` takes the training part. */
export function reidScores(fit, data) {
  const perProbe = reidSplits(data).flatMap(({ train, probes, gallery }) =>
    fit(train)
      .distances(probes.X, gallery.X)
      .toArray()
      .map((row, probe) => {
        const order = range(row.length).sort((a, b) => row[a] - row[b]);
        const places = range(row.length).filter((place) => gallery.y[order[place]] === probes.y[probe]);
        return [
          Number(places[0] === 0),
          places.reduce((sum, place, hits) => sum + (hits + 1) / (place + 1), 0) / places.length,
        ];
      }),
  );
  return [0, 1].map((score) => (100 * perProbe.reduce((sum, scores) => sum + scores[score], 0)) / perProbe.length);
}

export const fitting =
  (model) =>
  ({ X, y, domains }) =>
    model.fit(X, y, { domains });

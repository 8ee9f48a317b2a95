// The files and variables that the manual's examples take for granted, small and made up.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import h5wasm from "h5wasm/node";
import { encode } from "jpeg-js";
import { at } from "../../scripts/lib/shell.js";
import { Random } from "../../src/core/random.js";
import { encodeDataset } from "../../src/index.js";
import { encodeArchive } from "../../src/io/model/safetensors.js";
import { blobs, range } from "../support/data.js";
import { pgm } from "../support/images.js";
import { python } from "../support/python.js";
import { writeFiles } from "../support/site.js";

/** Stripes that belong to the person, and noise that belongs to the shot. */
function portrait(person, shot) {
  const [own, noise] = [new Random(person), new Random(100 * shot + person)];
  const stripes = range(8).map(() => own.integer(200));
  return range(48).map((line) => range(24).map(() => stripes[Math.floor(line / 6)] + noise.integer(50)));
}

/** Genes with the samples in columns, and their labels in other files. */
function geneFiles() {
  const { X, y } = blobs({ features: 60 });
  const [ids, classes] = [y.map((_, row) => `GSM${101 + row}`), [...new Set(y)]];
  const genes = X.transpose().toArray();
  const counts = [["gene", ...ids], ...genes.map((values, at) => [`g${at}`, ...values])].join("\n");
  const described = genes.map((values, at) => [`g${at}`, "na", ...values]);
  const gct = [["#1.2"], [X.cols, X.rows], ["Name", "Description", ...ids], ...described]
    .map((row) => row.join("\t"))
    .join("\n");
  const cls = `${X.rows} ${classes.length} 1\n# ${classes.join(" ")}\n${y.join(" ")}\n`;
  return {
    ...{ "genes.gct": gct, "leukemia.gct": gct, "new.gct": gct, "counts.csv": counts, "new-counts.csv": counts },
    ...{ "rna.csv": counts, "protein.csv": counts },
    ...{ "genes.cls": cls, "leukemia.cls": cls },
    "samples.csv": ["sample,condition", ...ids.map((id, row) => [id, y[row]])].join("\n"),
    "design.csv": ["sample,treatment,donor", ...ids.map((id, row) => [id, y[row], `d${row >> 1}`])].join("\n"),
    "labels.txt": y.join("\n"),
    "embeddings.safetensors": encodeArchive({ metadata: new Map(), tensors: new Map([["embeddings", X]]) }),
  };
}

/** AnnData with principal components, and the labels among the columns of `obs`. */
async function writeCells(path) {
  const { X, y } = blobs({ features: 8 });
  await h5wasm.ready;
  const file = new h5wasm.File(path, "w");
  const matrix = { data: X.data, shape: [X.rows, X.cols] };
  file.create_dataset({ name: "X", ...matrix });
  file.create_group("obsm").create_dataset({ name: "X_pca", ...matrix });
  const frames = {
    obs: { _index: y.map((_, row) => `cell${row}`), bulk_labels: y.map((label) => `type${label}`) },
    var: { _index: range(X.cols).map((column) => `g${column}`) },
  };
  for (const [frame, columns] of Object.entries(frames)) {
    const group = file.create_group(frame);
    group.create_attribute("_index", "_index");
    for (const [name, data] of Object.entries(columns)) group.create_dataset({ name, data });
  }
  file.get("obs").create_attribute("column-order", ["bulk_labels"]);
  file.close();
}

export async function writeStandIns(folder) {
  const wine = readFileSync(at("test/data/wine.csv"));
  const table = (shape) => encodeDataset(blobs(shape), "csv");
  const people = range(12);
  const photo = portrait(0, 9)
    .flat()
    .flatMap((grey) => [grey, grey, grey, 255]);
  const partitions = JSON.stringify({ train: range(10).map((split) => range(6).map((i) => (split + i) % 12)) });
  writeFiles(folder, {
    ...Object.fromEntries(["wine.csv", "new.csv", "acme.csv"].map((name) => [name, wine])),
    "flowers.csv": ["length,width,species", ...range(30).map((i) => [i % 7, (i * i) % 11, "abc"[i % 3]])].join("\n"),
    "patients.csv": [
      "age,sex,label",
      ...range(30).map((i) => [i === 4 ? "" : 30 + (i % 7), "fm"[i % 2], "abc"[i % 3]]),
    ].join("\n"),
    "genes.csv": table({ features: 60 }),
    ...geneFiles(),
    "shape.csv": table({ features: 5 }),
    "colour.csv": table({ features: 7 }),
    "all.csv": table({ features: 292 }),
    "large.csv": table({ rows: 640 }),
    "visitor.jpg": encode({ width: 24, height: 48, data: Buffer.from(photo) }).data,
    "ORL.json": JSON.stringify({ train: [range(24)] }),
    "partitions.mat": partitions,
    "partition_viper.mat": partitions,
    "jobs.jsonl": '{"data": "wine.csv", "pipeline": "LDA", "output": "models/wine.safetensors"}',
    "node_modules/.keep": "",
  });
  for (const [shot, camera] of ["cam_a", "cam_b", "today"].entries()) {
    const images = people.map((person) => [person, pgm(portrait(person, shot))]);
    writeFiles(folder, Object.fromEntries(images.map(([person, image]) => [`${camera}/${person}_${shot}.pgm`, image])));
    writeFiles(folder, Object.fromEntries(images.map(([person, image]) => [`faces/p${person}/${shot}.pgm`, image])));
  }
  python(
    `
    from scipy.io import savemat
    for name in ("faces", "new-faces", "ORL", "COIL20"):
        savemat(f"{folder}/{name}.mat", {"X": X, "Y": y[:, None]})
    np.save(f"{folder}/X.npy", X)
    np.save(f"{folder}/y.npy", y)
    result = None`,
    { folder, ...blobs({ features: 1024 }) },
  );
  await writeCells(join(folder, "pbmc.h5ad"));
  symlinkSync(at("."), join(folder, "node_modules/subspace-learn"));
  symlinkSync(at("examples"), join(folder, "examples"));
}

/** A module that makes the library and some data global, so that an example can still declare names of its own. */
export const PRELUDE = `
  import * as lib from "subspace-learn";
  import { readFileSync } from "node:fs";
  const rows = (n, d, phase = 0) => lib.Matrix.from(Array.from({ length: n }, (_, i) =>
    Array.from({ length: d }, (_, j) => 120 + 60 * Math.sin((1 + (i % 6)) * (1 + (j >> 4) + (j % 7))) + 20 * Math.sin(i * i + j * j + phase))));
  const y = Array.from({ length: 36 }, (_, i) => i % 6), X = rows(36, 12), views = [1, 2, 3].map((phase) => rows(36, 12, phase));
  const images = rows(36, 128 * 48), [shape, histogram] = views, bytes = readFileSync("wine.csv");
  Object.assign(globalThis, lib, {
    X, y, people: y, cameras: y.map((_, i) => Number(i >= 18)), newRow: Array.from(X.row(0), (value) => value + 1),
    images, newImages: images, texts: X, newTexts: X, probes: images.selectRows([0, 1, 2]), gallery: images.selectRows([18, 19, 20, 21, 22, 23]),
    heads: views[0], torsos: views[1], legs: views[2], probeViews: views, galleryViews: views,
    shape, histogram, newShape: shape, newHistogram: histogram,
    featureNames: Array.from({ length: X.cols }, (_, j) => "f" + j), bytes, file: new File([bytes], "wine.csv"),
    model: new lib.LDA().fit(X, y), signal: new AbortController().signal, onProgress() {},
    tenants: ["a", "b"], rowsOf: async () => ({ X: X.toArray(), y: y.map(String) }),
  });`;

/** The types of the same variables, and of those that a page in a browser has. */
export const PRELUDE_TYPES = `
  import type { Label, LDA, Matrix, Progress, SavedModel } from "subspace-learn";
  declare global {
    const X: Matrix, y: Label[], people: Label[], cameras: Label[], featureNames: string[], newRow: number[];
    const images: Matrix, newImages: Matrix, texts: Matrix, newTexts: Matrix, probes: Matrix, gallery: Matrix;
    const heads: Matrix, torsos: Matrix, legs: Matrix, probeViews: Matrix[], galleryViews: Matrix[];
    const shape: Matrix, histogram: Matrix, newShape: Matrix, newHistogram: Matrix;
    const model: LDA, saved: SavedModel, signal: AbortSignal, onProgress: (progress: Progress) => void;
    const tenants: string[], rowsOf: (id: string) => Promise<{ X: number[][]; y: string[] }>, url: string;
    const input: HTMLInputElement, file: File, bytes: Uint8Array;
  }`;

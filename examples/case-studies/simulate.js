// Writes the simulated data of the case studies into the current folder: node simulate.js genes|spectra|embeddings
import { writeFileSync } from "node:fs";

// The minimal standard generator of Park and Miller, so that every run writes the same files.
let state = 20240607;
function uniform() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const padded = (number, digits) => String(number).padStart(digits, "0");

function write(name, rows) {
  writeFileSync(name, `${rows.join("\n")}\n`);
  console.log(`Wrote ${name}`);
}

/** Log expression of 1,000 genes. The batch moves every gene, and the response only G0100, G0200, … G0800. */
function genes() {
  const all = times(1000, (index) => ({
    name: `G${padded(index + 1, 4)}`,
    level: 8 + 1.5 * normal(),
    spread: 0.3 + 0.4 * uniform(),
    batch: 0.7 * normal(),
    // In standard deviations: up and down in turn.
    effect: index < 800 && index % 100 === 99 ? 2 * (-1) ** Math.floor(index / 100) : 0,
  }));
  const patients = (prefix, count) =>
    times(count, (index) => ({
      id: prefix + padded(index + 1, 2),
      response: index % 2 ? "responder" : "resistant",
      batch: index < count / 2 ? "March" : "June",
    }));
  const measure = ({ level, spread, batch, effect }, patient) =>
    level +
    spread * (normal() + (patient.batch === "June" ? batch : 0) + (patient.response === "responder" ? effect : 0));
  const table = (samples) => [
    ["gene", ...samples.map(({ id }) => id)],
    ...all.map((gene) => [gene.name, ...samples.map((patient) => measure(gene, patient).toFixed(2))]),
  ];
  const study = patients("P", 60);
  write("expression.csv", table(study));
  write("patients.csv", [["sample", "response", "batch"], ...study.map(Object.values)]);
  write("new-patients.csv", table(patients("N", 6)));
}

/** Three scans each of 60 leaves. Each leaf has its own fingerprint, and blight deepens the bands at 1450 and 1940 nm. */
function spectra() {
  const axis = times(241, (index) => 1000 + 5 * index);
  const band = (nm, centre, width) => Math.exp(-(((nm - centre) / width) ** 2) / 2);
  const scans = times(60, (leaf) => {
    const health = leaf % 2 ? "blighted" : "healthy";
    const own = times(60, (index) => [1000 + 20 * index, 0.01 * normal()]);
    const depth = health === "blighted" ? 0.018 : 0;
    const bands = [...own, [1450, depth], [1940, depth]];
    const pure = axis.map((nm) =>
      bands.reduce(
        (sum, [centre, height]) => sum + height * band(nm, centre, 14),
        0.3 + 0.3 * band(nm, 1450, 70) + 0.5 * band(nm, 1940, 80),
      ),
    );
    return times(3, (scan) => [
      `scan${padded(60 * scan + leaf + 1, 3)}`,
      `L${padded(leaf + 1, 2)}`,
      health,
      ...pure.map((value) => (value + 0.0025 * normal()).toFixed(4)),
    ]);
  });
  write("leaves.csv", [["id", "leaf", "class", ...axis], ...scans.flat().sort()]);
}

/** Unit vectors of 96 numbers, as an encoder gives for bird calls. The new recordings include two other species. */
function embeddings() {
  const species = (name) => ({ name, centre: times(96, normal) });
  const known = ["blackbird", "chaffinch", "dunnock", "robin", "thrush", "wren"].map(species);
  const strangers = ["jay", "magpie"].map(species);
  const table = (prefix, birds, each) => [
    ["id", "label", ...times(96, (index) => `e${index + 1}`)],
    ...times(birds.length * each, (row) => {
      const { name, centre } = birds[row % birds.length];
      const vector = centre.map((value) => value + 1.6 * normal());
      const length = Math.hypot(...vector);
      return [prefix + padded(row + 1, 3), name, ...vector.map((value) => (value / length).toFixed(4))];
    }),
  ];
  write("calls.csv", table("call", known, 15));
  write("new-calls.csv", table("new", [...known, ...strangers], 20));
}

const studies = new Map(Object.entries({ genes, spectra, embeddings }));
const study = studies.get(process.argv[2]);
if (study) study();
else {
  console.error(`Name one of: ${[...studies.keys()].join(", ")}.`);
  process.exitCode = 2;
}

import { readArff } from "./arff/read-arff.js";
import { readCsv } from "./csv/read-csv.js";
import type { DataFile } from "./data-file.js";
import type { Dataset } from "./dataset.js";
import { isLevel4, matVersion } from "./mat/header.js";
import { readMat } from "./mat/read-mat.js";
import type { OptionName } from "./read-options.js";
import { peekText } from "./text.js";

interface Format {
  /** Completes "it appears to be ...". */
  readonly description: string;
  /** `head` is the start of the file as text. */
  matches(file: DataFile, head: string): boolean;
}

interface ReadFormat extends Format {
  readonly options: readonly OptionName[];
  /** Whether `read` takes the content through `chunks` alone, so that a large file need not be loaded. */
  readonly readsChunks?: true;
  read(file: DataFile): Dataset;
}

interface RefusedFormat extends Format {
  readonly remedy: string;
}

export const FORMATS_READ = "CSV (also with tabs, semicolons or spaces), ARFF and MATLAB level 5 (.mat)";

const TABLE_OPTIONS: readonly OptionName[] = [
  "label",
  "labelsOptional",
  "ignore",
  "categorical",
  "missing",
  "encoding",
  "expect",
];
const SAVE_AS_CSV = "Save the table as CSV.";
const SAVE_AS_V7 = "Load it in MATLAB or Octave and save it again with save('data.mat', '-v7').";

function startsWith(signature: string): Format["matches"] {
  return ({ bytes }) => [...signature].every((character, at) => bytes[at] === character.charCodeAt(0));
}

/** Tried in order: formats with a signature first, then the kinds of text. */
const FORMATS: readonly (ReadFormat | RefusedFormat)[] = [
  {
    description: "a MATLAB level 5 file",
    matches: ({ bytes }, head) => matVersion(bytes) === 1 || head.startsWith("MATLAB 5.0 MAT-file"),
    options: ["label", "labelsOptional", "x", "y", "samples", "expect"],
    read: readMat,
  },
  {
    description: "a MATLAB v7.3 (HDF5) file",
    matches: ({ bytes }, head) => matVersion(bytes) === 2 || head.startsWith("MATLAB 7.3 MAT-file"),
    remedy: SAVE_AS_V7,
  },
  { description: "a MATLAB level 4 file", matches: ({ bytes }) => isLevel4(bytes), remedy: SAVE_AS_V7 },
  { description: "an Octave text file", matches: startsWith("# Created by Octave"), remedy: SAVE_AS_V7 },
  { description: "an HDF5 file", matches: startsWith("\x89HDF"), remedy: SAVE_AS_CSV },
  {
    description: "a zip archive (or an .xlsx or .npz file)",
    matches: startsWith("PK\x03\x04"),
    remedy: "Unpack it, or save the table as CSV.",
  },
  { description: "an Excel .xls workbook", matches: startsWith("\xd0\xcf\x11\xe0"), remedy: SAVE_AS_CSV },
  { description: "a gzip file", matches: startsWith("\x1f\x8b"), remedy: "Unpack it with gunzip." },
  { description: "a NumPy .npy file", matches: startsWith("\x93NUMPY"), remedy: "Save it with scipy.io.savemat." },
  {
    description: "binary data",
    // A stray NUL in text is reported later, with its line. Binary data has many control characters.
    matches: (_, head) => (head.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > Math.max(2, head.length / 50),
    remedy: "It is damaged, or in a format that is not known.",
  },
  { description: "JSON", matches: (_, head) => /^\s*(\{\s*["}]|\[\s*[[\]{"\d-])/.test(head), remedy: SAVE_AS_CSV },
  { description: "HTML or XML", matches: (_, head) => /^\s*<(\?xml|!doctype|html)/i.test(head), remedy: SAVE_AS_CSV },
  {
    description: "an ARFF file",
    // A long opening comment can hide the declarations, and then the name decides.
    matches: ({ name }, head) =>
      /^[ \t]*@(relation|attribute)\s/im.test(head) || (/\.arff$/i.test(name) && /^\s*%/.test(head)),
    options: TABLE_OPTIONS,
    read: readArff,
  },
];

/** CSV has no mark of its own: it is any text that is nothing else. */
const CSV: ReadFormat = {
  description: "a CSV file",
  matches: () => true,
  options: [...TABLE_OPTIONS, "header", "delimiter", "decimal", "skipLines"],
  readsChunks: true,
  read: readCsv,
};

export function recogniseFormat(file: DataFile): ReadFormat | RefusedFormat {
  const head = peekText(file);
  return FORMATS.find((format) => format.matches(file, head)) ?? CSV;
}

import { readArff } from "./arff/read-arff.js";
import { hasSignature } from "./bytes.js";
import { readCsv } from "./csv/read-csv.js";
import type { DataFile } from "./data-file.js";
import type { Draft } from "./dataset.js";
import { isHdf5, readHdf5, readMat73 } from "./hdf5/read-hdf5.js";
import { looksLikeJson } from "./json/parse.js";
import { readJson } from "./json/read-json.js";
import { looksLikeLibsvm, readLibsvm } from "./libsvm/read-libsvm.js";
import { isLevel4, matVersion } from "./mat/header.js";
import { readMat } from "./mat/read-mat.js";
import { NPY_SIGNATURE } from "./numpy/header.js";
import { readNpy, readNpz } from "./numpy/read-numpy.js";
import { gunzip } from "./packed/gzip.js";
import { listZip, unzipOnlyFile } from "./packed/zip.js";
import { readParquet } from "./parquet/read-parquet.js";
import { type OptionName, SAMPLE_OPTIONS, TABLE_OPTIONS, VARIABLE_OPTIONS } from "./read-options.js";
import { isSafetensors, readSafetensors } from "./safetensors/read-safetensors.js";
import { loaded } from "./streamed-file.js";
import { peekText } from "./text.js";
import { readXlsx } from "./xlsx/read-xlsx.js";
import { isWorkbook } from "./xlsx/workbook.js";

interface Format {
  /** Completes "it appears to be ...". */
  readonly description: string;
  /** `head` is the start of the file as text. */
  matches(file: DataFile, head: string): boolean;
}

export interface ReadFormat extends Format {
  readonly options: readonly OptionName[];
  /** Whether `read` takes the content through `chunks` alone, so that a large file need not be loaded. */
  readonly readsChunks?: true;
  read(file: DataFile): Draft;
}

/** A format whose library is loaded when it is first needed, and so only by the readers that return a promise. */
export interface LoadedFormat extends Format {
  readonly options: readonly OptionName[];
  readLater(file: DataFile): Promise<Draft>;
}

/** A wrapping around a file of another format. */
interface PackedFormat extends Format {
  readonly readsChunks?: true;
  unpack(file: DataFile): DataFile;
}

interface RefusedFormat extends Format {
  readonly remedy: string;
}

export const FORMATS_READ =
  "CSV and other text tables, xlsx, JSON, JSON Lines, ARFF, libsvm, Parquet, .npy, .npz, safetensors, MATLAB, HDF5 and .h5ad, each also in gzip or zip";

const SAVE_AS_CSV = "Save the table as CSV.";
const SAVE_AS_XLSX = "Save it as .xlsx without a password, or as CSV.";
const SAVE_AS_V7 = "Load it in MATLAB or Octave and save it again with save('data.mat', '-v7').";

function startsWith(signature: string): Format["matches"] {
  return ({ bytes }) => hasSignature(bytes, signature);
}

function hasOtherCompression(bytes: Uint8Array): boolean {
  return hasSignature(bytes, "1AY&SY", 4) || hasSignature(bytes, "\xfd7zXZ") || hasSignature(bytes, "\x28\xb5\x2f\xfd");
}

/** R compresses what it saves, often in a way that is not unpacked here. Then the name decides. */
function isPackedAs({ bytes, name }: DataFile, extension: RegExp): boolean {
  return extension.test(name) && (hasOtherCompression(bytes) || hasSignature(bytes, "\x1f\x8b"));
}

/** None while only the start of a large file is at hand, since the directory is at the end. */
function namesInZip(file: DataFile): string[] {
  return file.bytes.length === file.size && hasSignature(file.bytes, "PK\x03\x04")
    ? listZip(file).map(({ name }) => name)
    : [];
}

/** Tried in order: formats with a signature first, then the kinds of text. */
const FORMATS: readonly (ReadFormat | LoadedFormat | PackedFormat | RefusedFormat)[] = [
  {
    description: "a MATLAB level 5 file",
    matches: ({ bytes }, head) => matVersion(bytes) === 1 || /^MATLAB 5(\.0 MAT-file|.{0,10}$)/.test(head),
    options: VARIABLE_OPTIONS,
    read: readMat,
  },
  {
    description: "a MATLAB v7.3 (HDF5) file",
    matches: ({ bytes }, head) => matVersion(bytes) === 2 || head.startsWith("MATLAB 7.3 MAT-file"),
    options: VARIABLE_OPTIONS,
    readLater: readMat73,
  },
  {
    description: "an HDF5 file",
    matches: ({ bytes }) => isHdf5(bytes),
    options: VARIABLE_OPTIONS,
    readLater: readHdf5,
  },
  {
    description: "a safetensors file",
    matches: ({ bytes }) => isSafetensors(bytes),
    options: VARIABLE_OPTIONS,
    read: readSafetensors,
  },
  {
    description: "an R object (.rds)",
    matches: (file) => hasSignature(file.bytes, "X\n\0\0\0") || isPackedAs(file, /\.rds$/i),
    remedy: 'Export it in R with write.csv(readRDS("data.rds"), "data.csv").',
  },
  {
    description: "an R workspace (.RData)",
    matches: (file, head) => /^RD[XAB][23]\n[XAB]\n/.test(head) || isPackedAs(file, /\.(rdata|rda)$/i),
    remedy: 'In R, print(load("data.RData")) names its objects. Export one with write.csv(name, "data.csv").',
  },
  {
    description: "a Feather or Arrow file",
    matches: ({ bytes }) => hasSignature(bytes, "ARROW1\0\0") || hasSignature(bytes, "FEA1\0\0\0\0"),
    remedy:
      'Export it in Python with pd.read_feather("data.feather").to_parquet("data.parquet"), ' +
      'or in R with write.csv(arrow::read_feather("data.feather"), "data.csv").',
  },
  {
    description: "an Arrow stream",
    matches: ({ bytes, name }) => hasSignature(bytes, "\xff\xff\xff\xff") && /\.(arrows?|ipc|feather)$/i.test(name),
    remedy: 'Export it in Python with pyarrow.ipc.open_stream("data.arrow").read_pandas().to_parquet("data.parquet").',
  },
  { description: "a MATLAB level 4 file", matches: ({ bytes }) => isLevel4(bytes), remedy: SAVE_AS_V7 },
  { description: "an Octave text file", matches: startsWith("# Created by Octave"), remedy: SAVE_AS_V7 },
  { description: "an Excel .xls or encrypted workbook", matches: startsWith("\xd0\xcf\x11\xe0"), remedy: SAVE_AS_XLSX },
  {
    description: "an Excel workbook",
    matches: (file) => isWorkbook(namesInZip(file)),
    options: [...TABLE_OPTIONS.filter((option) => option !== "encoding"), "sheet", "header", "decimal", "skipLines"],
    read: readXlsx,
  },
  {
    description: "an .ods or .xlsb workbook",
    matches: (file) => namesInZip(file).some((name) => name === "content.xml" || name === "xl/workbook.bin"),
    remedy: SAVE_AS_XLSX,
  },
  {
    description: "a NumPy .npz file",
    matches(file) {
      const names = namesInZip(file);
      return names.length > 0 && names.every((name) => name.endsWith(".npy"));
    },
    options: VARIABLE_OPTIONS,
    read: readNpz,
  },
  {
    description: "a NumPy .npy file",
    matches: startsWith(NPY_SIGNATURE),
    options: TABLE_OPTIONS.filter((option) => option !== "encoding"),
    readsChunks: true,
    read: readNpy,
  },
  { description: "a zip archive", matches: startsWith("PK\x03\x04"), unpack: unzipOnlyFile },
  {
    description: "a gzip file",
    matches: startsWith("\x1f\x8b"),
    readsChunks: true,
    unpack: (file) => readied(gunzip(file)),
  },
  {
    description: "a tar archive",
    matches: ({ bytes }) => bytes.subarray(0, 257).includes(0) && hasSignature(bytes, "ustar", 257),
    remedy: "Unpack it with tar -xf, and name a file or a folder from it.",
  },
  {
    description: "compressed with bzip2, xz or Zstandard",
    matches: ({ bytes }) => hasOtherCompression(bytes),
    remedy: "Unpack it first.",
  },
  {
    description: "a Parquet file",
    matches: startsWith("PAR1\x15"),
    options: TABLE_OPTIONS.filter((option) => option !== "encoding"),
    readLater: readParquet,
  },
  {
    description: "a Python pickle",
    matches: ({ bytes }) => bytes[0] === 0x80 && bytes[1] >= 2 && bytes[1] <= 5,
    remedy: "Loading one could run code. Save the data with np.savez, or as CSV.",
  },
  {
    description: "binary data",
    // A stray NUL in text is reported later, with its line. Binary data has many control characters.
    matches: (_, head) => (head.match(/[^\P{Cc}\s]/gu)?.length ?? 0) > Math.max(2, head.length / 50),
    remedy: "It is damaged, or in a format that is not known.",
  },
  {
    description: "JSON",
    matches: (_, head) => looksLikeJson(head),
    options: [...TABLE_OPTIONS, ...VARIABLE_OPTIONS, "header"],
    read: readJson,
  },
  { description: "HTML or XML", matches: (_, head) => /^\s*<(\?xml|!doctype|html)/i.test(head), remedy: SAVE_AS_CSV },
  {
    description: "an ARFF file",
    // A long opening comment can hide the declarations, and then the name decides.
    matches: ({ name }, head) =>
      /^[ \t]*@(relation|attribute)\s/im.test(head) || (/\.arff$/i.test(name) && /^\s*%/.test(head)),
    options: TABLE_OPTIONS,
    read: readArff,
  },
  {
    description: "a libsvm file",
    matches: ({ options }, head) => options.delimiter === undefined && looksLikeLibsvm(head),
    options: [...SAMPLE_OPTIONS, "firstIndex", "encoding"],
    read: readLibsvm,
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

export function recogniseFormat(file: DataFile): ReadFormat | LoadedFormat | PackedFormat | RefusedFormat {
  const head = peekText(file);
  return FORMATS.find((format) => format.matches(file, head)) ?? CSV;
}

/** The file as its reader needs it: in memory, unless that takes it in chunks. */
export const readied = (file: DataFile): DataFile => ("readsChunks" in recogniseFormat(file) ? file : loaded(file));

import type { Label } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import type { ImageShape } from "../../methods/image/image-shape.js";
import type { ColumnPlaces, Reading } from "./reading.js";

/** One value to a pixel, or its red, green and blue. */
export type Color = "grey" | "rgb";

/** What the subfolders of a folder of images stand for. */
export type Layout = "classes" | "cameras";

/** For each column of X that holds text, its categories: a value in X is a position in that list. */
export type Categories = readonly (readonly string[] | undefined)[];

/** Named columns that describe samples or features, with one value for each. A missing value is null. */
export type Annotations = Readonly<Record<string, readonly (Label | null)[]>>;

/** The samples and labels of a data file. */
export interface Dataset {
  /** One sample to a row. A missing value is NaN. */
  X: Matrix;
  /** One label for each row, or none at all when the file is read without labels. */
  y: Label[];
  /** The names of the columns of X, when the file names its columns. */
  featureNames: string[] | undefined;
  /** The name of the column or variable that held the labels. */
  labelName: string | undefined;
  /** The name of each sample, when the file names them. */
  ids?: string[];
  /** What else is known of the samples, such as their batch, sex or date. None of it is in X. */
  annotations?: Annotations;
  /** What is known of the features, such as a gene's description. */
  featureAnnotations?: Annotations;
  /** What the option `groups` names: samples of one group belong on one side of a split. */
  groups?: Label[];
  /** Present if some features are text. X holds codes for those, which want a OneHotEncoder. */
  categories?: Categories;
  /** How the file was read. */
  reading?: Reading;
  /** Each guess that was made, with the flag that overrides it. */
  notes: string[];
  /** What could make a score from this data untrue. Show these beside any figure. */
  warnings?: string[];
  /** Present if labels were looked for in a table, and nothing looked like them. It says what to do. */
  whyNoLabels?: string;
  /** The test part of data that comes split. X and y are then the training part. */
  test?: { X: Matrix; y: Label[]; ids?: string[]; files?: string[] };
  /** For several views: how many columns of X each has. */
  viewWidths?: readonly number[];
  /** For images: [height, width]. */
  imageShape?: ImageShape;
  color?: Color;
  /** For images: the path of each row's file. */
  files?: string[];
  /** For camera folders: the name of each row's folder. */
  domains?: string[];
}

/** A data set as the readers give it. */
export interface AnnotatedDataset extends Dataset {
  annotations: Annotations;
  warnings: string[];
}

/** What a format's reader gives, for `annotate` to finish. Some labels may be missing. */
export interface Draft extends Omit<Dataset, "y" | "groups"> {
  y: (Label | null)[];
  groups?: (Label | null)[];
  /** To be joined to the samples. */
  sampleSheet?: SampleSheet;
}

/** A small table of text with a row for each sample. A list of labels is a sheet of one column. */
export interface SampleSheet {
  /** What messages call it. */
  readonly name: string;
  readonly columns: readonly SheetColumn[];
  /** From reading its own file. */
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
}

export interface SheetColumn {
  readonly name: string | undefined;
  readonly cells: readonly string[];
}

/** The bytes of a second file, and what messages call it. */
export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface ImageOptions {
  /** Resize images to this [height, width]. */
  size?: ImageShape;
  /** By default, images are grey unless one has a coloured pixel. */
  color?: Color;
}

/** How to read a data file. What is left out is guessed. */
export interface ReadOptions extends ImageOptions {
  /** The label column: a name, "first", "last" or a position counted from 1. `false` reads no labels. */
  label?: string | number | false;
  /**
   * A list of labels, a sample sheet or a .cls file: its path, its content, or the name of another sheet of the
   * workbook. `label`, `groups` and `id` may then name its columns.
   */
  labels?: string | NamedBytes | Blob;
  /** The column that names the samples, given as for `label`. */
  id?: string | number;
  /** The column, such as a patient's name, that says which samples belong together. */
  groups?: string | number;
  /** Keep only the samples of these classes. */
  classes?: readonly Label[];
  /** "FIRST:LAST": the features are these two columns and those between. The others describe the samples. */
  features?: string;
  /** Read no labels, instead of guessing or failing, if nothing in the file looks like them. */
  labelsOptional?: boolean;
  /** Whether the first row of a CSV table names its columns. */
  header?: boolean;
  /** The character between CSV fields, "tab", or "space" for any run of spaces and tabs. */
  delimiter?: string;
  decimal?: "." | ",";
  /** Any name that `TextDecoder` knows, such as "windows-1251" or "shift_jis". */
  encoding?: string;
  /** How many lines stand above a CSV table. */
  skipLines?: number;
  /** Columns to pass over, given as for `label`. "none" keeps a column that looks like an index. */
  ignore?: readonly (string | number)[];
  /** Columns to read as categories, whatever they hold, given as for `label`. */
  categorical?: readonly (string | number)[];
  /** What stands for a missing value, such as "-" or "-999", besides the usual "", "?" and "NA". */
  missing?: readonly string[];
  /** Labels, such as "NA", that are classes and not missing values. */
  notMissing?: readonly string[];
  /** The variable of a MATLAB, .npz or JSON file that holds the samples. */
  x?: string;
  /** The variable that holds the labels. For `readDataset`, it may instead be the path of an .npy file. */
  y?: string;
  /** Whether the samples are the rows or the columns of the table or variable. */
  samples?: "rows" | "columns";
  /** The sheet of a workbook: its name, or a position counted from 1. */
  sheet?: string | number;
  /** The index of the first feature in a libsvm file. */
  firstIndex?: 0 | 1;
  /** By default, subfolders are classes unless all have names such as cam_a or camera2. */
  layout?: Layout;
  /** The columns that a fitted model needs. The file may then hold labels or not. */
  expect?: {
    features: number;
    featureNames?: readonly string[];
    labelName?: string;
    categories?: Categories;
    places?: ColumnPlaces;
    viewWidths?: readonly number[];
    imageShape?: ImageShape;
    color?: Color;
  };
}

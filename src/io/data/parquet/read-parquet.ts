import { notDownloaded } from "../../../backend/error.js";
import { messageOf, SubspaceError, show } from "../../../core/errors.js";
import type { FileMetaData } from "../../../vendor/hyparquet.js";
import { type DataFile, listSome } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { checkValueCount } from "../limits.js";
import { tableToDataset } from "../table/table-to-dataset.js";
import { Field } from "./field.js";
import { damaged, type Library, readRowGroup } from "./row-group.js";

/** What pandas calls an index without a name. In CSV it has an empty heading. */
const UNNAMED_INDEX = /^__index_level_\d+__$/;

/** pandas stores its index after the other columns, and names it in a note of its own. */
function indexNames({ key_value_metadata: notes = [] }: FileMetaData): unknown[] {
  const { index_columns: names } = Object(JSON.parse(notes.find(({ key }) => key === "pandas")?.value ?? "{}"));
  return Array.isArray(names) ? names : [];
}

/** A copy, since the library wants a buffer of its own, which the bytes of a Node Buffer are not. */
const bufferOf = (bytes: Uint8Array) => new Uint8Array(bytes).buffer;

function readMetadata({ bytes }: DataFile, library: Library): FileMetaData {
  const footerBytes = 8 + new DataView(bufferOf(bytes.subarray(-8))).getUint32(0, true);
  return library.parquetMetadata(bufferOf(bytes.subarray(-footerBytes)), { geoparquet: false });
}

const sum = (counts: readonly (number | bigint)[]) => counts.reduce<number>((total, each) => total + Number(each), 0);

function decodeFields(file: DataFile, library: Library): { rows: number; fields: Field[] } {
  const metadata = readMetadata(file, library);
  const rows = Number(metadata.num_rows);
  const groups = metadata.row_groups
    .map((group) => ({ rows: Number(group.num_rows), columns: group.columns.flatMap((each) => each.meta_data ?? []) }))
    .filter((group) => group.rows > 0);
  if (sum(groups.map((group) => group.rows)) !== rows) throw damaged(file, "its count of rows is wrong");
  if (rows === 0) throw file.error("it has no rows of data.");
  const stated = sum(groups.flatMap(({ columns }) => columns.map((column) => column.num_values)));
  checkValueCount(file, rows, Math.ceil(stated / rows));

  const schema = library.parquetSchema(metadata);
  const stored = schema.children.map(({ element }) => element.name);
  if (new Set(stored).size < stored.length) throw file.error("two of its columns have the same name. Rename one.");
  const index = indexNames(metadata);
  const isIndex = (name: string) => index.includes(name) || UNNAMED_INDEX.test(name);
  const names = [...stored.filter(isIndex), ...stored.filter((name) => !isIndex(name))];
  // One long list widens every row.
  let width = 0;
  const widen = () => checkValueCount(file, rows, ++width);
  const fields = names.map((name) => new Field(UNNAMED_INDEX.test(name) ? "" : name, rows, widen));
  let start = 0;
  for (const group of groups) {
    const columns = readRowGroup(file, library, schema, group);
    for (const [at, name] of names.entries()) {
      const values = columns.get(name) ?? [];
      for (let row = 0; row < group.rows; row++) fields[at].set(start + row, values[row]);
    }
    start += group.rows;
  }
  return { rows, fields: fields.flatMap((field) => field.leaves()) };
}

function readFields(file: DataFile, library: Library): ReturnType<typeof decodeFields> {
  try {
    return decodeFields(file, library);
  } catch (error) {
    throw error instanceof SubspaceError ? error : damaged(file, messageOf(error).slice(0, 120));
  }
}

export async function readParquet(file: DataFile): Promise<Draft> {
  const library = await import("../../../vendor/hyparquet.js").catch((cause) => {
    throw notDownloaded("The reader of Parquet files", cause);
  });
  const { rows, fields } = readFields(file, library);
  const binary = fields.filter(({ isBinary }) => isBinary).map(({ name }) => show(name));
  if (binary.length > 0) file.note(`Passed over the binary data in ${listSome(binary)}.`);
  const columns = fields.filter(({ isBinary }) => !isBinary);
  if (columns.length === 0) throw file.error("it has no columns of numbers or text.");
  return tableToDataset(file.with({}, "row"), {
    width: columns.length,
    names: columns.map(({ name }) => name),
    decimal: ".",
    forEachRow(visit) {
      for (let row = 0; row < rows; row++) {
        visit({ at: (at) => columns[at]?.textAt(row), numberAt: (at) => columns[at].numberAt(row) }, row + 1);
      }
    },
  });
}

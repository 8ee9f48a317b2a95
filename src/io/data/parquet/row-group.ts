// This calls hyparquet's decoders, and not its `parquetRead`. That one trusts the sizes that a page states, verifies no
// checksum, and on some damaged files leaves a promise rejected, which ends a Node process.
import { Gunzip } from "../../../vendor/fflate.js";
import type { ColumnMetaData, DecodedArray, SchemaTree } from "../../../vendor/hyparquet.js";
import { crc32 } from "../../crc32.js";
import { viewOf } from "../bytes.js";
import type { DataFile } from "../data-file.js";
import { countUnpacked } from "../limits.js";
import { inflateUpTo } from "../packed/inflate.js";

export type Library = typeof import("../../../vendor/hyparquet.js");

const CODECS = ["UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD"];

export const damaged = (file: DataFile, symptom: string) => file.damaged("Parquet file", symptom);

const isWithin = (most: number, ...counts: unknown[]) =>
  counts.every((count) => typeof count === "number" && Number.isInteger(count) && count >= 0 && count <= most);

/** The bytes of one column of one row group, once the header of each page has been checked. */
function checkedPages(file: DataFile, library: Library, column: ColumnMetaData): DataView {
  const refuse = (fault: string) => damaged(file, `a page of ${column.path_in_schema[0]} ${fault}`);
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const bytes = file.bytes.subarray(start, start + Number(column.total_compressed_size));
  const reader = { view: viewOf(bytes), offset: 0 };
  let unread = Number(column.num_values);
  while (reader.offset < bytes.length - 1) {
    const header = library.parquetHeader(reader);
    const { compressed_page_size: packed, uncompressed_page_size: size, crc, data_page_header_v2: v2 } = header;
    const values = (header.data_page_header ?? v2)?.num_values ?? 0;
    const isSound =
      isWithin(bytes.length - reader.offset, packed) &&
      isWithin(8 * size, size, header.dictionary_page_header?.num_values ?? 0) &&
      isWithin(unread, values) &&
      (!v2 || isWithin(values, v2.num_nulls)) &&
      (!v2 || isWithin(packed, v2.definition_levels_byte_length, v2.repetition_levels_byte_length));
    if (!isSound) throw refuse("has a wrong size");
    const page = bytes.subarray(reader.offset, reader.offset + packed);
    if (crc !== undefined && crc >>> 0 !== crc32(page)) throw refuse("fails its checksum");
    countUnpacked(file, Math.max(0, size - packed));
    unread -= values;
    reader.offset += packed;
  }
  if (unread !== 0) throw refuse("is missing");
  return reader.view;
}

/** The values of each column by name, in which a list is an array and a struct an object. */
export function readRowGroup(
  file: DataFile,
  library: Library,
  schema: SchemaTree,
  { rows, columns }: { rows: number; columns: readonly ColumnMetaData[] },
): Map<string, DecodedArray> {
  const parsers = library.DEFAULT_PARSERS;
  const compressors = {
    GZIP: (page: Uint8Array, size: number) => inflateUpTo(Gunzip, page, size) ?? new Uint8Array(),
    ZSTD: (page: Uint8Array, size: number) => library.unzstd(page, new Uint8Array(size)),
  };
  // By name, since the library's own search is slow in a table of genes.
  const fields = new Map(
    schema.children.map((tree) => [tree.element.name, { tree, parts: new Map<string, DecodedArray>() }]),
  );
  for (const column of columns) {
    const { codec, type, path_in_schema: pathInSchema } = column;
    if (!CODECS.includes(codec)) {
      throw file.error(`it is compressed with ${codec}, which is not read. Save it again with compression="snappy".`);
    }
    const field = fields.get(pathInSchema[0]);
    if (!field) throw damaged(file, `the column ${pathInSchema[0]} is not declared`);
    const schemaPath = [schema, ...library.getTreePath(field.tree, pathInSchema.slice(1))];
    const { element } = schemaPath[schemaPath.length - 1];
    const { data } = library.readColumn(
      { view: checkedPages(file, library, column), offset: 0 },
      { groupStart: 0, groupRows: rows, selectStart: 0, selectEnd: rows },
      { pathInSchema, type, element, schemaPath, codec, parsers, compressors, utf8: false },
    );
    field.parts.set(pathInSchema.join("."), library.flatten(data));
  }
  return new Map(
    [...fields].map(([name, { tree, parts }]) => {
      if (tree.children.length > 0) library.assembleNested(parts, tree, parsers);
      const values = parts.get(name);
      if (values?.length !== rows) throw damaged(file, `the column ${name} has a wrong count of rows`);
      return [name, values];
    }),
  );
}

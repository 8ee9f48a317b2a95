import { strToU8, zipSync } from "fflate";

/** A workbook of one sheet from its XML, for what openpyxl will not write. */
export function workbook(rows: string | Uint8Array, strings = "") {
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const sheet = typeof rows === "string" ? strToU8(`<worksheet><sheetData>${rows}</sheetData></worksheet>`) : rows;
  return zipSync({
    "xl/workbook.xml": strToU8('<workbook><sheets><sheet name="One" sheetId="1" r:id="a"/></sheets></workbook>'),
    "xl/_rels/workbook.xml.rels": strToU8(
      relation("a", "worksheet", "/xl/one.xml") + relation("b", "sharedStrings", "s.xml"),
    ),
    "xl/one.xml": sheet,
    "xl/s.xml": strToU8(`<sst>${strings}</sst>`),
  });
}

export function rowOf(values: readonly (string | number)[]): string {
  const cell = (value) =>
    typeof value === "number" ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return `<row>${values.map(cell).join("")}</row>`;
}

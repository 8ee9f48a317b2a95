import { strToU8, zipSync } from "fflate";

export const relationships = (targets: Record<string, string>) =>
  `<Relationships>${Object.entries(targets)
    .map(([type, target]) => `<Relationship Id="${type}" Type="x/${type}" Target="${target}"/>`)
    .join("")}</Relationships>`;

export const sheetOf = (rows: string, after = "") =>
  `<?xml version="1.0"?><worksheet><sheetData>${rows}</sheetData>${after}</worksheet>`;

export const bookOf = (name: string, before = "") =>
  `<workbook>${before}<sheets><sheet name="${name}" sheetId="1" r:id="worksheet"/></sheets></workbook>`;

export function zipOf(parts: Record<string, string | Uint8Array>) {
  const bytesOf = (part) => (typeof part === "string" ? strToU8(part) : part);
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, bytesOf(part)])));
}

/** A workbook of one sheet from its XML, for what openpyxl will not write. `parts` replace the usual ones. */
export function workbook(rows: string | Uint8Array, strings = "", parts = {}) {
  return zipOf({
    "xl/workbook.xml": bookOf("One"),
    "xl/_rels/workbook.xml.rels": relationships({ worksheet: "/xl/one.xml", sharedStrings: "s.xml", styles: "t.xml" }),
    "xl/one.xml": typeof rows === "string" ? sheetOf(rows) : rows,
    "xl/s.xml": `<sst>${strings}</sst>`,
    "xl/t.xml": "<styleSheet/>",
    ...parts,
  });
}

export function rowOf(values: readonly (string | number)[]): string {
  const cell = (value) =>
    typeof value === "number" ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  return `<row>${values.map(cell).join("")}</row>`;
}

import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import { type DateFormat, dateFormatOf } from "./dates.js";
import { openPackage, type Package } from "./package.js";
import { RichText, unescapeExcel } from "./rich-text.js";
import { damaged, localName, type XmlVisitor } from "./xml.js";

const USUAL_PART = "xl/workbook.xml";
const ROOT_RELATIONSHIPS = "_rels/.rels";

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  visit(visitor: XmlVisitor): void;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  /** The texts that cells refer to by number. */
  readonly strings: readonly string[];
  /** For each style that cells refer to by number, whether it shows a date. */
  readonly dateFormats: readonly (DateFormat | undefined)[];
  readonly from1904: boolean;
}

/** By the names in a zip archive. Documents, slides and binary workbooks are packages too. */
export function isWorkbook(names: readonly string[]): boolean {
  const isOther = (name: string) => /^(word|ppt)\/|^xl\/workbook\.bin$/.test(name);
  return names.includes(USUAL_PART) || (names.includes(ROOT_RELATIONSHIPS) && !names.some(isOther));
}

function readStrings(file: DataFile, parts: Package, path: string): string[] {
  const strings: string[] = [];
  const rich = new RichText();
  parts.visit(path, {
    open: (name) => rich.open(name),
    close: (name, text) =>
      name === "si" ? checkValueCount(file, strings.push(rich.take()), 1) : rich.close(name, text),
  });
  return strings;
}

function readDateFormats(parts: Package, path: string): (DateFormat | undefined)[] {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  // Named and conditional styles have the same tags, in lists of their own.
  let list = "";
  parts.visit(path, {
    open(name, { numFmtId = "0", formatCode }) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      else if (name === "numFmt" && list === "numFmts") codes.set(Number(numFmtId), formatCode);
      else if (name === "xf" && list === "cellXfs") ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  const formats = new Map([...new Set(ids)].map((id) => [id, dateFormatOf(id, codes.get(id))]));
  return ids.map((id) => formats.get(id));
}

export function openWorkbook(file: DataFile): Workbook {
  const parts = openPackage(file);
  const roots = parts.has(ROOT_RELATIONSHIPS) ? parts.relationshipsOf("") : [];
  const path = roots.find(({ type }) => type === "officeDocument")?.path ?? USUAL_PART;
  const relationships = parts.relationshipsOf(path);
  const ofType = (wanted: string) => relationships.filter(({ type }) => type === wanted);
  // A sheet that is only a chart has another type.
  const worksheets = new Map(ofType("worksheet").map(({ id, path }) => [id, path]));
  const sheets: Sheet[] = [];
  let from1904 = false;
  parts.visit(path, {
    open(tag, attributes) {
      const { name = "", state = "visible", date1904 } = attributes;
      if (tag === "workbookPr") from1904 ||= date1904 === "1" || date1904 === "true";
      if (tag !== "sheet") return;
      const target = worksheets.get(Object.entries(attributes).find(([key]) => localName(key) === "id")?.[1]);
      if (target === undefined) return;
      const visit = (visitor: XmlVisitor) => parts.visit(target, visitor);
      sheets.push({ name: unescapeExcel(name), hidden: state !== "visible", visit });
    },
  });
  if (sheets.length === 0) throw damaged(file, "it lists no sheet of cells");
  const [[shared], [styles]] = ["sharedStrings", "styles"].map(ofType);
  return {
    sheets,
    strings: shared ? readStrings(file, parts, shared.path) : [],
    dateFormats: styles && parts.has(styles.path) ? readDateFormats(parts, styles.path) : [],
    from1904,
  };
}

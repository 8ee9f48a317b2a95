import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import { listZip, type ZipEntry } from "../packed/zip.js";
import { decodeText } from "../text.js";
import { attribute, type Tag, tagsOf, unescapeXml } from "./xml.js";

export const WORKBOOK_PART = "xl/workbook.xml";

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  xml(): string;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  /** The texts that cells refer to by number. */
  readonly strings: readonly string[];
}

export const damaged = (file: DataFile, symptom: string) => file.damaged("workbook", symptom);

const [nameOf, stateOf, idOf, relationOf, targetOf, typeOf] = ["name", "state", "id", "Id", "Target", "Type"].map(
  attribute,
);

/** The text from here to the tag `end`, with its runs joined and its pronunciation guides left out. */
export function readRichText(tags: Iterator<Tag>, end: string): string {
  let text = "";
  let phonetic = false;
  for (let next = tags.next(); !next.done && next.value.name !== end; next = tags.next()) {
    const tag = next.value;
    if (tag.name === "rPh" || tag.name === "/rPh") phonetic = tag.name === "rPh";
    else if (tag.name === "t" && !phonetic) text += unescapeXml(tag.text);
  }
  return text;
}

function readStrings(file: DataFile, xml: string): string[] {
  const strings: string[] = [];
  const tags = tagsOf(xml);
  for (const { name } of tags) if (name === "si") checkValueCount(file, strings.push(readRichText(tags, "/si")), 1);
  return strings;
}

function tagsNamed(xml: string, name: string): Tag[] {
  const found: Tag[] = [];
  for (const tag of tagsOf(xml)) if (tag.name === name) found.push(tag);
  return found;
}

export function openWorkbook(file: DataFile): Workbook {
  const parts = new Map<string, ZipEntry>(listZip(file).map((entry) => [entry.name.toLowerCase(), entry]));
  const read = (path: string) => {
    const entry = parts.get(path.toLowerCase());
    if (!entry) throw damaged(file, `${path} is missing`);
    return decodeText(file.holding(entry.unpack()));
  };
  const readTarget = (relation: Tag) => {
    const target = targetOf(relation) ?? "";
    return read(target.startsWith("/") ? target.slice(1) : `xl/${target}`);
  };
  const relations = tagsNamed(read("xl/_rels/workbook.xml.rels"), "Relationship");
  const ofType = (type: string) => relations.filter((relation) => typeOf(relation)?.endsWith(`/${type}`));
  const worksheets = new Map(ofType("worksheet").map((relation) => [relationOf(relation), relation]));
  const sheets = tagsNamed(read(WORKBOOK_PART), "sheet").flatMap((tag) => {
    // A sheet that is only a chart has another type.
    const relation = worksheets.get(idOf(tag));
    const hidden = (stateOf(tag) ?? "visible") !== "visible";
    return relation ? [{ name: nameOf(tag) ?? "", hidden, xml: () => readTarget(relation) }] : [];
  });
  const [shared] = ofType("sharedStrings");
  return { sheets, strings: shared ? readStrings(file, readTarget(shared)) : [] };
}

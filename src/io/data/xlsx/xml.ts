import { SaxesParser } from "../../../vendor/saxes.js";
import type { DataFile } from "../data-file.js";
import { openDocument } from "../text.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace prefix. */
export interface XmlVisitor {
  open(name: string, attributes: Attributes): void;
  /** `text` is what stands between the last tag and this one. */
  close?(name: string, text: string): void;
}

export const damaged = (file: DataFile, symptom: string) => file.damaged("workbook", symptom);

export const localName = (name: string) => name.slice(name.indexOf(":") + 1);

/** Streams a part of a workbook past `visitor`. No tree is built, and no entity that a file defines is expanded. */
export function visitXml(part: DataFile, path: string, visitor: XmlVisitor): void {
  // As a fragment, it may have no document type, which a workbook never has.
  const parser = new SaxesParser({ position: false, fragment: true, xmlns: false });
  let text = "";
  const addText = (piece: string) => {
    text += piece;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name, attributes }) => {
    text = "";
    visitor.open(localName(name), attributes);
  });
  parser.on("closetag", ({ name }) => {
    visitor.close?.(localName(name), text);
    text = "";
  });
  parser.on("error", ({ message }) => {
    throw damaged(part, `${path} is not well-formed XML (${message.slice(0, 80).replace(/\.$/, "")})`);
  });
  let isFirst = true;
  for (const piece of openDocument(part)()) {
    parser.write(isFirst ? piece.replace(/^\s*<\?xml\s[^>]*>/, "") : piece);
    isFirst = false;
  }
  parser.close();
}

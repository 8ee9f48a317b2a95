// As much of XML as a workbook needs. There is no tree, and no entity that a file defines is expanded.
import { characterOf } from "../number-types.js";

export interface Tag {
  /** Without its namespace prefix, and with "/" in front where it closes. An empty element gives both tags. */
  readonly name: string;
  readonly attributes: string;
  /** What follows, up to the next tag, still escaped. */
  readonly text: string;
}

const TAG = /<(\/?)(?:[\w.-]{1,64}:)?([\w.-]{1,64})([^<>]*)>([^<]*)/g;
const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

function escapeCdata(xml: string): string {
  return xml.replace(/<!\[CDATA\[(.*?)(?:\]\]>|$)/gs, (_, text: string) =>
    text.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  );
}

export function* tagsOf(xml: string): Generator<Tag> {
  for (const [, slash, name, attributes, text] of escapeCdata(xml).matchAll(TAG)) {
    const isEmpty = attributes.endsWith("/");
    yield { name: slash + name, attributes, text: isEmpty ? "" : text };
    if (isEmpty) yield { name: `/${name}`, attributes: "", text };
  }
}

/** Undoes XML's escapes, and Excel's own _x000D_. */
export function unescapeXml(text: string): string {
  return text.replace(
    /&(lt|gt|amp|quot|apos);|&#(\d{1,7}|x[\da-fA-F]{1,6});|_(x[\da-fA-F]{4})_/g,
    (_, name?: string, code?: string, excel?: string) =>
      name ? ENTITIES[name] : characterOf(Number(`0${code ?? excel}`)),
  );
}

/** A reader of one attribute, whatever its namespace prefix. */
export function attribute(name: string): (tag: Tag) => string | undefined {
  const pattern = new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
  return ({ attributes }) => {
    const match = pattern.exec(attributes);
    return match ? unescapeXml(match[1] ?? match[2]) : undefined;
  };
}

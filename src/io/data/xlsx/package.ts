// A workbook is a zip archive of XML parts, which find each other through lists of relationships.
import type { DataFile } from "../data-file.js";
import { listZip } from "../packed/zip.js";
import { damaged, visitXml, type XmlVisitor } from "./xml.js";

export interface Relationship {
  readonly id: string | undefined;
  /** The last word of its type, such as "worksheet". */
  readonly type: string;
  readonly path: string;
}

export interface Package {
  visit(path: string, visitor: XmlVisitor): void;
  has(path: string): boolean;
  /** Those of the package itself are at "". */
  relationshipsOf(path: string): Relationship[];
}

/** Names of parts are URLs, in which case does not matter. */
const keyOf = (path: string) => new URL(path.replaceAll("\\", "/"), "file:///").pathname.toLowerCase();

export function openPackage(file: DataFile): Package {
  const resolve = (path: string) => {
    try {
      return keyOf(path);
    } catch {
      throw damaged(file, `${path} is not the name of a part`);
    }
  };
  const parts = new Map(listZip(file).map((entry) => [resolve(entry.name), entry]));
  const visit: Package["visit"] = (path, visitor) => {
    const entry = parts.get(resolve(path));
    if (!entry) throw damaged(file, `${path} is missing`);
    visitXml(file.holding(entry.unpack()), entry.name, visitor);
  };
  return {
    visit,
    has: (path) => parts.has(resolve(path)),
    relationshipsOf(path) {
      const folder = path.slice(0, path.lastIndexOf("/") + 1);
      const found: Relationship[] = [];
      visit(`${folder}_rels/${path.slice(folder.length)}.rels`, {
        open(name, { Id: id, Type: type = "", Target: target = "" }) {
          if (name !== "Relationship") return;
          const path = /^[/\\]/.test(target) ? target : folder + target;
          found.push({ id, type: type.slice(type.lastIndexOf("/") + 1), path });
        },
      });
      return found;
    },
  };
}

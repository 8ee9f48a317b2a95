// Fetches from Debian with an apt state of its own, which leaves the system's untouched and needs no root.
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { capture, writeFile } from "./shell.js";

/** Returns the options that make apt use the state in `folder`.
 * @param {string} folder @param {"deb" | "deb-src"} type @param {string[]} settings */
function updateApt(folder, type, settings = []) {
  const apt = `${folder}/apt`;
  for (const path of ["lists/partial", "cache/archives/partial"]) mkdirSync(`${apt}/${path}`, { recursive: true });
  const sources = readFileSync("/etc/apt/sources.list.d/debian.sources", "utf8");
  writeFile(`${apt}/sources/debian.sources`, sources.replaceAll(/^Types: deb$/gm, `Types: ${type}`));
  writeFile(`${apt}/status`, "");
  const options = [
    "Dir::Etc::SourceList=/dev/null",
    `Dir::Etc::SourceParts=${apt}/sources`,
    `Dir::State::Lists=${apt}/lists`,
    `Dir::State::status=${apt}/status`,
    `Dir::Cache=${apt}/cache`,
    ...settings,
  ].flatMap((option) => ["-o", option]);
  capture("apt-get", [...options, "update"]);
  return options;
}

/** Unpacks a source package, with Debian's patches, below `folder`.
 * @param {string} name @param {string} folder */
export function fetchDebianSource(name, folder) {
  capture("apt-get", [...updateApt(folder, "deb-src"), "source", name], { cwd: folder });
}

/** Unpacks a binary package of any architecture into `folder`, without installing it.
 * @param {string} name @param {string} architecture @param {string} folder */
export function fetchDebianPackage(name, architecture, folder) {
  const options = updateApt(folder, "deb", [`APT::Architecture=${architecture}`, `APT::Architectures=${architecture}`]);
  capture("apt-get", [...options, "download", name], { cwd: folder });
  const archive = readdirSync(folder).find((file) => file.endsWith(".deb"));
  capture("dpkg", ["-x", `${folder}/${archive}`, folder]);
}

// An application's folder with the packed package in it, and a static host for it.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";
import { at, capture } from "../../scripts/lib/shell.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript" };

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A new folder in which the tarball is unpacked as npm would install it, but with no registry. Remove it when done. */
export function installTarball() {
  const folder = mkdtempSync(join(tmpdir(), "subspace-app-"));
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(at("package.json"), "utf8"));
  // Packed from a copy without scripts, since some releases of npm would rebuild dist under the other tests.
  const copy = join(folder, "copy");
  const home = join(folder, "node_modules", manifest.name);
  for (const part of ["dist", "prebuilds"]) cpSync(at(part), join(copy, part), { recursive: true });
  writeFiles(folder, { "copy/package.json": JSON.stringify(manifest), "package.json": '{ "type": "module" }' });
  const [{ filename }] = JSON.parse(capture("npm", ["pack", "--json", "--offline"], { cwd: copy }));
  mkdirSync(home, { recursive: true });
  capture("tar", ["-xzf", join(copy, filename), "-C", home, "--strip-components=1"]);
  for (const name of Object.keys(manifest.dependencies)) {
    symlinkSync(at("node_modules", name), join(folder, "node_modules", name));
  }
  return folder;
}

export const pageWith = (script) => `<!doctype html><link rel="icon" href="data:,">${script}`;

/**
 * Serves a folder under a sub-path, with no isolation headers, and lists in `sent` each file that it sends.
 * `home` itself is an empty page. The query `?policy=` becomes a content security policy.
 */
export async function serve(folder) {
  const base = "/some/where/";
  const sent = [];
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    if (searchParams.has("policy")) response.setHeader("content-security-policy", searchParams.get("policy"));
    if (pathname === base) return response.setHeader("content-type", "text/html").end(pageWith(""));
    const path = join(folder, pathname.slice(base.length));
    if (!pathname.startsWith(base) || !existsSync(path) || !statSync(path).isFile())
      return response.writeHead(404).end();
    sent.push(path);
    response.writeHead(200, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      "cache-control": "max-age=600",
    });
    response.end(readFileSync(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { home: `http://127.0.0.1:${server.address().port}${base}`, sent, close };
}

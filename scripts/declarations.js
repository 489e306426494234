import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { root } from "./set-up.js";

const SOURCES = [
  "methods/catalogue",
  "options/common",
  "cli/options",
  "cli/tools",
  "formats/options",
  "databases/options",
  "options/option",
  "base/message",
  "expression/functions/catalogue",
];

/** The declarations of methods and options. The package does not export them, so they are bundled from the source. */
export async function declarations() {
  const folder = join(root, "node_modules/.cache");
  const outfile = join(folder, `declarations-${process.pid}.mjs`);
  mkdirSync(folder, { recursive: true });
  const contents = SOURCES.map((source) => `export * from "./src/${source}.ts";`).join("\n");
  await build({ stdin: { contents, resolveDir: root }, bundle: true, format: "esm", packages: "external", outfile });
  return import(pathToFileURL(outfile).href).finally(() => rmSync(outfile));
}

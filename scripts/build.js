// Bundles src/ into dist/, with type declarations and the licences of what the bundle takes in.
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { build } from "esbuild";
import { compileKernels } from "./kernels.js";
import { writeRibbonIcons } from "./ribbon-icons.js";
import { root } from "./set-up.js";

const readManifest = (folder) => JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));

function writeNotices(outdir, { inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const packagesByText = new Map();
  for (const folder of folders) {
    const { name, license } = readManifest(folder);
    const files = readdirSync(join(root, folder)).filter((file) => /^(licen[cs]e|notice)([.-]|$)/i.test(file));
    const text = files.map((file) => readFileSync(join(root, folder, file), "utf8")).join("\n") || license;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), name]);
  }
  const notices = Array.from(packagesByText, ([text, names]) => `${names.join(", ")}\n\n${text}`);
  writeFileSync(join(root, outdir, "THIRD-PARTY-NOTICES.txt"), notices.join(`\n${"-".repeat(80)}\n`));
}

await compileKernels();
rmSync(join(root, "dist"), { recursive: true, force: true });
// Small libraries that every command needs are bundled, since loading their many files would triple the start-up time.
// zod stays a dependency as well, for its types.
const { dependencies, peerDependencies } = readManifest(".");
const external = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => name !== "zod");
const shared = {
  absWorkingDir: root,
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  alias: { echarts: "echarts/dist/echarts.esm.min.mjs" },
  metafile: true,
  logLevel: "warning",
};
const forNode = {
  ...shared,
  platform: "neutral",
  mainFields: ["module", "main"],
  target: "node20.19",
  // Less text is quicker to start. Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  external: [...external, "node:*"],
  plugins: [withoutDebugLog()],
};
const { metafile } = await build({
  ...forNode,
  entryPoints: ["src/index.ts", "src/node/library.ts", "src/node/index.ts"],
  outdir: "dist",
});
const command = await build({
  ...forNode,
  entryPoints: ["src/cli/command.ts"],
  outdir: "dist/cli",
  // Beside it, since each built file finds the others from one folder below dist/.
  chunkNames: "[name]-[hash]",
  // commander is CommonJS, and requires Node's modules. The library, which also runs in browsers, must not have this.
  banner: {
    js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
  },
  plugins: [...forNode.plugins, inOneChunk("./src/cli/command.ts"), withoutSubprocesses()],
});
await build({
  ...forNode,
  entryPoints: ["src/cli/main.ts", "src/cli/command-thread.ts"],
  outdir: "dist/cli",
  splitting: false,
});
writeNotices("dist", { inputs: { ...metafile.inputs, ...command.metafile.inputs } });
// Built apart, so that a thread loads little, and the other files are not cut up for its sake.
await build({ ...forNode, entryPoints: ["src/node/thread.ts", "src/node/png-thread.ts"], outdir: "dist/thread" });

const workbench = await build({
  ...shared,
  entryPoints: {
    main: "src/workbench/main.tsx",
    worker: "src/workbench/engine/worker.ts",
    thread: "src/workbench/engine/thread.ts",
    style: "src/workbench/styles/style.css",
    index: "src/workbench/index.html",
    icon: "src/workbench/icon.svg",
    "excel/main": "src/excel/main.tsx",
    "excel/worker": "src/excel/worker.ts",
    "excel/style": "src/excel/style.css",
    "excel/index": "src/excel/index.html",
  },
  outdir: "dist/workbench",
  platform: "browser",
  target: "es2023",
  minify: true,
  loader: { ".html": "copy", ".svg": "copy" },
  // Left to itself zod tries `eval`, which the page's policy forbids.
  banner: { js: "globalThis.__zod_globalConfig ??= { jitless: true };" },
  plugins: [withoutDebugLog()],
});
writeNotices("dist/workbench", workbench.metafile);
copyFileSync(join(root, "src/excel/start.js"), join(root, "dist/workbench/excel/start.js"));
copyFileSync(join(root, "src/workbench/icon.svg"), join(root, "dist/workbench/excel/icon.svg"));
await writeRibbonIcons(join(root, "dist/workbench/excel/icons"));

if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, [join(root, "node_modules/typescript/bin/tsc")], { cwd: root, stdio: "inherit" });
}

/** @stdlib's debugging log needs Node, and the library must run in a browser too. */
function withoutDebugLog() {
  return {
    name: "no-debug",
    setup(bundler) {
      bundler.onResolve({ filter: /^debug$/ }, ({ path }) => ({ path, namespace: "silent" }));
      bundler.onLoad({ filter: /./, namespace: "silent" }, () => ({ contents: "module.exports = () => () => {};" }));
    },
  };
}

/** commander loads node:child_process, and the network with it, for subcommands that are programs. We have none. */
function withoutSubprocesses() {
  return {
    name: "no-subprocesses",
    setup(bundler) {
      bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
        /node_modules.commander/.test(importer) ? { path, namespace: "empty" } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
    },
  };
}

/**
 * esbuild makes a chunk for each set of lazy modules that share code, and Node is slow to load dozens of files. If each
 * lazy module imports the entry too, all that the entry needs is one chunk.
 */
function inOneChunk(entry) {
  return {
    name: "one-chunk",
    setup(bundler) {
      bundler.onResolve({ filter: /^\..*\.ts$/ }, ({ path, kind, resolveDir }) =>
        kind === "dynamic-import" ? { path: relative(root, join(resolveDir, path)), namespace: "lazy" } : undefined,
      );
      bundler.onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
        contents: `import "${entry}"; export * from ${JSON.stringify(`./${path}`)};`,
        resolveDir: root,
      }));
    },
  };
}

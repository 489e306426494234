// Fills in the generated parts of the docs. With --check it changes nothing, and fails if any is out of date.
//
//   <!-- options predict linear -->     the command's options; "shared" gives those of every command
//   <!-- methods -->                    the table of all commands
//   <!-- functions -->                  the table of the functions of formulas
//   <!-- run ARGS ## Title; Title -->   the command line and what it prints, or only the blocks with these titles
//
// Each runs to the next <!-- end -->. The commands of a page run in order, in one empty folder.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { declarations } from "./declarations.js";
import { root } from "./set-up.js";
import { wordsOf } from "./words-of.js";

const { values, positionals } = parseArgs({ options: { check: { type: "boolean" } }, allowPositionals: true });
const {
  allMethods,
  commonOptions,
  outputOptions,
  readOptions,
  databaseOptionsOf,
  usageOf,
  defaultInWords,
  helpInWords,
  plainText,
  argumentsOf,
  modelKey,
  TOOLS,
  FUNCTIONS,
} = await declarations();

const pageOf = ({ command }) => `methods/${command.replace(" ", "-")}.md`;
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
const table = (headings, rows) => [headings, headings.map(() => "---"), ...rows].map(row).join("\n");

function optionTable(options) {
  const withCode = (text) => text.replace(/--[a-z][a-z-]*/g, "`$&`");
  const rows = options.map(([key, option]) => [
    `\`${usageOf(key, option)}\``,
    withCode(plainText(defaultInWords(option))),
    withCode(helpInWords(option)),
  ]);
  return table(["Option", "Default", "Meaning"], rows);
}

function optionsOf(command) {
  if (command === "shared") return optionTable(Object.entries({ ...outputOptions, ...commonOptions }));
  if (command === "reading") return optionTable(Object.entries(readOptions));
  const tool = TOOLS.find(({ name }) => name === command);
  if (tool)
    return `\`sheetminer ${[command, ...tool.args].join(" ")} [options]\`. ${tool.about}\n\n${optionTable(Object.entries(tool.options))}`;
  const method = allMethods.find((one) => one.command === command);
  if (!method) throw new Error(`There is no command "${command}".`);
  const own = Object.entries({ ...method.options, ...databaseOptionsOf(command) }).filter(
    ([key]) => !(key in commonOptions) && key !== modelKey(method),
  );
  const usage = `\`sheetminer ${command} ${argumentsOf(method)} [options]\`. It also takes the [shared options](../command-line.md).`;
  return own.length > 0 ? `${usage}\n\n${optionTable(own)}` : usage;
}

function transcript(request, cwd) {
  const [line, titles] = request.split(" ## ");
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(root, "bin/sheetminer.js"), ...wordsOf(line)], {
    cwd,
    encoding: "utf8",
  });
  if (status !== 0 && titles !== "Error") throw new Error(`sheetminer ${line}\n${stderr}`);
  const blocks = [...stdout.trimEnd().split(/\n\n(?=\S)/), ...stderr.trimEnd().split("\n")];
  const shown = titles?.split("; ").flatMap((title) => {
    const found =
      title === "Summary"
        ? [blocks[0]]
        : blocks.filter((block, at) => (at > 0 || stdout === "") && block.startsWith(title));
    if (found.length === 0) throw new Error(`sheetminer ${line} prints no "${title}".`);
    return found;
  });
  const output = (shown ?? blocks)
    .filter(Boolean)
    .join("\n\n")
    .replace(/^(Wrote .*)\n(?=\nWrote)/gm, "$1");
  return `\`\`\`console\n$ sheetminer ${line}\n${output}\n\`\`\``;
}

function filledIn(text) {
  const cwd = mkdtempSync(join(tmpdir(), "sheetminer-docs-"));
  const makers = {
    options: optionsOf,
    methods: () =>
      table(
        ["Command", "What it does"],
        allMethods.map((method) => [`[${method.command}](${pageOf(method)})`, method.purpose]),
      ),
    functions: () =>
      table(
        ["Kind", "Function", "Gives"],
        FUNCTIONS.map(({ family, signature, help }, at) => [
          family === FUNCTIONS[at - 1]?.family ? "" : family,
          `\`${signature}\``,
          help,
        ]),
      ),
    run: (request) => transcript(request, cwd),
  };
  try {
    return text.replace(
      /^(<!-- (options|methods|functions|run) (.*?) ?-->\n)[^]*?^<!-- end -->/gm,
      (_, marker, kind, request) => {
        return `${marker}\n${makers[kind](request)}\n\n<!-- end -->`;
      },
    );
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const pages = readdirSync(join(root, "docs"), { recursive: true }).map((page) => page.replaceAll("\\", "/"));
const faults =
  positionals.length > 0
    ? []
    : allMethods
        .filter((method) => !pages.includes(pageOf(method)))
        .map((method) => `docs/${pageOf(method)} is missing.`);
for (const page of pages.filter(
  (name) => name.endsWith(".md") && (positionals.length === 0 || positionals.some((word) => name.includes(word))),
)) {
  const path = join(root, "docs", page);
  const text = readFileSync(path, "utf8");
  const fresh = filledIn(text);
  if (fresh !== text && values.check) faults.push(`docs/${page} is out of date: run npm run docs.`);
  else if (fresh !== text) writeFileSync(path, fresh);
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;

import { stat } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { indexOfName, suggestNames } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import type { Pace, RunControl } from "../base/task.ts";
import { listed, quoted } from "../base/words.ts";
import { piecesOfJson } from "../formats/json-pieces.ts";
import { modelText } from "../formats/model-file.ts";
import { csvPieces } from "../formats/text/write.ts";
import { checkModel, type Model } from "../models/model.ts";
import type { ChartSection, Report } from "../report/report.ts";
import type { Table } from "../table/table.ts";
import { jsonPieces } from "../writers/json.ts";
import { type OutputFile, writeAll } from "../files/atomic.ts";
import { openSource } from "./inputs.ts";
import { cancellableRasterizer } from "./rasterizer.ts";

// The heavier writers are loaded only when they are used.

export const REPORT_ENDINGS = [".xlsx", ".html", ".json", ".svg", ".png"];
export const TABLE_ENDINGS = [".csv", ".parquet"];

export function endingOf(path: string, allowed: readonly string[]): string {
  const ending = extname(path)
    .toLowerCase()
    .replace(/^\.htm$/, ".html");
  if (allowed.includes(ending)) return ending;
  throw new Refusal(
    "bad-option",
    `Cannot tell what to write to ${path}. Its name must end in ${listed(allowed, { joiner: "or" })}.`,
    "out",
  );
}

function chartOf({ sections, method }: Report, wanted: string | undefined): ChartSection {
  const charts = sections.filter((section) => section.kind === "chart");
  const ids = charts.map(({ id }) => id);
  const chart = charts[wanted === undefined ? 0 : indexOfName(ids, wanted)];
  if (chart) return chart;
  if (charts.length === 0)
    throw new Refusal(
      "no-such-chart",
      `The report of "${method}" has no chart. Write it as .html, .xlsx or .json.`,
      "out",
    );
  throw new Refusal(
    "no-such-chart",
    `There is no chart ${quoted(wanted ?? "")}. ${suggestNames(ids, wanted ?? "", "charts")}`,
    "chart",
  );
}

export function reportOutput(path: string, report: Report, chart?: string): OutputFile {
  const ending = endingOf(path, REPORT_ENDINGS);
  async function* pieces(pace: Pace): AsyncGenerator<string | Uint8Array> {
    const rasterize = cancellableRasterizer(pace);
    if (ending === ".json") yield* jsonPieces(report);
    else if (ending === ".html") yield* (await import("../writers/html/page.ts")).htmlPieces(report);
    else if (ending === ".xlsx")
      yield* (await import("../writers/workbook/package.ts")).workbookPieces(report, { rasterize }, pace);
    else {
      const picture = await (
        await import("../writers/charts/svg.ts")
      ).chartPicture(chartOf(report, chart), "chart", true);
      yield ending === ".svg" ? picture.svg : await rasterize(picture);
    }
  }
  return { path, pieces };
}

export function tableOutput(path: string, table: Table): OutputFile {
  if (endingOf(path, TABLE_ENDINGS) === ".csv")
    return { path, pieces: () => csvPieces([table], { reusesMemory: true }) };
  async function* pieces(): AsyncGenerator<Uint8Array> {
    yield* (await import("../formats/parquet/write.ts")).parquetPieces(table);
  }
  return { path, pieces };
}

/** Up to this length, a model is written at once. */
const SHORT_MODEL = 1_000_000;

function* modelPieces(model: Model): Generator<string> {
  let length = 0;
  for (const piece of piecesOfJson(model)) if ((length += piece.length) > SHORT_MODEL) break;
  if (length <= SHORT_MODEL) return yield modelText(model);
  yield* piecesOfJson(model);
  yield "\n";
}

export function modelOutput(path: string, model: Model): OutputFile {
  return { path, pieces: () => modelPieces(model) };
}

/** Excel and LibreOffice keep a small file beside a workbook while it is open. Saving it there would undo our work. */
async function refuseIfOpen(path: string): Promise<void> {
  for (const lock of [`~$${basename(path)}`, `.~lock.${basename(path)}#`]) {
    if (!(await stat(join(dirname(path), lock)).catch(() => undefined))) continue;
    throw new Refusal(
      "cannot-append",
      `${path} is open in a spreadsheet program. Close it first. If it is not open, delete the leftover file ${lock} beside it.`,
      "append",
    );
  }
}

export async function checkAppendable(path: string): Promise<void> {
  const [{ openToAppend }, { source, close }] = await Promise.all([
    import("../writers/workbook/package.ts"),
    openSource(path),
  ]);
  await openToAppend(source).finally(close);
  await refuseIfOpen(path);
}

export function appendOutput(path: string, report: Report): OutputFile {
  const stamp = (): Promise<string> => stat(path).then(({ size, mtimeMs, ino }) => `${size} ${mtimeMs} ${ino}`);
  let copied: string | undefined;
  return {
    path,
    async *pieces(pace: Pace): AsyncGenerator<Uint8Array> {
      const [{ appendedPieces }, { source, close }] = await Promise.all([
        import("../writers/workbook/package.ts"),
        openSource(path),
      ]);
      try {
        copied = await stamp();
        yield* appendedPieces(source, report, { rasterize: cancellableRasterizer(pace) }, pace);
      } finally {
        await close();
      }
    },
    async beforeReplacing() {
      await refuseIfOpen(path);
      if (copied !== (await stamp()))
        throw new Refusal(
          "cannot-append",
          `${path} was saved by another program meanwhile, so it was left as it is. Try again.`,
          "append",
        );
    },
  };
}

/** Writes a report as `.xlsx`, `.html` or `.json`, or one of its charts (the first, unless named) as `.svg` or `.png`. */
export async function writeReport(
  path: string,
  report: Report,
  options: { readonly chart?: string } = {},
  control: RunControl = {},
): Promise<void> {
  await writeAll([reportOutput(path, report, options.chart)], control);
}

/** Writes a table as `.csv` or `.parquet`. */
export async function writeTable(path: string, table: Table, control: RunControl = {}): Promise<void> {
  await writeAll([tableOutput(path, table)], control);
}

export async function saveModel(path: string, model: Model): Promise<void> {
  await writeAll([modelOutput(path, checkModel(model, "The model given"))], {});
}

/** Adds a report's sheets to an xlsx or xlsm workbook, and leaves all else in it as it was. */
export function appendReport(path: string, report: Report, control: RunControl = {}): Promise<void> {
  return writeAll([appendOutput(path, report)], control);
}

import { Refusal } from "../../base/problems.ts";
import type { RunControl } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import type { ExportOptions } from "../../export/options.ts";
import { countMatches } from "../../methods/shape/matches.ts";
import { kindOfFile, projectPieces, readProject, readRecipe } from "../../recipes/project.ts";
import type { Recipe } from "../../recipes/recipe.ts";
import { combinedReport, type StepResult } from "../../recipes/run.ts";
import type { ChartSection, TableSection } from "../../report/report.ts";
import { createTable, getColumn, type Table } from "../../table/table.ts";
import type { Rasterizer } from "../../writers/charts/svg.ts";
import { type DownloadKind, downloadPieces, exportedFile } from "./downloads.ts";
import { type KeyPair, proposeKeys } from "./keys.ts";
import { type Preview, previewOf } from "./preview.ts";
import { resultOf } from "./results.ts";
import { type RowRange, rowsOf, type RowView, type Sorting, tabbedText } from "./rows.ts";
import { blobOf, blobSource } from "./sources.ts";
import { countValues, type ValueCounts } from "./values.ts";
import { sectionIn, type StepView, viewOf } from "./views.ts";
import type { StepRequest, Work } from "./work.ts";

export interface Context extends RunControl {
  readonly rasterize: Rasterizer;
}

export interface SectionRequest extends StepRequest {
  readonly sectionId: string;
}

interface JoinRequest {
  readonly work: Work;
  readonly leftId: string;
  readonly rightId: string;
}

export type OpenedFile =
  | { readonly kind: "table" | "model" }
  | {
      readonly kind: "project";
      readonly name: string;
      readonly recipe: Recipe;
      readonly blobs: ReadonlyMap<string, Blob>;
    }
  | { readonly kind: "recipe"; readonly recipe: Recipe };

const MOST_COPIED_CELLS = 2_000_000;

async function tableIn(request: SectionRequest, context: Context): Promise<TableSection> {
  const section = sectionIn(await resultOf(request, context), request.sectionId);
  if (section?.kind === "table") return section;
  throw new Refusal("no-such-section", "The result no longer has this table.");
}

const tableOf = async (request: StepRequest, context: Context): Promise<Table> =>
  (await resultOf(request, context)).table ?? createTable([], 0);

async function tablesToJoin({ work, leftId, rightId }: JoinRequest, context: Context): Promise<[Table, Table]> {
  return [await tableOf({ work, stepId: leftId }, context), await tableOf({ work, stepId: rightId }, context)];
}

async function wholeReport(work: Work, context: Context): Promise<StepResult> {
  const results = new Map<string, StepResult>();
  for (const { id } of work.recipe.steps) results.set(id, await resultOf({ work, stepId: id }, context));
  return { report: combinedReport(work.recipe, results) };
}

/** What the page can ask of the worker. */
export const services = {
  view: async (request: StepRequest, context: Context): Promise<StepView> => viewOf(await resultOf(request, context)),

  preview: (request: StepRequest, context: Context): Promise<Preview> => previewOf(request, context),

  values: async (request: StepRequest & { column: string; search: string }, context: Context): Promise<ValueCounts> =>
    countValues(getColumn(await tableOf(request, context), request.column), request.search),

  proposedKeys: async (request: JoinRequest, context: Context): Promise<KeyPair | undefined> =>
    proposeKeys(...(await tablesToJoin(request, context))),

  matches: async (
    { on, matchCase, ...request }: JoinRequest & { on: readonly string[]; matchCase: boolean },
    context: Context,
  ): ReturnType<typeof countMatches> =>
    countMatches(...(await tablesToJoin(request, context)), { on, matchCase }, context),

  rows: async (request: SectionRequest & RowRange, context: Context): Promise<RowView[]> =>
    rowsOf(await tableIn(request, context), request),

  rowChart: async (request: SectionRequest & { row: number }, context: Context): Promise<ChartSection | undefined> =>
    (await tableIn(request, context)).rowCharts?.[request.row],

  async tabbedText(
    request: SectionRequest & { sorting?: Sorting; decimalMark: string },
    context: Context,
  ): Promise<string> {
    const section = await tableIn(request, context);
    if (section.rowCount * section.columns.length <= MOST_COPIED_CELLS)
      return tabbedText(section, request.sorting, request.decimalMark);
    throw new Refusal(
      "too-large",
      `The table has more than ${counted(MOST_COPIED_CELLS, "cell")}, too many to copy. Download it instead.`,
    );
  },

  /** Without a step, one report of them all. */
  async download(
    { work, stepId, kind }: { work: Work; stepId?: string; kind: DownloadKind },
    context: Context,
  ): Promise<Blob> {
    const result = await (stepId === undefined ? wholeReport(work, context) : resultOf({ work, stepId }, context));
    return blobOf(await downloadPieces(result, kind, context.rasterize, context));
  },

  exported: async (
    request: StepRequest & { options: ExportOptions },
    context: Context,
  ): ReturnType<typeof exportedFile> => exportedFile(await resultOf(request, context), request.options, context),

  projectFile({ work, name }: { work: Work; name: string }, context: Context): Promise<Blob> {
    const files = new Map(Array.from(work.files, ([file, { blob }]) => [file, blobSource(file, blob)]));
    return blobOf(projectPieces({ name, recipe: work.recipe, files }, context));
  },

  async openFile({ name, blob }: { name: string; blob: Blob }, context: Context): Promise<OpenedFile> {
    const source = blobSource(name, blob);
    const kind = await kindOfFile(source);
    if (kind === "recipe") return { kind, recipe: await readRecipe(source) };
    if (kind !== "project") return { kind };
    const project = await readProject(source, context);
    const blobs = new Map<string, Blob>();
    for (const [file, content] of project.files) blobs.set(file, await blobOf([await content.read(0, content.size)]));
    return { kind, name: project.name, recipe: project.recipe, blobs };
  },
};

export type Service = keyof typeof services;
export type RequestOf<S extends Service> = Parameters<(typeof services)[S]>[0];
export type ReplyOf<S extends Service> = Awaited<ReturnType<(typeof services)[S]>>;

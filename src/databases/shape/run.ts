import { msg, optionName } from "../../base/message.ts";
import { detailOf, Refusal } from "../../base/problems.ts";
import type { RunControl } from "../../base/task.ts";
import { counted, quoted } from "../../base/words.ts";
import { Inexpressible } from "../../export/inexpressible.ts";
import { ENGINE_NAMES } from "../../formats/database-address.ts";
import { readOptions } from "../../formats/options.ts";
import { shapeFindings } from "../../methods/shape/findings.ts";
import type { Resolved } from "../../options/option.ts";
import { resolveOptions, type Unchecked } from "../../options/resolve.ts";
import { assembleReport } from "../../pipeline/assemble.ts";
import type { Findings } from "../../pipeline/findings.ts";
import type { Method } from "../../pipeline/method.ts";
import { runMethod, type RunResult, withPipeline } from "../../pipeline/run.ts";
import { captioned } from "../../report/sections.ts";
import { createTable, placeOf, ROW_ID, type Table } from "../../table/table.ts";
import { shownName } from "../choose.ts";
import type { Database } from "../connect.ts";
import { withUndo } from "../into/undo.ts";
import { shapeOptions } from "../options.ts";
import type { DatabaseResult } from "../pushdown/job.ts";
import { asRelation, type Relation } from "../pushdown/relation.ts";
import { countRows } from "../pushdown/select.ts";
import { withOrigin } from "../pushdown/session.ts";
import { withLongNumbersAsText } from "../pushdown/values.ts";
import { planFormulas } from "./compute.ts";
import { planFilter } from "./filter.ts";
import { planGrouping } from "./group.ts";
import { placeResult, writeRecords, writeResult } from "./into.ts";
import { fetchRecords } from "./records.ts";
import { NotInEngine } from "./refusal.ts";
import { orderOf, ShapedRows } from "./rows.ts";
import { type Measured, type PlannedStep, type Shaped, standIn, type StepPlanner } from "./step.ts";

const PLANNERS: Readonly<Record<string, StepPlanner>> = {
  "shape filter": planFilter,
  "shape compute": planFormulas,
  "shape group": planGrouping,
};

export interface ShapeStep {
  readonly method: Method;
  readonly options: Unchecked;
}

export interface ShapeRun {
  readonly database: Database;
  readonly reading: Unchecked;
  /** Filters and formulas, and perhaps a group as the last. The report is of the last. Without any, it is of the table. */
  readonly steps: readonly ShapeStep[];
  /** Those of `shapeOptions`. */
  readonly options: Unchecked;
  /** Otherwise the report shows the first few, and there is no table. */
  readonly wantsRows: boolean;
}

type Settings = Resolved<typeof shapeOptions>;

/** Enough for the terminal. */
const SHOWN_ROWS = 10;

/** An engine need not keep the order of a subquery. */
const ENDS_IN_ORDER = /\border\s+by\b[^()]*(?:\([^()]*\)[^()]*)*$/i;

/** Every front runs a method through `runMethod`, which gives the result its lineage, its model and its report. */
const finished = ({ method, options }: ShapeStep, input: Table, findings: Findings): Promise<RunResult> =>
  runMethod({ ...method, run: () => findings }, input, options, {});

async function planned(input: Shaped, step: ShapeStep, order: readonly string[]): Promise<Shaped> {
  const { rows, schema: table, model, transforms } = PLANNERS[step.method.command](input, step.options, order);
  const findings = { title: "", summary: [], warnings: [], sections: [], table, model, transforms };
  return { rows, schema: (await finished(step, input.schema, findings)).table };
}

/** With as many of its rows as were asked for. */
function findingsOf(
  { model, transforms }: PlannedStep,
  measured: Measured,
  table: Table,
  notes: readonly string[],
): Findings {
  const { rowsIn, rowsOut, summary, warnings, ...rest } = measured;
  const isSaid = (column: string): boolean => warnings.some(({ message }) => message.startsWith(`${column} has `));
  const ofReading = table.warnings.filter(({ code, column = "" }) => code !== "stray-cells" || !isSaid(column));
  const all = { ...rest, summary, warnings: [...ofReading, ...warnings], table, model, transforms };
  const findings = shapeFindings({ rowCount: rowsIn }, all, rowsOut);
  const caption = msg`The first ${table.rowCount} of ${counted(rowsOut, "row")}. --out fetches them all, and --into-table writes them to the database.`;
  return {
    ...findings,
    summary: [...findings.summary, ...notes],
    sections: findings.sections.map((section) =>
      section.id === "data" && table.rowCount < rowsOut ? { ...section, ...captioned(caption) } : section,
    ),
  };
}

async function described(relation: Relation): Promise<DatabaseResult> {
  const { schema, source } = relation;
  const rowCount = await countRows(relation);
  const summary = `${placeOf(source)} has ${counted(rowCount, "row")} in ${counted(schema.columns.length, "column")}. The next steps work on them inside ${source.format}.`;
  const findings = { title: "Data", summary: [summary], warnings: [], sections: [] };
  const options = { given: {}, resolved: {} };
  return { report: assembleReport({ command: "inspect", options: {} }, options, { ...schema, rowCount }, findings) };
}

async function shape(
  relation: Relation,
  run: ShapeRun,
  settings: Settings,
  control: RunControl,
  undo: string[],
): Promise<DatabaseResult> {
  const [last, order, { source }] = [run.steps.at(-1), orderOf(relation, settings.key), relation];
  if (!last) return described(relation);
  const place =
    settings.intoTable === undefined ? undefined : await placeResult(relation, settings.intoTable, settings.overwrite);
  const schema = {
    ...createTable(relation.schema.columns.map(standIn), 1),
    source,
    warnings: relation.schema.warnings,
  };
  // The table as it was read is not here, so the lineage has no origin.
  let input: Shaped = { rows: ShapedRows.of(relation), schema: { ...schema, lineage: { steps: [] } } };
  for (const step of run.steps.slice(0, -1)) input = await planned(input, step, order);
  const step = PLANNERS[last.method.command](input, last.options, order);
  const measured = await step.measure(control);

  const isWhole = measured.table !== undefined || (run.wantsRows && !place);
  const wanted = { schema: step.schema, order, count: measured.rowsOut, first: isWhole ? undefined : SHOWN_ROWS };
  const table = measured.table ?? (await fetchRecords(step.rows, wanted, control));
  const notes = [`The work was done inside ${source.format}.`];
  if (!measured.table && relation.dialect === "clickhouse" && step.rows.where.length > 0)
    notes.push(`${ROW_ID} numbers the result's records and not the table's.`);
  if (place) {
    if (measured.table) await writeResult(relation, table, place, control, undo);
    else await writeRecords(step.rows, step.schema, { place, order }, undo);
    notes.push(`The result is in the new table ${quoted(shownName(place.table))}.`);
  }
  const read = { ...input.schema, rowCount: measured.rowsIn };
  const result = withPipeline(await finished(last, read, findingsOf(step, measured, table, notes)), read);
  return isWhole ? result : { ...result, table: undefined };
}

function explained(error: unknown, { source }: Relation): unknown {
  if (error instanceof Inexpressible) return new NotInEngine(`${source.format} cannot express ${error.what}.`);
  const isOfEngine = error instanceof Refusal && (error.code === "cannot-export" || error.code === "database-error");
  return isOfEngine ? new NotInEngine(detailOf(error)) : error;
}

function checkWriting({ database, reading, steps, options }: ShapeRun): void {
  if (database.engine === "odbc" || database.engine === "access") {
    const message = msg`--into-table does not work with ${ENGINE_NAMES[database.engine]} for this command. Use --out.`;
    throw new Refusal("bad-option", message, "intoTable");
  }
  const given = { ...reading, ...steps.at(-1)?.options, ...options };
  const key = ["inMemory", "keepRows", "type"].find((one) => given[one] !== undefined && given[one] !== false);
  if (key === undefined) return;
  const message = msg`${optionName(key)} needs the rows to be read, and --into-table leaves them in the database. Leave one of the two out.`;
  throw new Refusal("conflicting-options", message, key);
}

/** Filters, computes and groups inside a database. Undefined where the rows have to be read after all. */
export function shapeInDatabase(run: ShapeRun, control: RunControl): Promise<DatabaseResult | undefined> {
  const [{ database }, reading] = [run, resolveOptions(readOptions, run.reading)];
  const settings = resolveOptions(shapeOptions, run.options);
  const mayWrite = settings.intoTable !== undefined;
  if (mayWrite) checkWriting(run);
  const needsRows = settings.inMemory || run.steps.at(-1)?.options.keepRows === true;
  if (needsRows || (!mayWrite && ENDS_IN_ORDER.test(reading.query ?? ""))) return Promise.resolve(undefined);
  return withOrigin({ database, reading, mayWrite, isOptional: !mayWrite }, control, async (origin) => {
    const plain = asRelation(origin);
    if (!plain) return undefined;
    const relation = await withLongNumbersAsText(plain);
    const work = (undo: string[]): Promise<DatabaseResult> => shape(relation, run, settings, control, undo);
    if (!mayWrite) return work([]).catch((error: unknown) => Promise.reject(explained(error, relation)));
    return withUndo(database, origin, "Nothing was written.", work).catch((error: unknown) => {
      throw error instanceof Inexpressible ? explained(error, relation) : error;
    });
  });
}

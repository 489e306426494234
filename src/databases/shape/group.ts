import { namesOf } from "../../base/names.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import { type Pace, type RunControl, startStep, unpaced } from "../../base/task.ts";
import { aggregatesIn, computeColumns } from "../../expression/evaluate/columns.ts";
import type { Vector } from "../../expression/evaluate/vectors.ts";
import { type ErrorCount, errorWarning } from "../../expression/formula/warnings.ts";
import type { Aggregate } from "../../expression/graph.ts";
import { overLimit } from "../../formats/refusals.ts";
import { newTable } from "../../methods/shape/findings.ts";
import {
  describeGroups,
  findGroups,
  groupOptions,
  type GroupPlan,
  type GroupSettings,
  planGroups,
} from "../../methods/shape/group.ts";
import { blankKeyWarning, isBlankAt, skippedInWords, type SortedGroups } from "../../methods/shape/grouping.ts";
import { unfinishedWarnings } from "../../methods/shape/periods.ts";
import { optionsAmong, resolveOptions } from "../../options/resolve.ts";
import { codeKeys } from "../../table/keys.ts";
import { placeOf } from "../../table/table.ts";
import type { DriverRow } from "../connection.ts";
import { countAll } from "../pushdown/select.ts";
import { additive, checkOrdered, inOwnPass, isAdditive } from "./aggregates.ts";
import { Counts } from "./checks.ts";
import { dayOf, GroupKeys } from "./keys.ts";
import { numbersIn } from "./results.ts";
import { rowNumberOf, type ShapedRows } from "./rows.ts";
import type { Measured, Shaped, StepPlanner } from "./step.ts";

// The engine computes the aggregates. The formulas around them, and the order of the groups, are done here as in memory.

interface GroupJob extends Shaped {
  readonly plan: GroupPlan;
  readonly settings: GroupSettings;
  readonly keys: GroupKeys;
  readonly order: readonly string[];
}

/** A row for each spelling of the keys, with its number of rows and these results. A key's first spelling comes first. */
async function spellingsOf(
  { rows, keys, order, settings }: GroupJob,
  results: readonly string[],
): Promise<DriverRow[]> {
  const { query, relation, where } = rows;
  const { groupBy, shown } = keys.clauses(namesOf(keys.parts));
  const select = async (sorting?: string): Promise<DriverRow[]> => {
    const most = Math.min(settings.maxRows, Math.floor(settings.maxCells / (shown.length + results.length)));
    // SQL Server limits only rows that are in some order.
    const by = sorting ?? (relation.dialect === "sqlserver" && "(SELECT NULL)");
    const ending = `${by ? `ORDER BY ${by} ` : ""}${relation.syntax.limit(most + 1)}`;
    const found = await relation.connection.query(query.select([...shown, ...results], { where, groupBy, ending }));
    if (found.rows.length <= most) return found.rows.filter((row) => Number(row[shown.length]) > 0);
    throw overLimit(
      `the result from ${placeOf(relation.source)}`,
      relation.reading,
      most < settings.maxRows ? "maxCells" : "maxRows",
    );
  };
  const found = await select();
  const columns = keys.columnsIn(found);
  if (unpaced(codeKeys([{ columns, rowCount: found.length }], settings)).firstRows.length === found.length)
    return found;
  // Numbering the rows is slow, so it is done only where some key has several spellings.
  const number = rowNumberOf(rows, order);
  if (number) return select(`MIN(${number})`);
  if (order.length > 0) return select(`min(tuple(${order.map((sql) => query.define(sql)).join(", ")}))`);
  // Without an order, the commonest spelling is taken for the first.
  const spelling = (row: DriverRow): string => row.slice(0, shown.length).join("\0");
  return found.toSorted(
    (a, b) => Number(b[shown.length]) - Number(a[shown.length]) || (spelling(a) < spelling(b) ? -1 : 1),
  );
}

async function daysIn(rows: ShapedRows, column: string): Promise<number[]> {
  const day = rows.nameOf(dayOf(column));
  const select = rows.query.select([day], { where: [...rows.where, `${day} IS NOT NULL`], groupBy: [day] });
  return [...numbersIn((await rows.relation.connection.query(select)).rows, 0)];
}

async function summarize(
  job: GroupJob,
  aggregates: readonly Aggregate[],
  pace: Pace,
): Promise<{ groups: SortedGroups; summaries: Map<Aggregate, Vector>; warnings: Warning[] }> {
  const { rows, keys, settings, order } = job;
  const added = new Map(aggregates.filter(isAdditive).map((aggregate) => [aggregate, additive(rows, aggregate)]));
  const results = [...new Set([countAll(rows.relation), ...[...added.values()].flatMap(({ sql }) => sql)])];
  const found = await spellingsOf(job, results);
  const resultsOf = (sql: string): Float64Array => numbersIn(found, keys.parts.length + results.indexOf(sql));
  const spelled = keys.columnsIn(found);
  const { groups, warnings } = await findGroups(spelled, found.length, settings, pace);

  const summaries = new Map<Aggregate, Vector>();
  for (const [aggregate, { finish }] of added) summaries.set(aggregate, finish(resultsOf, groups));
  const others = aggregates.filter((aggregate) => !added.has(aggregate));
  const names = others.length > 0 ? keys.respelled(found, settings) : [];
  const groupsOf = (more: readonly DriverRow[]): Int32Array => {
    const tables = [
      { columns: groups.keys, rowCount: groups.count },
      { columns: keys.columnsIn(more), rowCount: more.length },
    ];
    const { codes, firstRows } = unpaced(codeKeys(tables, settings));
    if (firstRows.length === groups.count) return codes.subarray(groups.count);
    throw new Refusal(
      "table-changed",
      `${placeOf(rows.relation.source)} changed while it was being grouped. Try again.`,
    );
  };
  for (const [at, aggregate] of others.entries()) {
    summaries.set(aggregate, await inOwnPass(rows, aggregate, { keys, names, order, count: groups.count, groupsOf }));
    await pace((at + 1) / others.length);
  }
  const sizes = resultsOf(results[0]);
  const blanks = spelled.flatMap((column) => {
    const count = sizes.reduce((total, size, row) => total + (isBlankAt(column, row) ? size : 0), 0);
    return count > 0 ? blankKeyWarning(column.name, count, "", "Those rows are a group of their own.") : [];
  });
  return { groups, summaries, warnings: [...blanks, ...warnings] };
}

async function measure(job: GroupJob, control: RunControl): Promise<Measured> {
  const [{ rows, schema, plan, settings }, pace] = [job, startStep(control, "Grouping in the database")];
  const { formulas, by, time, keyNames } = plan;
  const aggregates = aggregatesIn(formulas.map(({ value }) => value));
  const read = schema.columns.filter(({ name }) => formulas.some(({ reads }) => reads.includes(name)));
  const counts = new Counts(rows);
  const [all, strays] = [counts.count(), counts.strays([...keyNames, ...namesOf(read)])];
  const gaps = read.filter((column) => !by.includes(column)).map((one) => [one.name, counts.missing(one)] as const);
  const skipped = new Map(aggregates.map((aggregate) => [aggregate, counts.errors(aggregate.of)]));
  await counts.run();

  const { groups, summaries, warnings } = await summarize(job, aggregates, pace);
  const computed = await computeColumns(formulas, schema, pace, { ...groups, summaries });
  const errors = computed.flatMap(({ column, errors: own }, at) => {
    const met: ErrorCount[] = [
      ...aggregatesIn([formulas[at].value]).flatMap((aggregate) => skipped.get(aggregate)?.() ?? []),
      ...own.map(({ reason, rows: where }) => ({ reason, count: where.length, isOfGroups: true })),
    ];
    return met.length > 0 ? errorWarning(column.name, met) : [];
  });
  const { every = "day" } = settings;
  const unfinished = time && every !== "day" ? unfinishedWarnings(time.name, await daysIn(rows, time.name), every) : [];
  const named = [...groups.keys, ...computed.map(({ column }) => column)];
  const columns = [...new Map(named.map((column) => [column.name, column])).values()];
  const { summary, ...described } = describeGroups(plan, settings, groups.count);
  return {
    ...described,
    summary: [...summary, ...skippedInWords(gaps.map(([name, count]) => ({ name, count: count() })))],
    rowsIn: all(),
    rowsOut: groups.count,
    warnings: [...strays(), ...warnings, ...unfinished, ...errors],
    newCount: columns.length - groups.keys.length,
    table: newTable(columns, groups.count, []),
  };
}

/** No step follows it in the engine, so its rows and schema are those that it is given. */
export const planGrouping: StepPlanner = (input, options, order) => {
  const settings = resolveOptions(groupOptions, optionsAmong(options, groupOptions), input.schema);
  const plan = planGroups(input.schema, settings);
  const period = plan.time && settings.every && { time: plan.time, every: settings.every };
  checkOrdered(input.rows, aggregatesIn(plan.formulas.map(({ value }) => value)), order);
  const job = { ...input, plan, settings, order, keys: new GroupKeys(input.rows, plan.by, period) };
  return { ...input, measure: (control) => measure(job, control) };
};

import { nameGiver, namesOf } from "../../base/names.ts";
import type { Warning } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { counted, listed, percentage, roughly } from "../../base/words.ts";
import { specOf } from "../../models/inputs.ts";
import { MODEL_STAMP } from "../../models/parts.ts";
import { asType } from "../../models/transforms/cells.ts";
import { type LookupModel, MOST_LOOKUP_ROWS, storedColumn } from "../../models/transforms/lookup.ts";
import { sizeLimits } from "../../options/common.ts";
import { defaulted, optional, required, type Resolved } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import { sourceSection } from "../../pipeline/assemble.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { factsSection } from "../../report/sections.ts";
import { type Column, takeCells } from "../../table/column.ts";
import { columnNames, findColumn } from "../../table/table.ts";
import { dataColumns, shapeFindings } from "./findings.ts";
import { caseWarnings, keyNames, matchCase } from "./grouping.ts";
import { isLookup, joinedTable } from "./join-rows.ts";
import { matchWarnings, refuseRepeatedKeys } from "./join-warnings.ts";
import { columnOfSecond, countsOf, type KeyMatches, type MatchCounts, matchKeys } from "./matches.ts";
import { warningsOfSecond } from "./second-table.ts";

const group = "Second table";

const options = {
  with: required(values.table, { group, label: "Look up in", help: "The table to look rows up in." }),
  bring: optional(values.texts("COLUMNS"), {
    group,
    label: "Columns to bring",
    help: "The columns to take from it.",
    otherwise: "all but its key",
  }),
  on: required(
    { ...values.texts("KEY|LEFT=RIGHT"), keyedBy: "column" },
    {
      group: "Keys",
      label: "Key",
      help: "The column that tells which rows belong together, as each table names it. Repeat it for a key of several columns.",
    },
  ),
  keep: defaulted(values.choice("left", "matched", "all"), "left", {
    group: "Keys",
    isMain: true,
    label: "Rows to keep",
    help: "Every row of the first table (left), only those that find a match, or all rows of both tables.",
  }),
  many: defaulted(values.onOff, false, {
    group: "Keys",
    label: "Allow several matches",
    help: "Let a key stand in several rows of the second table. A row is then repeated for each of its matches.",
  }),
  matchCase,
  ...sizeLimits,
};

type JoinSettings = Resolved<typeof options>;

function columnsToBring({ right }: KeyMatches, bring: readonly string[] | undefined): Column[] {
  if (!bring?.length) return dataColumns(right.table).filter((column) => !right.keys.includes(column));
  const names = bring.flatMap((entry) => (findColumn(right.table, entry) ? entry : entry.split(",")));
  return [...new Set(names.map((name) => columnOfSecond(right.table, name, "bring")))];
}

/** What later models need to repeat the lookup. */
function carried(
  { left, right, index }: KeyMatches,
  brought: readonly Column[],
  settings: JoinSettings,
): Partial<Findings> {
  if (!isLookup(settings))
    return {
      rowShape: { rows: `the rows of ${left.place} joined to those of ${right.place} on ${keyNames(left.keys)}` },
    };
  if (brought.length === 0) return {};
  if (index.rows.length > MOST_LOOKUP_ROWS) {
    const reason = `${right.place} has ${counted(index.rows.length, "key")}, and a model carries a lookup table of at most ${roughly(MOST_LOOKUP_ROWS)}`;
    return { uncarried: { columns: namesOf(brought), reason } };
  }
  const stored = (column: Column): ReturnType<typeof storedColumn> => storedColumn(takeCells(column, index.rows));
  const model: LookupModel = {
    ...MODEL_STAMP,
    method: "shape join",
    kind: "lookup",
    inputs: left.keys.map(specOf),
    keepsInputs: true,
    matchCase: settings.matchCase,
    // Text among numbered keys would be stored as missing.
    keys: right.keys.map((key) => stored(key.type !== "text" && key.unparsed?.size ? asType(key, "text") : key)),
    outputs: brought.map(stored),
  };
  return { model, transforms: [{ stored: model, applied: model }] };
}

function summaryOf(
  { left, right }: KeyMatches,
  counts: MatchCounts,
  brought: readonly Column[],
  keep: string,
): string[] {
  const [{ matched, unusedRight, pairs }, { rowCount }] = [counts, left.table];
  const share =
    matched === rowCount
      ? `Each of the ${counted(rowCount, "row")}`
      : `${roughly(matched)} of ${counted(rowCount, "row")} (${percentage(matched / rowCount)})`;
  return [
    `${share} found a match in ${right.place}, by ${keyNames(left.keys)}.`,
    ...(brought.length > 0
      ? [`The new ${brought.length === 1 ? "column is" : "columns are"} ${keyNames(brought)}.`]
      : []),
    ...(pairs > matched
      ? ["Rows with several matches are repeated, so their values count more than once in a total."]
      : []),
    ...(unusedRight > 0
      ? [
          `${counted(unusedRight, "row")} of the second table matched nothing${keep === "all" ? ", and came last" : ""}.`,
        ]
      : []),
  ];
}

function clashWarnings(names: ReadonlyMap<string, string>, place: string): Warning[] {
  const changed = [...names].filter(([old, name]) => old !== name).map(([old, name]) => `${old} is ${name}`);
  if (changed.length === 0) return [];
  return [
    {
      code: "columns-renamed",
      message: `Both tables have columns of the same name. Of those from ${place}, ${listed(changed)}.`,
    },
  ];
}

export const join = defineMethod({
  command: "shape join",
  title: "Look up",
  keywords: "join merge vlookup xlookup match",
  purpose: "Add the columns of a second table to the rows that have the same key",
  examples: ['shape join example:orders --with example:accounts --on "Customer=Customer ID" --out joined.csv'],
  makesModel: true,
  rows: (rawOptions) => (isLookup(rawOptions) ? "selects" : "new"),
  options,
  async run(input, settings, control) {
    const matches = await matchKeys(input, settings.with, settings, startStep(control, "Matching keys"));
    const [{ right }, counts] = [matches, countsOf(matches)];
    if (counts.repeatedKeys.total > 0 && !settings.many) throw refuseRepeatedKeys(matches, counts);
    const [freeName, chosen] = [nameGiver(columnNames(input)), columnsToBring(matches, settings.bring)];
    const brought = chosen.map((column) => ({ ...column, name: freeName(column.name) }));
    const names = new Map(chosen.map(({ name }, at) => [name, brought[at].name]));
    const table = await joinedTable(matches, counts, brought, settings, startStep(control, "Joining"));
    const keyed = right.keys.map(({ name }, at) => [name, matches.left.keys[at].name] as const);
    const reading = warningsOfSecond(right.table, right.place, new Map([...keyed, ...names]));
    const fields = {
      matched: ["Rows with a match", "count"],
      unmatched: ["Rows without", "count"],
      unusedRight: ["Unused rows of the second table", "count"],
    } as const;
    return shapeFindings(input, {
      title: "Joined rows",
      summary: summaryOf(matches, counts, brought, settings.keep),
      dismissedWarnings: caseWarnings(input, matches.left.keys, settings),
      warnings: [
        ...reading,
        ...matchWarnings(matches, counts, settings.keep !== "matched"),
        ...clashWarnings(names, right.place),
      ],
      sections: [
        factsSection({ id: "matches", title: "Matches" }, fields, counts),
        sourceSection(right.table, { id: "withSource", title: "Second table" }),
      ],
      table: { ...table, warnings: [...table.warnings, ...reading] },
      newCount: brought.length,
      ...carried(matches, brought, settings),
    });
  },
});

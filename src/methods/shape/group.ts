import { msg } from "../../base/message.ts";
import { foldName, namesOf } from "../../base/names.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import { type Pace, startStep } from "../../base/task.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { computeColumns } from "../../expression/evaluate/columns.ts";
import { compileFormulas, type Formula } from "../../expression/formula/compile.ts";
import { readNamedFormulas } from "../../expression/formula/named.ts";
import { errorWarnings } from "../../expression/formula/warnings.ts";
import { sizeLimits } from "../../options/common.ts";
import { defaulted, optional, type Resolved } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import type { Findings } from "../../pipeline/findings.ts";
import { defineMethod } from "../../pipeline/method.ts";
import type { Column, ValueColumn } from "../../table/column.ts";
import { CALENDAR_PERIODS } from "../../table/periods.ts";
import { getColumn, type Table } from "../../table/table.ts";
import { valueColumn } from "../explore/statistics.ts";
import { newTable, sameNames, shapeFindings, warningsFor } from "./findings.ts";
import {
  blankKeyWarnings,
  caseWarnings,
  matchCase,
  mergedKeyWarnings,
  skippedSentence,
  type SortedGroups,
  sortedGroups,
} from "./grouping.ts";
import { absenceWarnings, periodColumn, periodGrid, unfinishedWarnings, withAbsentPeriods } from "./periods.ts";

const [keyHints, resultHints] = [{ group: "Keys", isMain: true }, { group: "Results" }];

export const groupOptions = {
  by: optional(values.columns, {
    ...keyHints,
    label: "For each",
    help: "The columns whose values make a group.",
    otherwise: "one group of all rows",
  }),
  time: optional(values.column("date"), {
    ...keyHints,
    label: "Date",
    help: msg`A column of dates to group by as well, in periods of --every.`,
  }),
  every: optional(values.choice(...CALENDAR_PERIODS), {
    ...keyHints,
    label: "Period",
    help: "The length of a period, which is labelled by its first day. A week starts on Monday.",
  }),
  fillPeriods: defaulted(values.onOff, false, {
    group: "Keys",
    when: { option: "time" },
    label: "Add periods without rows",
    help: "Give every group every period from the first to the last. Sums and counts are 0 there, and other results empty.",
  }),
  matchCase,
  column: defaulted(values.namedFormulas("group"), ["Rows=ROWS()"], {
    ...resultHints,
    isMain: true,
    label: "Results",
    help: "A name and a formula for each group, over SUM, AVERAGE, MEDIAN, MIN, MAX, STDEV, PERCENTILE, COUNT, COUNTA, DISTINCTCOUNT, FIRST, LAST and ROWS(). Repeat it for more.",
  }),
  keepRows: defaulted(values.onOff, false, {
    ...resultHints,
    help: "Add the results to each row of the table, in place of making a row for each group.",
  }),
  ...sizeLimits,
};

export type GroupSettings = Resolved<typeof groupOptions>;

export interface GroupPlan {
  readonly by: readonly Column[];
  readonly time?: ValueColumn;
  /** Of `by`, and then of `time`. */
  readonly keyNames: readonly string[];
  readonly formulas: readonly Formula[];
}

/** Checks the options against a table's columns, whose rows it does not read. */
export function planGroups(table: Table, settings: GroupSettings): GroupPlan {
  if (settings.time !== undefined && !settings.every)
    throw new Refusal("option-needed", msg`--time needs --every, the length of a period, such as month.`, "every");
  if (settings.every && settings.time === undefined)
    throw new Refusal("option-needed", msg`--every needs --time, the column of dates.`, "time");
  if (settings.fillPeriods && settings.keepRows)
    throw new Refusal(
      "conflicting-options",
      msg`--fill-periods adds rows for groups, so it does not go with --keep-rows.`,
      "fillPeriods",
    );
  const time = settings.time === undefined ? undefined : valueColumn(getColumn(table, settings.time));
  const by = (settings.by ?? []).map((name) => getColumn(table, name)).filter((column) => column !== time);
  const keyNames = namesOf([...by, ...(time ? [time] : [])]);
  const scope = { columns: table.columns, groupKeys: settings.keepRows ? ("all" as const) : keyNames };
  const formulas = compileFormulas(readNamedFormulas(settings.column, "column"), scope);
  const clash = settings.keepRows
    ? undefined
    : formulas.find(({ name }) => keyNames.some((key) => foldName(key) === foldName(name)));
  if (clash)
    throw new Refusal(
      "name-taken",
      `${quoted(clash.name)} is a key of the groups. Give that result another name.`,
      "column",
    );
  return { by, time, keyNames, formulas };
}

/** The groups of rows with these keys, of which the last is the period if there is one. */
export async function findGroups(
  keys: readonly Column[],
  rowCount: number,
  settings: GroupSettings,
  pace: Pace,
): Promise<{ groups: SortedGroups; warnings: Warning[] }> {
  const [groups, { every }] = [await sortedGroups(keys, rowCount, settings, pace), settings];
  const warnings = mergedKeyWarnings(keys, groups);
  // A total of no rows is still a total.
  if (keys.length === 0) return { groups: { ...groups, count: 1 }, warnings };
  if (!every || settings.keepRows) return { groups, warnings };
  const grid = await periodGrid(groups, { ...settings, every }, pace);
  if (!settings.fillPeriods) return { groups, warnings: [...warnings, ...absenceWarnings(groups, grid, every)] };
  return { groups: await withAbsentPeriods(groups, grid, settings, pace), warnings };
}

/** All of the report that depends only on the number of groups. */
export function describeGroups(
  { by, time, keyNames, formulas }: GroupPlan,
  { every, keepRows, fillPeriods }: GroupSettings,
  count: number,
): Pick<Findings, "title" | "summary" | "rowShape"> {
  const each = listed([...namesOf(by), ...(time ? [`${every} of ${time.name}`] : [])]);
  const [results, ofGroups] = [
    listed([...new Set(namesOf(formulas))]),
    each === "" ? "over all rows" : `for each ${each}`,
  ];
  const filled = fillPeriods && time ? ", periods without rows included" : "";
  return {
    title: each === "" ? "Totals" : `Totals by ${each}`,
    summary: keepRows
      ? [`Each row now has ${results}, computed ${ofGroups}${each && `, in ${counted(count, "group")}`}.`]
      : [each === "" ? `There is one row, with ${results}.` : `There is a row ${ofGroups}${filled}, with ${results}.`],
    rowShape: keepRows ? { rows: `${results} computed ${ofGroups}` } : { rows: `one row ${ofGroups}`, keys: keyNames },
  };
}

export const group = defineMethod({
  command: "shape group",
  title: "Group and total",
  keywords: "summarise aggregate subtotal sum count by month",
  purpose: "Total the rows for each key or period",
  examples: [
    'shape group example:orders --by Customer --column "Orders=ROWS()" --column "Spend=SUM([Units]*[Unit price])"',
    'shape group example:orders --time Date --every month --column "Units=SUM([Units])" --out monthly.csv',
  ],
  makesModel: false,
  rows: "new",
  options: groupOptions,
  async run(input, settings, control) {
    const [plan, pace, { every = "day", keepRows }] = [
      planGroups(input, settings),
      startStep(control, "Grouping"),
      settings,
    ];
    const { by, time, formulas } = plan;
    const period = time && periodColumn(time, every);
    const keys = [...by, ...(period ? [period.column] : [])];
    const { groups, warnings } = await findGroups(keys, input.rowCount, settings, pace);
    const grouping = { ...groups, keys: keepRows ? undefined : groups.keys };
    const computed = await computeColumns(formulas, input, startStep(control, "Totalling"), grouping);

    // A later result takes the place of a column of its name.
    const named = [...(keepRows ? input.columns : groups.keys), ...computed.map(({ column }) => column)];
    const columns = [...new Map(named.map((column) => [column.name, column])).values()];
    const read = input.columns.filter(({ name }) => formulas.some(({ reads }) => reads.includes(name)));
    const dismissedWarnings = caseWarnings(input, by, settings);
    const reading = warningsFor(input, sameNames([...keys, ...read])).filter((one) => !dismissedWarnings.includes(one));
    const { summary, ...described } = describeGroups(plan, settings, groups.count);
    return shapeFindings(input, {
      ...described,
      summary: [...summary, ...skippedSentence(read.filter((column) => !by.includes(column)))],
      dismissedWarnings,
      warnings: [
        ...blankKeyWarnings(input, keys, "Those rows are a group of their own."),
        ...warnings,
        ...(period && !keepRows ? unfinishedWarnings(period.column.name, period.days, every) : []),
        ...errorWarnings(computed, input, !keepRows),
      ],
      table: keepRows ? { ...input, columns } : newTable(columns, groups.count, reading),
      newCount: columns.length - (keepRows ? input.columns : keys).length,
    });
  },
});

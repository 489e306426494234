import { groupBy, indexesWhere, range } from "../base/arrays.ts";
import { msg, type Text } from "../base/message.ts";
import { detailOf, type Warning, warning } from "../base/problems.ts";
import type { Slices } from "../base/task.ts";
import { counted, listed, quoted } from "../base/words.ts";
import { encodeInput } from "../models/encoding.ts";
import { type InputColumn, keysIn } from "../models/forecast-columns.ts";
import type { SeriesKey } from "../models/forecast.ts";
import { levelLabels } from "../table/categories.ts";
import { takeCells } from "../table/column.ts";
import { codeKeys, foldKey, rowsByCode } from "../table/keys.ts";

/** The rows of one series. */
export interface RowGroup {
  readonly key: SeriesKey;
  readonly rows: Uint32Array;
}

/** In order of their keys, with blank and unseen values last. Without columns, all rows are one group. */
export function* groupRows(by: readonly InputColumn[], rowCount: number): Slices<RowGroup[]> {
  if (by.length === 0) return [{ key: [], rows: indexesWhere(rowCount) }];
  const { codes, firstRows } = yield* codeKeys([{ columns: by.map(({ column }) => column), rowCount }]);
  const { rows, starts } = rowsByCode(codes, firstRows.length);
  const firsts = by.map(({ input, column }) => ({ input, column: takeCells(column, firstRows) }));
  const keyAt = keysIn(firsts);
  const levels = firsts.map(({ input, column }) => encodeInput(input, column).map((at) => (at >= 0 ? at : rowCount)));
  return range(firstRows.length)
    .toSorted((a, b) => levels.reduce((order, level) => order || level[a] - level[b], 0))
    .map((code) => ({ key: keyAt(code), rows: rows.subarray(starts[code], starts[code + 1]) }));
}

export function spellingWarnings(by: readonly InputColumn[]): Warning[] {
  return by.flatMap(({ input }) => {
    const labels = input.type === "category" ? levelLabels(input.categories) : [];
    const merged = [...groupBy(labels, foldKey).values()].filter(({ length }) => length > 1);
    if (merged.length === 0) return [];
    const message = `In ${quoted(input.name)}, spellings that differ only in case or spacing were taken as one series, such as ${listed(merged[0].map(quoted))}.`;
    return { code: "keys-merged", message };
  });
}

/** A warning about one of many series. */
export interface SeriesWarning {
  readonly series: string;
  readonly warning: Warning;
}

const MOST_NAMED = 5;

export const seriesList = (names: readonly string[]): string =>
  `${counted(names.length, "series", "series")} (${listed(names.slice(0, MOST_NAMED).map(quoted), { total: names.length })})`;

/** One warning for each code, in the words of the first series that has it. `outcome` says what became of them. */
export function mergedWarnings(all: readonly SeriesWarning[], outcome?: { code: string; words: Text }): Warning[] {
  const byCode = new Map<string, { first: SeriesWarning; names: Set<string> }>();
  for (const one of all) {
    const group = byCode.get(one.warning.code) ?? { first: one, names: new Set() };
    byCode.set(one.warning.code, group);
    group.names.add(one.series);
  }
  return Array.from(byCode, ([code, { first, names }]) => {
    const [those, detail] = [seriesList([...names]), detailOf(first.warning)];
    const example = names.size > 1 ? msg`In ${quoted(first.series)}: ${detail}` : detail;
    const text = outcome
      ? msg`${outcome.words} ${those}. ${example}`
      : names.size > 1
        ? msg`${detail} That is in ${quoted(first.series)}, the first of ${those}.`
        : msg`${detail} That is in the series ${quoted(first.series)}.`;
    return warning(outcome?.code ?? code, text, first.warning.fix);
  });
}

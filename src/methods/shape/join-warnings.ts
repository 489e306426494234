import { commandName, msg } from "../../base/message.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { locateAll } from "../../table/address.ts";
import { type Column, textAt } from "../../table/column.ts";
import { foldKey } from "../../table/keys.ts";
import { blankKeyWarnings, keyAt, keyNames } from "./grouping.ts";
import { type JoinSide, type KeyMatches, type MatchCounts, sizeOfKey, type SomeKeys } from "./matches.ts";

const keysInWords = ({ shown, total }: SomeKeys): string => listed(shown, { total });

export function refuseRepeatedKeys(matches: KeyMatches, { repeatedKeys }: MatchCounts): Refusal {
  const { right, index, firstRows } = matches;
  const key = firstRows.findIndex((_, one) => sizeOfKey(matches, one) > 1);
  const rows = index.rows.subarray(index.starts[key], index.starts[key + 1]);
  const spellings = [...new Set(Array.from(rows.subarray(0, 5), (row) => keyAt(right.keys, row)))];
  const others =
    repeatedKeys.total > 1
      ? ` So ${repeatedKeys.total === 2 ? "does" : "do"} ${keysInWords({ shown: repeatedKeys.shown.slice(1), total: repeatedKeys.total - 1 })}.`
      : "";
  const byCase = spellings.length > 1 ? msg` If ${listed(spellings)} are different keys, give --match-case.` : "";
  const message = msg`The key ${spellings[0]} stands in more than one row of ${right.place} (${locateAll(right.table, right.keys[0], rows)}), so it is not clear which to look up.${others} Keep one row for each key with ${commandName("shape distinct")} or ${commandName("shape group")}, or give --many to repeat a row for each of its matches.${byCase}`;
  return new Refusal("repeated-keys", message, "many");
}

/** How many unmatched keys are compared loosely, and with how many of the second table's. */
const [MOST_SOUGHT, MOST_COMPARED] = [1000, 200_000];

/** Without leading zeros, punctuation, accents or the time of day. */
function looseKey(columns: readonly Column[], row: number): string {
  const loose = (text: string): string =>
    foldKey(text.replace(/^(\d{4}-\d\d-\d\d)T.*/, "$1"))
      .normalize("NFD")
      .replace(/(?<![\d.])0+(?=\d)/g, "")
      .replace(/[^\p{L}\p{N}]/gu, "");
  return columns.map((column) => loose(textAt(column, row) ?? "")).join();
}

/** A key that would match but for its spelling is most likely the same one. */
function nearMiss({ left, right, firstRows, rightKeyCount }: KeyMatches): string {
  const rows = Array.from(
    firstRows.subarray(rightKeyCount, rightKeyCount + MOST_SOUGHT),
    (row) => row - right.table.rowCount,
  );
  const sought = new Map(rows.toReversed().map((row) => [looseKey(left.keys, row), row]));
  for (const row of firstRows.subarray(0, Math.min(rightKeyCount, MOST_COMPARED))) {
    const near = sought.get(looseKey(right.keys, row));
    if (near !== undefined)
      return ` ${keyAt(left.keys, near)} is not ${keyAt(right.keys, row)}: if they are the same, write them alike in both tables.`;
  }
  return "";
}

/** A spreadsheet keeps 15 digits of a number, so longer ids may have become equal. */
function roundedKeyWarnings({ keys, place }: JoinSide): Warning[] {
  return keys.flatMap((column) => {
    if (column.type !== "number" || !column.values.some((value) => Math.abs(value) >= 1e15)) return [];
    const message = `The key ${quoted(column.name)} in ${place} holds numbers of more than 15 digits, whose last digits may be lost, so rows may match wrongly or not at all. Store such keys as text.`;
    return { code: "keys-rounded", message };
  });
}

/** `isKept` is whether rows without a match stay in the table. */
export function matchWarnings(matches: KeyMatches, counts: MatchCounts, isKept: boolean): Warning[] {
  const [{ left, right }, { unmatchedKeys, unmatched, blank }] = [matches, counts];
  const outcome = (rows: number): string =>
    isKept
      ? `${rows === 1 ? "Its" : "Their"} new columns are empty.`
      : `${rows === 1 ? "It was" : "They were"} left out.`;
  const lacking = (): Warning => ({
    code: "unmatched-keys",
    message: `${counted(unmatched - blank, "row has", "rows have")} a ${keyNames(left.keys)} that is not in ${right.place}: ${keysInWords(unmatchedKeys)}. ${outcome(unmatched - blank)}${nearMiss(matches)}`,
  });
  return [
    ...(unmatchedKeys.total > 0 ? [lacking()] : []),
    ...(blank > 0 ? blankKeyWarnings(left.table, left.keys, `An empty key matches nothing. ${outcome(blank)}`) : []),
    ...blankKeyWarnings(right.table, right.keys, `Those rows of ${right.place} match nothing.`),
    ...[left, right].flatMap(roundedKeyWarnings),
  ];
}

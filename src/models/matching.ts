import { groupBy } from "../base/arrays.ts";
import { joined, msg } from "../base/message.ts";
import { foldName, indexOfName, nearestNames, suggestNames } from "../base/names.ts";
import { Refusal, type Warning, warning } from "../base/problems.ts";
import { counted, listed, quoted } from "../base/words.ts";
import { columnNames, getColumn, placeOf, ROW_ID, type Table } from "../table/table.ts";

export interface Match {
  /** The position of the column matched to the input. */
  readonly column: number;
  readonly by: "name" | "position" | "map";
}

export interface MatchRules {
  readonly match: "name" | "position";
  /** Each as `MODEL_COLUMN=NEW_COLUMN`. */
  readonly map?: readonly string[];
}

/** Names may hold `=` themselves, so the pair is cut at the first one that follows an input's name. */
export function readPair(pair: string, inputNames: readonly string[]): [number, string] | undefined {
  for (let cut = pair.indexOf("="); cut >= 0; cut = pair.indexOf("=", cut + 1)) {
    const input = indexOfName(inputNames, pair.slice(0, cut));
    if (input >= 0) return [input, pair.slice(cut + 1)];
  }
  return undefined;
}

/** Splits "A=x,B=y" at the commas that start another pair. */
export function splitPairs(entry: string, inputNames: readonly string[]): string[] {
  const parts = entry.split(",");
  const next = parts.findIndex((_, at) => {
    return at > 0 && parts.slice(0, at).join().includes("=") && readPair(parts.slice(at).join(), inputNames);
  });
  return next < 0 ? [entry] : [parts.slice(0, next).join(), ...splitPairs(parts.slice(next).join(), inputNames)];
}

function mappedColumns(inputNames: readonly string[], table: Table, map: readonly string[]): Map<number, number> {
  const mapped = new Map<number, number>();
  for (const pair of map.flatMap((entry) => splitPairs(entry, inputNames))) {
    const [input, name] = readPair(pair, inputNames) ?? [];
    if (input === undefined || name === undefined) {
      const [typed] = pair.split("=");
      const fault = pair.includes("=")
        ? `The model has no input ${quoted(typed)}. ${suggestNames(inputNames, typed, "inputs")}`
        : `${quoted(pair)} has no = in it.`;
      throw new Refusal("bad-map", msg`--map takes MODEL_COLUMN=NEW_COLUMN. ${fault}`, "map");
    }
    if (mapped.has(input)) throw new Refusal("bad-map", msg`--map names ${quoted(inputNames[input])} twice.`, "map");
    mapped.set(input, table.columns.indexOf(getColumn(table, name, "map")));
  }
  return mapped;
}

function refuseUnmatched(unmatched: readonly string[], table: Table, rules: MatchRules): Refusal {
  const names = columnNames(table);
  const guesses = unmatched.flatMap((name) =>
    nearestNames(names, name)
      .slice(0, 1)
      .map((near) => msg`--map "${name}=${near}"`),
  );
  const wayOut =
    rules.match === "position"
      ? "Matching by position takes the columns in order, and there are too few."
      : guesses.length > 0
        ? msg`Did you mean ${joined(guesses, " ")}?`
        : msg`Its columns are ${listed(names.map(quoted), { most: 20 })}. Pair them with --map MODEL_COLUMN=NEW_COLUMN, or use --match position. If earlier commands made those columns, fit the model with --after, or in a recipe.`;
  const all = listed(unmatched.map(quoted), { most: Infinity });
  const message = msg`The model needs ${counted(unmatched.length, "input")} that ${placeOf(table.source)} lacks: ${all}. ${wayOut}`;
  return new Refusal("unmatched-inputs", message, "map");
}

/** Finds the column for each input, or refuses and names every input that has none. */
export function matchColumns(inputs: readonly { readonly name: string }[], table: Table, rules: MatchRules): Match[] {
  const [inputNames, names] = [inputs.map(({ name }) => name), columnNames(table)];
  const mapped = mappedColumns(inputNames, table, rules.map ?? []);
  const inOrder = [...names.keys()].filter((column) => foldName(names[column]) !== foldName(ROW_ID));
  const matches = inputNames.map((name, input): Match => {
    const column = mapped.get(input);
    if (column !== undefined) return { column, by: "map" };
    return { column: rules.match === "name" ? indexOfName(names, name) : (inOrder[input] ?? -1), by: rules.match };
  });
  const unmatched = inputNames.filter((_, input) => matches[input].column < 0);
  if (unmatched.length > 0) throw refuseUnmatched(unmatched, table, rules);
  return matches;
}

/** One column may be matched to several inputs, but that is more often a mistake. */
export function sharedColumnWarnings(pairs: readonly { readonly input: string; readonly column: string }[]): Warning[] {
  return [...groupBy(pairs, ({ column }) => column)]
    .filter(([, matched]) => matched.length > 1)
    .map(([column, matched]) => {
      const inputs = listed(matched.map(({ input }) => quoted(input)));
      return warning(
        "column-used-twice",
        msg`The column ${quoted(column)} feeds ${counted(matched.length, "input")}: ${inputs}. Check --map.`,
      );
    });
}

import { phrasesOf, type Text } from "../base/message.ts";
import { detailOf, Refusal, type Warning, warning } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { flagOf } from "../base/words.ts";
import { readOptions } from "../formats/options.ts";
import { readTable } from "../node/inputs.ts";
import { optionsAmong, type Unchecked } from "../options/resolve.ts";
import type { Table } from "../table/table.ts";
import { type Invocation, readingKeysOf, tableKeys } from "./options.ts";

/** A table that an option names, and how to read it. */
export interface SecondInput {
  readonly key: string;
  readonly input: string;
  readonly reading: Unchecked;
}

/** The reading options that say where in a source its table is. */
const PLACES = ["sheet", "table", "query", "range"];

interface Named {
  input?: string;
  readonly reading: Record<string, unknown>;
}

/** A reading flag is for the table named before it. Given again, it names a further table of the same source. */
function namedBy(tableKey: string, { method, flagsInOrder }: Invocation): Named[] {
  const readingKeys = new Map(Array.from(readingKeysOf(tableKey), ([key, flag]) => [flag, key]));
  const { value, need } = method.options[tableKey];
  // For an optional table the last of two flags wins, as it does for other options.
  const mayBeSeveral = value.isRepeated === true || need === "required";
  const named: Named[] = [];
  for (const [flag, typed] of flagsInOrder) {
    const key = readingKeys.get(flag);
    if (flag !== tableKey && key === undefined) continue;
    let last = named.at(-1);
    const isFurther =
      key === undefined ? last?.input !== undefined : PLACES.includes(key) && last?.reading[key] !== undefined;
    if (!last || (isFurther && mayBeSeveral)) named.push((last = { input: last?.input, reading: {} }));
    if (key === undefined) last.input = String(typed);
    else last.reading[key] = Array.isArray(typed) ? [last.reading[key] ?? [], typed].flat() : typed;
  }
  if (named.length > 1 && !value.isRepeated)
    throw new Refusal(
      "bad-option",
      `${method.command} takes one table with ${flagOf(tableKey)}. Run it once for each.`,
      tableKey,
    );
  return named;
}

/** The further tables of a command. Where one is required, a sheet or a table alone names a part of the first input. */
export function secondInputs(invocation: Invocation): SecondInput[] {
  const { method, flags } = invocation;
  // Limits, and the spelling of numbers and dates, hold for every table of a run.
  const shared = Object.entries(optionsAmong(flags, readOptions)).filter(([key]) =>
    /^(max|decimal|dateOrder)/.test(key),
  );
  const all = tableKeys(method).flatMap((key) =>
    namedBy(key, invocation).map(({ input: given, reading }) => {
      const isPartOfFirst = method.options[key].need === "required" && PLACES.some((place) => place in reading);
      const input = given ?? (isPartOfFirst ? invocation.input : undefined);
      if (input !== undefined) return { key, input, reading: { ...Object.fromEntries(shared), ...reading } };
      const flag = readingKeysOf(key).get(Object.keys(reading)[0]) ?? key;
      throw new Refusal("bad-option", `${flagOf(flag)} needs ${flagOf(key)}.`, flag);
    }),
  );
  if ([invocation, ...all].filter(({ input }) => input === "-").length > 1)
    throw new Refusal("bad-option", "Standard input can give only one of the tables. Give the others as files.");
  return all;
}

/** Reads a further table. Its refusals and warnings name its own flags: `--with-sheet`, not `--sheet`. */
export async function readSecondInput({ key, input, reading }: SecondInput, control: RunControl): Promise<Table> {
  const flags = readingKeysOf(key);
  const reworded = (one: Pick<Warning, "message" | "detail">): Text => ({
    phrases: phrasesOf(detailOf(one)).map((phrase) =>
      typeof phrase === "object" && "option" in phrase
        ? { ...phrase, option: flags.get(phrase.option) ?? phrase.option }
        : phrase,
    ),
  });
  try {
    const table = await readTable(input, reading, control);
    return { ...table, warnings: table.warnings.map((one) => ({ ...one, ...warning(one.code, reworded(one)) })) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(error.code, reworded(error), error.option && (flags.get(error.option) ?? error.option));
  }
}

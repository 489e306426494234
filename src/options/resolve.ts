import { msg, optionName, phrasesOf, plainText, type Text } from "../base/message.ts";
import { suggestNames } from "../base/names.ts";
import { Refusal, sentencesOf } from "../base/problems.ts";
import { listed, quoted } from "../base/words.ts";
import { locate } from "../table/address.ts";
import { type Column, textAt } from "../table/column.ts";
import { findColumn, getColumn, placeOf, type Table, whyText } from "../table/table.ts";
import type { Option, Options, Resolved } from "./option.ts";

/** Option values by key, from a caller whose types we cannot vouch for. */
export type Unchecked = Readonly<Record<string, unknown>>;

function describe(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return quoted(value.map(String).join(","));
  return typeof value === "number" || typeof value === "boolean" || value === null ? String(value) : "what was given";
}

function checkValue(key: string, option: Option, value: unknown): unknown {
  if (value === undefined) {
    if (option.need !== "required") return option.default;
    throw new Refusal(
      "option-needed",
      msg`${optionName(key)} ${option.value.placeholder} is needed. ${option.help}`,
      key,
    );
  }
  const parsed = option.value.schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new Refusal(
    "bad-option",
    msg`${optionName(key)} must be ${option.value.expects}, not ${describe(value)}.`,
    key,
  );
}

/** Splits "A,B" into columns. A name that itself holds commas is tried whole first. */
function columnsNamed(table: Table, entry: string, key: string): Column[] {
  const parts = entry.split(",");
  const mostParts = table.columns.reduce((most, { name }) => Math.max(most, name.split(",").length), 1);
  const found = [];
  while (parts.length > 0) {
    const length =
      parts.slice(0, mostParts).findLastIndex((_, last) => findColumn(table, parts.slice(0, last + 1).join(","))) + 1;
    const name = parts.splice(0, Math.max(length, 1)).join(",");
    if (name.trim() !== "") found.push(getColumn(table, name, key));
  }
  return found;
}

export const TYPE_WORDS = { number: "numbers", text: "text", date: "dates", boolean: "true or false" } as const;

/** The last sentence of an option's help, if it suggests a fix: it names a command, or what to use instead. */
function adviceIn(help: Text): Text {
  const [first, ...rest] = phrasesOf(help);
  if (typeof first !== "string" || !first.includes(". ")) return "";
  const after = { phrases: [first.slice(first.lastIndexOf(". ") + 1), ...rest] };
  const namesCommand = rest.some((phrase) => typeof phrase === "object" && "command" in phrase);
  return namesCommand || /, use /.test(plainText(after)) ? after : "";
}

function checkType(table: Table, column: Column, key: string, option: Option): void {
  const { accepts } = option.value;
  if (!accepts || accepts.includes(column.type)) return;
  const row = table.rowIds.findIndex((_, at) => !Number.isFinite(Number(textAt(column, at))));
  const sample = row < 0 ? "" : `, such as ${quoted(textAt(column, row) ?? "")} in ${locate(table, column, row)}`;
  const wanted = listed(
    accepts.map((type) => TYPE_WORDS[type]),
    { joiner: "or" },
  );
  const reasons = whyText(table, column);
  const advice = reasons.length > 0 ? sentencesOf(reasons) : adviceIn(option.help);
  const message = msg`${optionName(key)} needs a column of ${wanted}, but ${quoted(column.name)} in ${placeOf(table.source)} holds ${TYPE_WORDS[column.type]}${sample}.${advice}`;
  throw new Refusal("wrong-column-type", message, key);
}

/** Replaces names as they were typed with the table's own. */
function resolveColumns(table: Table, key: string, option: Option, value: unknown): unknown {
  const { kind } = option.value;
  if (value === undefined || (kind !== "column" && kind !== "columns")) return value;
  const entries = [value].flat().map(String);
  const found = entries.flatMap((entry) =>
    kind === "column" ? getColumn(table, entry, key) : columnsNamed(table, entry, key),
  );
  if (found.length === 0) throw new Refusal("bad-option", msg`${optionName(key)} names no column.`, key);
  for (const column of found) checkType(table, column, key, option);
  return kind === "column" ? found[0].name : [...new Set(found.map((column) => column.name))];
}

/** Checks the options, fills in defaults and, given a table, finds the columns that they name. */
export function resolveOptions<O extends Options>(options: O, raw: Unchecked, table?: Table): Resolved<O> {
  const unknown = Object.keys(raw).find((key) => !Object.hasOwn(options, key));
  if (unknown !== undefined) {
    const hint = suggestNames(Object.keys(options), unknown, "options");
    throw new Refusal("no-such-option", `There is no option ${quoted(unknown)}. ${hint}`);
  }
  const entries = Object.entries(options).map(([key, option]) => {
    const value = checkValue(key, option, raw[key]);
    return [key, table ? resolveColumns(table, key, option, value) : value] as const;
  });
  // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- every entry has just passed its own schema
  return Object.fromEntries(entries) as Resolved<O>;
}

export function applies({ when }: Option, resolved: Unchecked): boolean {
  if (!when) return true;
  const value = resolved[when.option];
  return when.is ? when.is.some((wanted) => wanted === value) : value !== undefined && value !== false;
}

export function optionsAmong(flags: Unchecked, options: Options): Unchecked {
  return Object.fromEntries(Object.entries(flags).filter(([key]) => Object.hasOwn(options, key)));
}

import { indexesWhere, range } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { indexOfName, suggestNames } from "../base/names.ts";
import { checkNesting } from "../base/nesting.ts";
import { messageOf, Refusal } from "../base/problems.ts";
import { type Pace, paced, type RunControl, startStep } from "../base/task.ts";
import { listed, quoted } from "../base/words.ts";
import type { Table } from "../table/table.ts";
import { Kind } from "./grid/column.ts";
import { Grid } from "./grid/grid.ts";
import { parseInSlices } from "./json-slices.ts";
import { findHead } from "./layout/head.ts";
import { nameColumns } from "./layout/header.ts";
import type { ReadSettings } from "./options.ts";
import { damagedFile, notATable } from "./refusals.ts";
import type { ByteSource } from "./source.ts";
import { ColumnTyper, refuseEmpty, tabulate } from "./tabulate.ts";
import { findEncoding, textChunks } from "./text/encoding.ts";
import { tidyText } from "./values/reading.ts";

/** An engine's longest string is a little above this. */
const LONGEST_JSON = 500_000_000;
/** Up to this length, a document is parsed at once, which is faster. */
const SHORT_JSON = 10_000_000;
/** Objects below this are not spread over columns, but kept as text. */
const DEEPEST_COLUMNS = 20;
/** Put before keys that are all digits, which an object would otherwise move to the front. */
const KEY_MARK = "\ue000";
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|-?\d[\d.eE+-]*|NaN|-?Infinity/g;

/** As JSON.parse, but keeps the digits of long whole numbers and the order of keys, and takes Python's NaN. */
function parseJson(text: string): unknown {
  if (!/\d{16}|"\d+"\s*:|NaN|Infinity/.test(text)) return JSON.parse(text);
  const safe = text.replace(TOKEN, (token, colon: string | undefined) => {
    if (token.startsWith('"')) return colon && /^"\d+"/.test(token) ? `"${KEY_MARK}${token.slice(1)}` : token;
    return /^(-?\d{16,}|NaN|-?Infinity)$/.test(token) ? `"${token}"` : token;
  });
  return JSON.parse(safe);
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isList = (value: unknown): value is unknown[] => Array.isArray(value);

function setValue(grid: Grid, row: number, column: number, value: unknown): void {
  if (typeof value === "number" && Number.isFinite(value)) grid.set(row, column, Kind.number, value);
  else if (typeof value === "boolean") grid.set(row, column, Kind.boolean, Number(value));
  else if (value !== null && value !== undefined)
    grid.setText(row, column, typeof value === "string" ? value : JSON.stringify(value).replaceAll(KEY_MARK, ""));
}

/** Puts records into a grid: an object by its keys, with nested ones as `a.b`, and a list by position. */
class RecordGrid {
  readonly grid: Grid;
  readonly columnOfKey = new Map<string, number>();
  count = 0;

  constructor(grid: Grid) {
    this.grid = grid;
  }

  add(record: unknown): void {
    if (isList(record) && this.columnOfKey.size === 0) {
      record.forEach((value, column) => setValue(this.grid, this.count, column, value));
    } else if (isObject(record) && (this.columnOfKey.size > 0 || this.grid.rowCount === 0)) {
      // A record with no values still keeps its place.
      this.grid.set(this.count, 0, Kind.empty, 0);
      this.grid.hasAddresses = false;
      this.addFields(record, "", 0);
    } else {
      throw new Refusal(
        "not-records",
        `Record ${this.count + 1} of ${this.grid.place} is not an object like the others. Give a list of objects, one for each record.`,
      );
    }
    this.count++;
  }

  private addFields(fields: Record<string, unknown>, prefix: string, depth: number): void {
    for (const [key, value] of Object.entries(fields)) {
      const name = prefix + key.replace(KEY_MARK, "");
      if (isObject(value) && depth < DEEPEST_COLUMNS) {
        this.addFields(value, `${name}.`, depth + 1);
        continue;
      }
      if (!this.columnOfKey.has(name)) this.columnOfKey.set(name, this.columnOfKey.size);
      setValue(this.grid, this.count, this.columnOfKey.get(name) ?? 0, value);
    }
  }
}

/** The records of a whole document: itself, a list inside it, or its columns turned into rows. */
function recordsIn(document: unknown, name: string, wanted: string | undefined): unknown[] {
  if (isList(document)) return document;
  if (!isObject(document)) throw notATable(name, "a single JSON value");
  if (document.sheetminer === "model") throw notATable(name, "a stored model");
  const lists = Object.entries(document).flatMap(([key, value]) => (isList(value) ? [{ key, value }] : []));
  const tables = lists.filter(({ value }) => isObject(value[0]) || isList(value[0]));
  const keys = tables.map(({ key }) => key);
  if (wanted !== undefined) {
    if (indexOfName(keys, wanted) >= 0) return tables[indexOfName(keys, wanted)].value;
    throw new Refusal(
      "no-such-table",
      `There is no list ${quoted(wanted)} in ${name}. ${suggestNames(keys, wanted, "lists of records")}`,
      "table",
    );
  }
  if (tables.length > 1)
    throw new Refusal(
      "several-tables",
      msg`${name} has several lists of records: ${listed(keys.map(quoted))}. Choose one with --table.`,
      "table",
    );
  const { columns } = document;
  if (tables.length === 1)
    return isList(tables[0].value[0]) && isList(columns) ? [columns, ...tables[0].value] : tables[0].value;
  const isColumnar =
    lists.length > 0 &&
    lists.length === Object.keys(document).length &&
    lists.every(({ value }) => value.length === lists[0].value.length);
  return isColumnar
    ? lists[0].value.map((_, row) => Object.fromEntries(lists.map(({ key, value }) => [key, value[row]])))
    : [document];
}

async function* linesOf(pieces: AsyncIterable<string>, name: string): AsyncGenerator<string[]> {
  let rest = "";
  for await (const piece of pieces) {
    const lines = piece.split("\n");
    if (rest.length > LONGEST_JSON) throw refuseLong(name);
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield lines;
  }
  yield [rest];
}

function refuseLong(name: string): Refusal {
  return new Refusal(
    "over-limit",
    `Too large: ${name} is one JSON document of more than 500 MB. Save it as JSON Lines, CSV or Parquet.`,
  );
}

function parsed(text: string, name: string, where: string): unknown {
  let value: unknown;
  try {
    value = parseJson(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error));
    const line = position && where === "it" ? ` in line ${text.slice(0, Number(position[1])).split("\n").length}` : "";
    throw damagedFile(name, `${where} is not valid JSON${line}, or is cut short`);
  }
  checkNesting(value, where === "it" ? name : `${where} of ${name}`);
  return value;
}

async function documentOf(text: string, name: string, pace: Pace): Promise<unknown> {
  if (text.length <= SHORT_JSON) return parsed(text, name, "it");
  const document = await paced(parseInSlices(text, parseJson), pace).catch((error: unknown) => {
    // Parsed whole, a document that is damaged or too deep is refused with the place of its fault.
    if (error instanceof SyntaxError || error instanceof RangeError) return parsed(text, name, "it");
    throw error;
  });
  checkNesting(document, name);
  return document;
}

function isWholeValue(line: string): boolean {
  try {
    parseJson(line);
    return true;
  } catch {
    return false;
  }
}

/** JSON Lines is detected by a first line that is a whole value, with more to follow. */
async function fill(
  records: RecordGrid,
  pieces: AsyncIterable<string>,
  wanted: string | undefined,
  pace: Pace,
): Promise<string> {
  const name = records.grid.place;
  const held: string[] = [];
  let [number, length] = [0, 0];
  let isLines: boolean | undefined;
  for await (const lines of linesOf(pieces, name)) {
    for (const line of lines) {
      number++;
      const isBlank = line.trim() === "";
      if (isLines === undefined && !isBlank && length > 0) {
        isLines = isWholeValue(held.join(""));
        if (isLines) records.add(parsed(held.join(""), name, "the first line"));
      }
      if (isLines && !isBlank) records.add(parsed(line, name, `line ${number}`));
      if (isLines) continue;
      held.push(line);
      if ((length += isBlank ? 0 : line.length) > LONGEST_JSON) throw refuseLong(name);
    }
  }
  if (isLines) return "JSON Lines";
  for (const record of recordsIn(await documentOf(held.join("\n"), name, pace), name, wanted)) {
    records.add(record);
    if (records.count % 1000 === 0) await pace();
  }
  return "JSON";
}

export async function readJson(bytes: ByteSource, settings: ReadSettings, control: RunControl): Promise<Table> {
  const pace = startStep(control, `Reading ${bytes.name}`);
  const encoding = await findEncoding(bytes, settings.encoding, pace);
  const records = new RecordGrid(new Grid(bytes.name, settings));
  const format = await fill(records, textChunks(bytes, encoding.name, pace), settings.table, pace);
  const { grid, columnOfKey } = records;
  const source = { name: bytes.name, format, encoding: encoding.name };
  if (columnOfKey.size === 0) {
    if (!grid.columns.some((cells) => cells?.kinds.some(Boolean))) throw refuseEmpty(bytes.name, settings);
    const table = await tabulate(grid, findHead(grid, { ...settings, isExact: false }), source, settings, pace);
    return { ...table, warnings: [...encoding.warnings, ...table.warnings] };
  }

  const { names, warnings } = nameColumns(Array.from(columnOfKey.keys(), tidyText));
  const typer = new ColumnTyper({ names, columns: range(names.length) });
  const rows = indexesWhere(grid.rowCount);
  await typer.count(grid, rows, pace);
  typer.decide(settings);
  const table = await typer.convert(grid, rows, pace);
  return {
    ...table,
    sheetRows: undefined,
    source,
    warnings: [...encoding.warnings, ...warnings, ...typer.warnings()],
  };
}

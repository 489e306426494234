import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import sqlite, { type Database } from "node-sqlite3-wasm";
import { messageOf } from "../../base/problems.ts";
import { damagedFile } from "../../formats/refusals.ts";
import {
  FETCHED_ROWS,
  type DatabaseField,
  type Kind,
  numbersOf,
  type Opener,
  type DriverRow,
  type QueryResult,
} from "../connection.ts";
import { SQLITE_FUNCTIONS } from "../shape/own-functions.ts";
import { SYNTAX } from "../syntax.ts";
import { workingFile } from "./sqlite-file.ts";

const quote = (name: string): string => SYNTAX.sqlite.quoteName(name);
const text = (value: string): string => SYNTAX.sqlite.quoteText(value);

/** The driver gives each row as an object, so the names have to differ and must not look like positions. */
function* rowsOf(client: Database, sql: string): Generator<DriverRow> {
  const statement = client.prepare(sql);
  try {
    // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- rows nest only with the option `expand`
    for (const row of statement.iterate()) yield Object.values(row) as DriverRow;
  } finally {
    statement.finalize();
  }
}

const ISO_DAY = "[0-9][0-9][0-9][0-9]-[01][0-9]-[0-3][0-9]";
const COUNTED_COLUMNS = 300;

/** How many of a column's cells are numbers, whole numbers, 0 or 1, texts, dates and bytes. */
function countsOf(column: string): string[] {
  return [
    `typeof(${column}) IN ('integer', 'real')`,
    `typeof(${column}) = 'integer'`,
    `typeof(${column}) = 'integer' AND ${column} IN (0, 1)`,
    `typeof(${column}) = 'text' AND trim(${column}) <> ''`,
    `typeof(${column}) = 'text' AND ${column} GLOB '${ISO_DAY}*' AND julianday(${column}) IS NOT NULL`,
    `typeof(${column}) = 'blob'`,
  ].map((test) => `count(CASE WHEN ${test} THEN 1 END)`);
}

/** Any cell may hold any type, whatever was declared, so the cells decide. */
function kindOf(declared: string, [numbers, wholes, booleans, texts, dates, blobs]: readonly number[]): Kind {
  if (blobs > numbers + texts) return "binary";
  if (/BOOL/i.test(declared) && booleans === numbers && texts === 0) return "boolean";
  if (/DATE|TIME/i.test(declared) ? dates * 2 >= texts + numbers : dates > 0 && dates === texts + numbers)
    return "date";
  if (texts > numbers || /CHAR|CLOB|TEXT/i.test(declared)) return "text";
  return wholes === numbers ? "exact" : "real";
}

function fieldsOf(client: Database, from: string): DatabaseField[] {
  const declared = [...rowsOf(client, `SELECT name, type FROM pragma_table_xinfo(${text(from)}) WHERE hidden <> 1`)];
  const counts: number[] = [];
  for (let start = 0; start < declared.length; start += COUNTED_COLUMNS) {
    const sums = declared.slice(start, start + COUNTED_COLUMNS).flatMap(([name]) => countsOf(quote(String(name))));
    const [row] = rowsOf(client, `SELECT ${sums.map((sum, at) => `${sum} AS c${at}`).join(", ")} FROM ${quote(from)}`);
    counts.push(...numbersOf(row));
  }
  return declared.map(([name, type], at) => {
    return { name: String(name), kind: kindOf(String(type), counts.slice(6 * at, 6 * at + 6)) };
  });
}

const TABLES = `SELECT name, type FROM sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY name`;

export const open: Opener = async ({ location, mayWrite }) => {
  const file = await workingFile(location, mayWrite);
  const client = new sqlite.Database(file.path, { readOnly: !mayWrite, fileMustExist: true });
  const close = async (): Promise<void> => {
    if (client.isOpen) client.close();
    await file.discard();
  };
  try {
    // Without shared memory, a file with a write-ahead log opens only in this mode.
    client.exec("PRAGMA locking_mode = EXCLUSIVE; SELECT count(*) FROM sqlite_schema");
  } catch (error) {
    await close();
    throw damagedFile(location, messageOf(error));
  }
  const hashOf = (key: unknown): number =>
    Number.parseInt(createHash("md5").update(String(key)).digest("hex").slice(0, 13), 16);
  client.function("sheetminer_hash", hashOf, { deterministic: true });
  for (const [name, own] of Object.entries(SQLITE_FUNCTIONS)) client.function(name, own, { deterministic: true });

  let views = 0;
  // Each call yields to the event loop first, so that Ctrl+C is handled between statements.
  const later = async <T>(work: () => T): Promise<T> => setImmediate().then(work);
  return {
    async *stream(sql): AsyncGenerator<QueryResult> {
      let rows: DriverRow[] = [];
      await setImmediate();
      for (const row of rowsOf(client, sql)) {
        if (rows.push(row) < FETCHED_ROWS) continue;
        yield { fields: [], rows };
        rows = await later(() => []);
      }
      await file.checkUnchanged();
      yield { fields: [], rows };
    },
    describe: (select, table) =>
      later(() => {
        const from = table ?? `sheetminer_query_${++views}`;
        if (table === undefined) client.run(`CREATE TEMP VIEW ${quote(from)} AS ${select}`);
        return { from: quote(from), fields: fieldsOf(client, from) };
      }),
    execute: (sql) => later(() => client.run(sql).changes),
    async transaction(step) {
      client.exec(step);
      if (step === "begin") return;
      client.close();
      await file.keep();
    },
    tables: () =>
      later(() =>
        Array.from(rowsOf(client, TABLES), ([name, type]) => ({
          name: String(name),
          isNear: true,
          isView: type === "view",
        })),
      ),
    primaryKey: ({ name }) =>
      later(() =>
        Array.from(
          rowsOf(client, `SELECT name FROM pragma_table_info(${text(name)}) WHERE pk > 0 ORDER BY pk`),
          String,
        ),
      ),
    close,
  };
};

import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import sqlite from "node-sqlite3-wasm";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../../scripts/database-servers.js";
import { separatePassword } from "../../src/formats/database-address.ts";
import { optionalDriver } from "../../src/databases/faults.ts";
import { workPrefix } from "../../src/databases/work-names.ts";
import { readTable, runRecipe } from "../../src/node/index.ts";
import { scratch, sheetminer } from "../support/command.ts";
import { cellsOf } from "./engine.ts";

function shop(...more) {
  const cwd = scratch();
  const database = new sqlite.Database(join(cwd, "shop.db"));
  database.exec(`CREATE TABLE sales (id INTEGER PRIMARY KEY, size REAL, price REAL);
    INSERT INTO sales VALUES (1, 1, 3.1), (2, 2, 4.9), (3, 3, 7.2), (4, 4, 8.8), (5, 'none', 11), (6, '', 13); ${more.join(";")}`);
  database.close();
  return { cwd, path: join(cwd, "shop.db") };
}

test("the command line shapes in a database, and counts what is no number", async () => {
  const { cwd, path } = shop("CREATE VIEW many AS SELECT a.id * 10 + b.id AS id, a.size FROM sales a, sales b");
  const run = (line) => {
    const { status, stdout, stderr } = sheetminer(`shape ${line}`, { cwd });
    return `${status} ${stdout} ${stderr}`.replace(/\s+/g, " ");
  };
  const shown = run("filter shop.db --table many --where [size]>1");
  expect(shown).toMatch(
    /^0 .*36 rows came in, and 18 went out. The work was done inside SQLite.*The first 10 of 18 rows/,
  );
  expect(shown).toContain("size has 6 values that are not a usable number");
  expect(run("group shop.db --table sales --by size --column Total=SUM([price]) --out totals.csv")).toMatch(/^0 /);
  expect(readFileSync(join(cwd, "totals.csv"), "utf8")).toMatch(/\n4,4,8.8\n5,none,11\n6,,13\n$/);
  const huge = run("compute shop.db --table sales --column Huge=[size]*6e307 --into-table more --save-model m.json");
  expect(huge).toContain("a number too large to hold in 2 rows");
  expect(cellsOf(await readTable(path, { table: "more" })).Huge).toEqual([6e307, 1.2e308, null, null, null, null]);
  expect(readdirSync(cwd)).toContain("m.json");
  expect(run("group shop.db --table sales --keep-rows --into-table t")).toMatch(/^2 .*--keep-rows needs the rows/);
  expect(run("group shop.db --table sales --in-memory")).not.toContain("inside SQLite");
  expect(run("group totals.csv --into-table t")).toContain("needs a database");
});

test("the command line fits in a database, writes to it, and streams from it", async () => {
  const { cwd, path } = shop();
  const run = (line) => {
    const { status, stdout, stderr } = sheetminer(line, { cwd });
    expect(status, stderr).toBe(0);
    return stdout.replace(/\s+/g, " ");
  };
  expect(run("predict linear shop.db --target price --in-database --save-model m.json")).toContain("inside SQLite");
  expect(run("score m.json shop.db")).toMatch(/scored 4 of 6 records. The mean prediction is 6. .*inside SQLite/);
  // What a killed run leaves.
  mkdirSync(join(cwd, `.${workPrefix("shop.db")}killed`));
  expect(run("score m.json shop.db --into guess")).toContain('the column "guess" of "sales"');
  run("score m.json shop.db --out scored.csv");
  const [stored, streamed] = [cellsOf(await readTable(path)), cellsOf(await readTable(join(cwd, "scored.csv")))];
  // R: fitted(lm(c(3.1, 4.9, 7.2, 8.8) ~ I(1:4)))
  for (const found of [stored.guess, streamed["Predicted price"]])
    expect(found).toEqual([...[3.09, 5.03, 6.97, 8.91].map((value) => expect.closeTo(value, 10)), null, null]);
  expect(readdirSync(cwd).toSorted()).toEqual(["m.json", "scored.csv", "shop.db"]);
});

test.each([
  ["predict linear example:cars --target Price --in-database", "--in-database needs a database"],
  ["predict linear shop.db --target price --in-database --out x.csv", "leaves the records in the database"],
  ["predict linear shop.db --target price --in-database --penalty lasso", "--penalty needs the records themselves"],
  ["predict linear shop.db --target price --in-database --terms a*b", "--terms needs the records themselves"],
  ["predict linear shop.db --target price --key id", "--key needs --in-database"],
  ["inspect example:cars --query x", "is no database"],
  ["inspect jdbc:postgresql://me:hunter22@127.0.0.1/x", "not one of a database"],
])("%s is refused", (line, message) => {
  const { status, stderr } = sheetminer(line, shop());
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toContain("hunter22");
});

test("SQLite's cells decide a column's type, and those that do not fit are told of", async () => {
  const { path } = shop(
    "CREATE TABLE odd (day, flag BOOLEAN, code TEXT)",
    "INSERT INTO odd VALUES ('2024-01-31 10:00:00+02:00', 1, 7)",
  );
  expect(cellsOf(await readTable(path, { table: "odd" }))).toEqual({
    day: ["2024-01-31T08:00:00"],
    flag: [true],
    code: ["7"],
  });
  const { warnings } = await readTable(path, { table: "sales" });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/^size has 1 value .* "none"/)]);
});

test("changes that are still in the write-ahead log are read, and such a file is not written to", async () => {
  const { cwd, path } = shop();
  sheetminer("predict linear shop.db --target price --save-model m.json", { cwd });
  const other = new sqlite.Database(path);
  onTestFinished(() => other.close());
  other.exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; INSERT INTO sales VALUES (7, 7, 7)");
  expect((await readTable(path)).rowCount).toBe(7);
  expect(sheetminer("score m.json shop.db --into guess", { cwd }).stderr).toContain("Another program is using");
  other.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  expect((await readTable(path)).rowCount).toBe(7);
});

test.each([
  ["SQLite format 3\0", "x.db"],
  ["\0\x01\0\0Standard Jet DB\0", "x.mdb"],
])("a file that only starts with %j is damaged", async (start, name) => {
  const path = join(scratch(), name);
  writeFileSync(path, start.padEnd(8192, "?"), "latin1");
  await expect(readTable(path)).rejects.toMatchObject({ code: "damaged-file" });
});

test("a recipe reads a database, but may not hold its password", async () => {
  const recipe = (input) =>
    ({ sheetminer: "recipe", format: 1, steps: [{ id: "data", input, reading: { table: "sales" } }] }) as const;
  const { path } = shop();
  expect((await runRecipe(recipe("old.db"), { input: path })).table.rowCount).toBe(6);
  const refusal = await runRecipe(recipe("mysql://me:hunter22@127.0.0.1/x")).catch((error) => error);
  expect([/holds a password/.test(refusal.message), refusal.message.includes("hunter22")]).toEqual([true, false]);
});

test.each([
  ["postgresql://me:a%40b@host:1/db?sslmode=require", "postgresql://me@host:1/db?sslmode=require", "a@b"],
  ["mysql://me:p@ss/w#rd?%@host/db", "mysql://me@host/db", "p@ss/w#rd?%"],
  ["postgres://host/db?password=x%26y&user=me", "postgres://host/db?user=me", "x&y"],
  ["postgres://host:5432/db?user=me@corp", "postgres://host:5432/db?user=me@corp", undefined],
  ["clickhouse://[::1]:8123/db", "clickhouse://[::1]:8123/db", undefined],
  ["odbc:DSN=shop;PWD={a;b}}c};UID=me", "odbc:DSN=shop;UID=me", "a;b}c"],
])("the password comes out of %s", (input, url, password) => {
  expect(separatePassword(input)).toEqual({ url, password });
});

test("a missing driver gives the command that installs it", async () => {
  const absent = Object.assign(new Error("Cannot find package"), { code: "ERR_MODULE_NOT_FOUND" });
  await expect(optionalDriver("MySQL", "mysql2", () => Promise.reject(absent))).rejects.toThrow(
    /not installed.*npm install mysql2/,
  );
});

const SCHEMES = ["postgresql", "mysql", "sqlserver", "oracle", "clickhouse"];

test.each(SCHEMES)("%s: a closed port is told of, without the password", async (scheme) => {
  const refusal = await readTable(`${scheme}://me:hunter22@127.0.0.1:${await freePort()}/shop`, { maxWait: 120 }).catch(
    (error) => error,
  );
  expect([refusal.code, refusal.message]).toEqual([
    "unreachable",
    expect.stringContaining("that the server is running"),
  ]);
  expect(refusal.message).not.toContain("hunter22");
});

test.concurrent.for(SCHEMES)("%s: a server that says nothing is given up on", async (scheme, context) => {
  const server = createServer((socket) => socket.on("error", () => undefined).resume()).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  const reading = readTable(`${scheme}://me:x@127.0.0.1:${port}/shop`, { maxWait: 1 }).finally(() => server.close());
  await context.expect(reading).rejects.toThrow(/did not answer within 1 s/);
});

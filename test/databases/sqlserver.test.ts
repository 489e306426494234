import { Connection } from "tedious";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { predict } from "../../src/index.ts";
import { readTable, sampleDatabase, scoreInto, shapeDatabase } from "../../src/node/index.ts";
import { cellsOf } from "./engine.ts";

// No server runs here. A stand-in for the driver's connection records the statements, and these are held against the rules of
// Microsoft's Transact-SQL reference that each test names.

const INPUT = "sqlserver://me:hunter22@127.0.0.1/shop";
const TYPES = {
  id: "IntN",
  price: "DecimalN",
  fee: "MoneyN",
  seen: "DateTimeOffset",
  photo: "Image",
  word: "NVarChar",
};
const COLUMNS = Object.entries(TYPES).map(([colName, name]) => ({ colName, type: { name } }));

let [sent, answers, loginErrors]: [string[], [RegExp, ...unknown[][][]][], string[]] = [[], [], []];

function connect(this: Connection, callback) {
  for (const message of loginErrors) this.emit("errorMessage", { message });
  callback(loginErrors.length > 0 ? new Error(loginErrors.at(-1)) : undefined);
}

function answer(request) {
  const sql = request.sqlTextOrProcedure;
  sent.push(sql);
  const [, ...results] = answers.find(([pattern]) => pattern.test(sql)) ?? [/./, []];
  setImmediate(() => {
    for (const rows of results) {
      request.emit("columnMetadata", [...COLUMNS, ...COLUMNS].slice(0, rows[0]?.length ?? COLUMNS.length));
      for (const row of rows)
        request.emit(
          "row",
          row.map((value) => ({ value })),
        );
    }
    request.callback(undefined, 2);
  });
}

afterEach(() => vi.restoreAllMocks());
beforeEach(() => {
  vi.spyOn(Connection.prototype, "connect").mockImplementation(connect);
  vi.spyOn(Connection.prototype, "execSqlBatch").mockImplementation(answer);
  [sent, loginErrors] = [[], []];
  answers = [[/INFORMATION_SCHEMA/, [["dbo", "sales", 1, 0]]]];
});

const lastWith = (text) => sent.findLast((sql) => sql.includes(text));

test("a table's decimals and money are fetched as text, which the driver cannot round", async () => {
  answers.push([/AS c0/, [[1, "12345678901234567.8901", "0.1234", new Date(0), null, "a"]]]);
  expect(cellsOf(await readTable(INPUT))).toMatchObject({ price: ["12345678901234567.8901"], fee: [0.1234] });
  // CAST and CONVERT: style 0 gives money two decimals, and style 2 all four.
  expect(sent.at(-1)).toContain("CONVERT(varchar(50), t.[price], 0) AS c1, CONVERT(varchar(50), t.[fee], 2) AS c2");
});

test("a row's hash takes images, and text of any collation", async () => {
  answers.push([/^SELECT COUNT_BIG/, [["9", "9"]]], [/ORDER BY/, [[1, "1", "1", null, null, "a", 0, "5"]]]);
  answers.unshift([/sys\.indexes/, []]);
  await expect(sampleDatabase(INPUT, { size: 1 })).resolves.toMatchObject({ table: { rowCount: 1 } });
  // An image converts only to binary. Collation Precedence: joining two implicit collations is an error.
  expect(sent.at(-1)).toContain("CONVERT(nvarchar(max), CAST(t.[photo] AS varbinary(max)), 2)");
  expect(sent.at(-1)).toMatch(/t\.\[word\], 0\), N''\) COLLATE \w+_BIN2/);
});

test("scoring reads a time with an offset in UTC, rounds for whole numbers, and counts in bigint", async () => {
  answers.push([/AS c0/, [1, 2, 4].map((id) => [id, String(id * id), "1", new Date(id * 1e9), null, `w${id}`])]);
  const { model } = await predict.linear(await readTable(INPUT), { target: "price", inputs: ["seen"] });
  answers.push([/AVG/, [["2", "2", 1.5]]]);
  sent = [];
  await scoreInto(model, INPUT, { into: "id", key: ["word"], overwrite: true });
  // datetimeoffset: a cast to datetime2 drops the offset. CAST and CONVERT: float to int truncates.
  expect(lastWith("INSERT INTO")).toContain("SWITCHOFFSET(t.[seen], '+00:00')");
  expect([sent[0], ...sent.slice(-3)]).toEqual([
    "SET NOCOUNT OFF",
    "BEGIN TRANSACTION",
    expect.stringMatching(/^UPDATE t SET \[id\] = ROUND\(s\.\[id\], 0\) FROM \[dbo\]\.\[sales\] t JOIN \[#/),
    "COMMIT",
  ]);
  expect(sent.filter((sql) => sql.includes("COUNT("))).toEqual([]);
});

test("windows and limits have an order, and a date is built from whole numbers", async () => {
  answers.unshift([/sys\.indexes/, []]);
  answers.push([
    /GROUP BY/,
    [
      ["a", "3", "2"],
      ["A", "1", "2"],
    ],
  ]);
  await shapeDatabase("group", INPUT, { by: ["word"], column: ["Middle=MEDIAN([price])"] });
  // ROW_NUMBER: the ORDER BY clause is required. COUNT_BIG: as a window it takes only a partition.
  expect(lastWith("ORDER BY MIN(")).toMatch(/ROW_NUMBER\(\) OVER \(ORDER BY \(SELECT NULL\)\).* FETCH NEXT/);
  expect(sent.at(-1)).toMatch(/COUNT_BIG\(\*\) OVER \(PARTITION BY CONCAT\(sm__c1, NCHAR\(1\)\) COLLATE \w+_BIN2\)/);
  await shapeDatabase("compute", INPUT, { column: ["Due=[seen]+30"], intoTable: "due" });
  // DATEADD: its number must resolve to an int, which the milliseconds since 1970 do not.
  expect(lastWith("INSERT INTO")).toMatch(/DATEADD\(millisecond, CAST\(\w+ AS int\), DATEADD\(day, CAST\(\w+ AS int\)/);
  expect(sent.filter((sql) => sql.includes("COUNT("))).toEqual([]);
});

test("two results are not read as one table", async () => {
  answers.push([/twice/, [[1]], [[2]]]);
  await expect(readTable(INPUT, { query: "EXEC twice" })).rejects.toThrow(/more than one table/);
});

test.each([
  [
    ['Cannot open database "shop" requested by the login. The login failed.', "Login failed for user 'me'."],
    /no such database/,
  ],
  [["Login failed for user 'me'."], /did not accept the user name and password/],
  [["Failed to connect to 127.0.0.1:1433 - self-signed certificate"], /not trusted.*trustServerCertificate=true/],
])("the login errors %j are told apart", async (errors, message) => {
  loginErrors = errors;
  await expect(readTable(INPUT)).rejects.toThrow(message);
});

import oracledb from "oracledb";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { predict } from "../../src/index.ts";
import { readTable, sampleDatabase, scoreInto, shapeDatabase } from "../../src/node/index.ts";
import { cellsOf } from "./engine.ts";

// No server runs here. A stand-in for the driver's connection records the statements, and these are held against the
// rules of Oracle's SQL Language Reference that each test names.

const INPUT = "oracle://me:hunter22@127.0.0.1/shop";
const TYPES = { id: "NUMBER", size: "BINARY_DOUBLE", day: "DATE", seen: "TIMESTAMP WITH TIME ZONE", essay: "CLOB" };
const ESSAY = "é".repeat(5000);
const ROWS = [1, 2, 4].map((id) => [
  String(id),
  id * id,
  `2024-03-31T02:30:0${id}.000`,
  `202${id}-01-01T00:00:00.000`,
  ESSAY,
]);

let [sent, answers, columns, inserted]: [string[], [RegExp, unknown[][] | Error][], object[], unknown[]] = [
  [],
  [],
  [],
  [],
];

const connection = {
  execute(sql) {
    sent.push(sql);
    const answer = answers.find(([pattern]) => pattern.test(sql))?.[1] ?? [];
    if (answer instanceof Error) return Promise.reject(answer);
    const rows = [...answer];
    const resultSet = { getRows: () => Promise.resolve(rows.splice(0, 2)), close() {} };
    return Promise.resolve({ rowsAffected: 3, metaData: columns, resultSet });
  },
  executeMany: (...call) => Promise.resolve(inserted.push(call)),
  commit: () => Promise.resolve(sent.push("COMMIT")),
  close: () => Promise.resolve(),
};

afterEach(() => vi.restoreAllMocks());
beforeEach(() => {
  vi.spyOn(oracledb, "getConnection").mockImplementation(() => Promise.resolve(connection));
  [sent, inserted] = [[], []];
  columns = Object.entries(TYPES).map(([name, dbTypeName]) => ({ name, dbTypeName, precision: 9, scale: 0 }));
  answers = [
    [
      /all_objects/,
      [
        ["ME", "sales", "1", "0"],
        ["ME", "old's", "1", "0"],
      ],
    ],
    [/all_constraints/, []],
    [/AS c0/, ROWS],
    [/AVG/, [["3", "3", 1.5]]],
  ];
});

const table = "sales";
const fit = async (method, options) =>
  (await predict[method](await readTable(INPUT, { table }), { target: "size", ...options })).model;
const unnamed = (statements) => statements.map((sql) => sql.replace(/sheetminer_\w{17}/g, "work").replace(/\s+/g, " "));

test("a table's dates are fetched as text, to its last row", async () => {
  expect(cellsOf(await readTable(INPUT, { table })).day).toEqual([1, 2, 4].map((id) => `2024-03-31T02:30:0${id}`));
  expect(sent.at(-1)).toContain(
    `TO_CHAR(CAST(SYS_EXTRACT_UTC(t."seen") AS TIMESTAMP(9)), 'SYYYY-MM-DD"T"HH24:MI:SS.FF3')`,
  );
});

test("a filter's rows are numbered before it, and a new table's dates are built from intervals", async () => {
  await shapeDatabase("filter", INPUT, { table, where: "[size]>1" });
  // Analytic Functions: they are computed after WHERE, so the condition stands outside.
  expect(sent.at(-1)).toMatch(/ROW_NUMBER\(\) OVER \(ORDER BY NULL\) AS \w+ FROM "ME"."sales" t \) s.* WHERE /);
  await shapeDatabase("compute", INPUT, { table, column: ["due=[day]+30"], intoTable: "due" });
  // NUMTODSINTERVAL: it takes a NUMBER and its unit.
  expect(sent.find((sql) => sql.startsWith("INSERT"))).toMatch(/NUMTODSINTERVAL\(CAST\(\w+ AS NUMBER\), 'DAY'\)/);
  expect(unnamed(sent).at(-1)).toBe('ALTER TABLE "work" RENAME TO "due"');
});

// SET TRANSACTION: Oracle commits before and after any DDL, which ends a read-only transaction.
test.each(["DROP TABLE sales", "/* SELECT */ TRUNCATE TABLE sales", "-- SELECT\nBEGIN NULL; END"])(
  "the query %j is not sent",
  async (query) => {
    await expect(readTable(INPUT, { query })).rejects.toThrow(/start with SELECT or WITH/);
    expect(sent).toEqual([expect.stringMatching(/^ALTER SESSION/)]);
  },
);

test("the hash of a wide row joins no more than 4,000 bytes, and takes the start of a LOB", async () => {
  columns.push(...Array.from({ length: 300 }, (_, at) => ({ name: `v${at}`, dbTypeName: "VARCHAR2" })));
  answers.push([/^SELECT COUNT/, [["9", "9"]]], [/ORDER BY/, [["1", "0", "5"]]]);
  await sampleDatabase(INPUT, { table, size: 1, inputs: ["id"] });
  // STANDARD_HASH takes no LOB. Each digest is 32 characters, and a run of them ends where its own hash does.
  expect(sent.at(-1)).toContain(`STANDARD_HASH(DBMS_LOB.SUBSTR(t."essay", 1000, 1), 'MD5')`);
  const runs = sent.at(-1).split("'MD5')), 'MD5')");
  expect(Math.max(...runs.map((run) => run.split("'|'").length)) * 33).toBeLessThan(4000);
});

test("a new column is invisible until it is filled", async () => {
  await scoreInto(await fit("linear", { inputs: ["seen"] }), INPUT, { table, into: "guess", key: ["id"] });
  expect(sent.find((sql) => sql.startsWith("INSERT"))).toContain('SYS_EXTRACT_UTC(t."seen")');
  expect(unnamed(sent.slice(-5))).toEqual([
    'ALTER TABLE "ME"."sales" ADD "work" BINARY_DOUBLE INVISIBLE',
    'MERGE INTO "ME"."sales" t USING "ME"."work" s ON (t."id" = s."id") WHEN MATCHED THEN UPDATE SET "work" = s."guess"',
    "COMMIT",
    `BEGIN EXECUTE IMMEDIATE 'ALTER TABLE "ME"."sales" MODIFY ("work" VISIBLE)'; EXECUTE IMMEDIATE 'ALTER TABLE "ME"."sales" RENAME COLUMN "work" TO "guess"'; END;`,
    'DROP TABLE "ME"."work" PURGE',
  ]);
});

test("a failure takes the new column and the work table away", async () => {
  answers.push([/^MERGE/, new Error("ORA-01653: unable to extend table")]);
  const writing = scoreInto(await fit("linear", { inputs: ["id"] }), INPUT, { table, into: "guess", key: ["id"] });
  await expect(writing).rejects.toThrow(/ORA-01653.*No prediction was written/);
  expect(unnamed(sent.filter((sql) => sql.includes("DROP")))).toEqual([
    'DROP TABLE "ME"."work" PURGE',
    'ALTER TABLE "ME"."sales" DROP COLUMN "work"',
  ]);
});

test("rows scored here go back as bound values, and one block swaps the tables", async () => {
  await scoreInto(await fit("knn", { inputs: ["id"], k: 1 }), INPUT, { table, intoTable: "old's", overwrite: true });
  const { DB_TYPE_VARCHAR: text, DB_TYPE_BINARY_DOUBLE: type } = oracledb;
  expect(inserted[0]).toEqual([
    expect.stringContaining("VALUES (:1, :2, TO_TIMESTAMP(:3), TO_TIMESTAMP(:4), :5, :6)"),
    ROWS.slice(0, 2).map((row) => [...row, row[1]]),
    { bindDefs: [1, 0, 23, 23, 10_000, 0].map((maxSize) => (maxSize > 0 ? { type: text, maxSize } : { type })) },
  ]);
  expect(unnamed(sent.slice(-2))).toEqual([
    `BEGIN EXECUTE IMMEDIATE 'ALTER TABLE "ME"."old''s" RENAME TO "work_old"'; BEGIN EXECUTE IMMEDIATE 'ALTER TABLE "ME"."work" RENAME TO "old''s"'; EXCEPTION WHEN OTHERS THEN EXECUTE IMMEDIATE 'ALTER TABLE "ME"."work_old" RENAME TO "old''s"'; RAISE; END; END;`,
    'DROP TABLE "ME"."work_old"',
  ]);
});

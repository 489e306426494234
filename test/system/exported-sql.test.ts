import { afterAll, beforeAll, describe } from "vitest";
import { MYSQLD, startClickhouse, startMariadb, startMysql, startPostgresql } from "../../scripts/database-servers.js";
import { connect } from "../../src/databases/connect.ts";
import { databaseAt } from "../../src/node/inputs.ts";
import { testScoringSql } from "../export/sql-suite.ts";
import { testFormulaSql } from "../expression/sql-suite.ts";

const MYSQL_KIND = {
  dialect: "mysql",
  // This collation ignores case and accents.
  types: { number: "DOUBLE", text: "VARCHAR(40) COLLATE utf8mb4_general_ci", date: "DATETIME", boolean: "BOOLEAN" },
};

const ENGINES = [
  {
    title: "PostgreSQL",
    start: startPostgresql,
    dialect: "postgresql",
    types: { number: "numeric", text: "text", date: "timestamp", boolean: "boolean" },
  },
  { title: "MariaDB", start: startMariadb, ...MYSQL_KIND },
  ...(MYSQLD ? [{ title: "MySQL", start: startMysql, ...MYSQL_KIND }] : []),
  {
    title: "ClickHouse",
    start: startClickhouse,
    dialect: "clickhouse",
    // Version 18 has no dates before 1970, and no * EXCEPT.
    types: {
      number: "Nullable(Float64)",
      text: "Nullable(String)",
      date: "Nullable(String)",
      boolean: "Nullable(UInt8)",
    },
    tableEnd: "ENGINE = Memory",
    knowsAllColumns: false,
  },
];

describe.each(ENGINES)("$title", ({ start, ...engine }) => {
  let server, connection;
  beforeAll(async () => {
    server = await start();
    connection = await connect(await databaseAt(server.input), { mayWrite: true, maxWait: 120 });
  });
  afterAll(async () => {
    await connection?.close();
    await server?.stop();
  });

  async function run(sql) {
    if (!sql.startsWith("SELECT")) return connection.execute(sql);
    const { fields, rows } = await connection.query(sql);
    const cellOf = (cell, { kind }) => (cell !== null && ["exact", "real"].includes(kind) ? Number(cell) : cell);
    return rows.map((row) => Object.fromEntries(fields.map((field, at) => [field.name, cellOf(row[at], field)])));
  }

  testScoringSql({ ...engine, run });
  testFormulaSql({ ...engine, run });
});

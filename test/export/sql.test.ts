import { PGlite } from "@electric-sql/pglite";
import sqlite from "node-sqlite3-wasm";
import { afterAll, describe } from "vitest";
import { testFormulaSql } from "../expression/sql-suite.ts";
import { testScoringSql } from "./sql-suite.ts";

function testEngine(engine) {
  testScoringSql(engine);
  testFormulaSql(engine);
}

describe("SQLite", () => {
  const database = new sqlite.Database();
  afterAll(() => database.close());
  testEngine({
    dialect: "sqlite",
    run: (sql) => database.all(sql),
    types: { number: "NUMERIC", text: "TEXT COLLATE NOCASE", date: "TEXT", boolean: "INTEGER" },
  });
});

describe("PostgreSQL", () => {
  const database = new PGlite();
  afterAll(() => database.close());
  testEngine({
    dialect: "postgresql",
    run: async (sql) => (await database.query(sql)).rows,
    types: { number: "float8", text: "varchar(40)", date: "timestamp", boolean: "boolean" },
  });
});

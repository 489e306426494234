import { expect, test } from "vitest";
import { changesUnknownCase } from "../../src/export/sql/calls.ts";
import { DIALECTS } from "../../src/export/sql/dialects.ts";
import { selectOf } from "../../src/export/sql/select.ts";
import { inRuns } from "../../src/expression/build.ts";
import { arithmeticFor, COLUMNS, expectAgreement, expressible, generatedFormulas, RECORDS } from "./generated.ts";

/** Runs the SQL of generated formulas on an engine, which is described as for `testScoringSql`. */
export function testFormulaSql({ dialect: name, run, types, tableEnd = "" }) {
  const dialect = DIALECTS[name];
  const query = { dialect: name, from: "formula_records", keep: ["id"] };
  const literal = (cell, type) => {
    if (cell === null) return "NULL";
    if (type === "number" || type === "boolean") return dialect[type === "number" ? "float" : "truth"](cell);
    if (type === "date" && name !== "sqlite" && name !== "clickhouse") return dialect.date(cell);
    return dialect.quoteText(cell);
  };

  test("generated formulas give what the evaluator gives", async () => {
    const columns = Object.entries({ id: "number", ...COLUMNS });
    await run(
      `CREATE TABLE formula_records (${columns.map(([column, type]) => `${column} ${types[type]}`).join(", ")}) ${tableEnd}`,
    );
    const rows = RECORDS.map((record, id) => columns.map(([column, type]) => literal({ ...record, id }[column], type)));
    await run(`INSERT INTO formula_records VALUES ${rows.map((row) => `(${row.join(", ")})`).join(", ")}`);

    // The export warns of letters whose case the engine may not know.
    const formulas = generatedFormulas(150).filter((one) => {
      return !changesUnknownCase(
        arithmeticFor([one]).results.map(({ value }) => value),
        dialect,
      );
    });
    const { taken, refused } = expressible(formulas, (arithmetic) => selectOf(arithmetic, query));
    expect(refused).toEqual(
      new Set(["PROPER", "SEARCH", "TEXTBEFORE", ...(name === "clickhouse" ? ["SUBSTITUTE"] : [])]),
    );
    const found = [];
    for (const some of inRuns(taken, 6)) {
      const { sql, results } = selectOf(arithmeticFor(some), query);
      const scored = (await run(sql)).toSorted((a, b) => a.id - b.id);
      found.push(...results.map((result) => scored.map((row) => row[result.name])));
    }
    expectAgreement(taken, found);
  });
}

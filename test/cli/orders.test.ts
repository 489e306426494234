import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTable } from "../../src/node/index.ts";
import { ROOT, scratch, sheetminer } from "../support/command.ts";
import { answersOf, expectClose } from "../support/reports.ts";
import { columnValues } from "../support/tables.ts";

const answer = answersOf("shape");

test("the two jobs of docs/orders.md give R's totals, and so does their recipe on next month's files", async () => {
  const cwd = scratch();
  const run = (line) => {
    const { status, stderr } = sheetminer(line, { cwd });
    expect(status, `${line}\n${stderr}`).toBe(0);
  };
  const expectJob = async (segmentsFile, monthlyFile, { recency, orders, spend, monthly }) => {
    const [segments, months] = await Promise.all([segmentsFile, monthlyFile].map((file) => readTable(join(cwd, file))));
    const firstOf = (name) => columnValues(segments, name).slice(0, recency.length);
    expectClose(["Recency", "Orders", "Spend"].map(firstOf), [recency, orders, spend]);
    expect(new Set(columnValues(segments, "Cluster")).size).toBe(4);
    expectClose(columnValues(months, "Sales"), monthly);
  };
  const page = readFileSync(join(ROOT, "docs/orders.md"), "utf8");
  for (const [, line] of page.matchAll(/^<!-- run (.*) ## /gm)) run(line);
  await expectJob("segments.csv", "monthly.csv", answer("job"));

  for (const file of ["kept", "dated", "totals", "customers"]) rmSync(join(cwd, `${file}.csv`));
  run("run job.json orders-january.csv --step monthly --out monthly-january.csv");
  await expectJob("segments-january.csv", "monthly-january.csv", answer("next month's job"));
});

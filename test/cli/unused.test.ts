import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeOrders } from "../../bench/data.js";
import { shape } from "../../src/index.ts";
import { readTable, writeTable } from "../../src/node/index.ts";
import { scratch, sheetminer } from "../support/command.ts";

test.each([
  [
    "group",
    "--by channel --column Spend=SUM([quantity]*[@[Price]])",
    { by: ["Channel"], column: ["Spend=SUM([Quantity]*[Price])"] },
  ],
  ["group", "--by Channel --keep-rows", { by: ["Channel"], keepRows: true }],
  ["pivot", "--by Product --across Region --value Discount", { by: ["Product"], across: "Region", value: "Discount" }],
])("%s %s of a long file, whose other columns may go unread", async (verb, flags, options) => {
  const [input, found, expected] = ["orders", "found", "expected"].map((name) => join(scratch(), `${name}.csv`));
  writeOrders(input, 30_000, 100);
  expect(sheetminer(`shape ${verb} ${input} ${flags} --out ${found}`).status).toBe(0);
  await writeTable(expected, (await shape[verb](await readTable(input), options)).table);
  expect(readFileSync(found).equals(readFileSync(expected))).toBe(true);
});

import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { shape, tableFromRecords, tableToRecords } from "../../src/index.ts";
import { getColumn } from "../../src/table/table.ts";
import { proposeKeys } from "../../src/workbench/engine/keys.ts";
import { countValues } from "../../src/workbench/engine/values.ts";
import { callAt, suggestionsAt } from "../../src/workbench/formula/assistance.ts";
import { COMPARISONS, filterFormula, readFilter } from "../../src/workbench/formula/filters.ts";
import { readSummary, STATISTICS, summaryFormula } from "../../src/workbench/formula/summaries.ts";
import { shapeTitle } from "../../src/workbench/project/shape-titles.ts";

const table = tableFromRecords([
  { Id: 1, "Item [#]": "Oak desk", Units: 3, Day: "2024-01-30", Paid: true },
  { Id: 2, "Item [#]": 'A 5* "lamp"', Units: -1.5, Day: "2024-01-31T18:30:00", Paid: false },
  { Id: 3, "Item [#]": "oak DESK", Units: 10, Day: "2024-02-01", Paid: true },
  { Id: 4, "Item [#]": null, Units: null, Day: null, Paid: null },
  { Id: 5, "Item [#]": "A 55 chair", Units: 0, Day: "2024-01-31", Paid: false },
]);
const typesOf = (name) => table.columns.flatMap((column) => (column.name === name ? column.type : []));
const condition = (column, label, ...values) => ({
  column,
  comparison: COMPARISONS[getColumn(table, column).type].find((one) => one.label === label),
  values,
});

describe("a filter that is chosen from lists", () => {
  test.each([
    [[1, 3], "Item [#]", "is one of", "Oak desk"],
    [[2, 4], "Item [#]", "is one of", 'A 5* "lamp"', null],
    [[2, 4, 5], "Item [#]", "is none of", "Oak desk"],
    [[5], "Item [#]", "is none of", "Oak desk", 'A 5* "lamp"', null],
    [[2], "Item [#]", "contains", "5*"],
    [[2, 4, 5], "Item [#]", "does not contain", "OAK"],
    [[2, 5], "Item [#]", "starts with", "a 5"],
    [[1, 3], "Item [#]", "ends with", "desk"],
    [[4], "Item [#]", "is blank"],
    [[1, 3], "Units", "is at least", "3"],
    [[2], "Units", "is at most", "-1.5"],
    [[3], "Units", "is more than", "3"],
    [[2], "Units", "is less than", "0"],
    [[1, 2, 5], "Units", "is between", "-2", "3"],
    [[5], "Units", "equals", "0"],
    [[1, 2, 3, 4], "Units", "does not equal", "0"],
    [[1, 3], "Units", "is one of", "3", "10"],
    [[1, 2, 3, 5], "Units", "is not blank"],
    [[2, 3, 5], "Day", "is on or after", "2024-01-31"],
    [[1, 2, 5], "Day", "is on or before", "2024-01-31"],
    [[3], "Day", "is after", "2024-01-31"],
    [[1], "Day", "is before", "2024-01-31"],
    [[2, 5], "Day", "is on", "2024-01-31"],
    [[1, 2, 5], "Day", "is between", "2024-01-30", "2024-01-31"],
    [[1, 3], "Paid", "is yes or true"],
    [[2, 5], "Paid", "is no or false"],
  ])("keeps %j where %s %s, and reads back", async (ids, ...chosen) => {
    const filter = { needsAll: true, conditions: [condition(...chosen)] };
    const where = filterFormula(filter);
    expect(tableToRecords((await shape.filter(table, { where })).table).map(({ Id }) => Id)).toEqual(ids);
    expect(readFilter(where, typesOf)).toEqual(filter);
  });

  test("reads back to the same formula, whatever its values", () => {
    const values = {
      text: fc.string({ minLength: 1, unit: fc.constantFrom(...'a~*?",;[] =é'.split("")) }),
      number: fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
      date: fc.integer({ min: 1, max: 9 }).map((month) => `2024-0${month}-1${month}`),
      boolean: fc.constant(""),
    };
    const conditions = table.columns.map(({ name, type }) =>
      fc.record({
        column: fc.constant(name),
        comparison: fc.constantFrom(...COMPARISONS[type]),
        values: fc.array(values[type], { minLength: 2, maxLength: 3 }),
      }),
    );
    const filters = fc.record({
      needsAll: fc.boolean(),
      conditions: fc.array(fc.oneof(...conditions), { minLength: 1, maxLength: 3 }),
    });
    fc.assert(
      fc.property(filters, (filter) => {
        const formula = filterFormula(filter);
        expect(filterFormula(readFilter(formula, typesOf))).toBe(formula);
      }),
      { seed: 17, numRuns: 200 },
    );
  });

  test("reads typed formulas in any spelling, but none that means something else", () => {
    expect(readFilter("=or([@Units]>=2,5; [@[Paid]]=true)", typesOf)).toEqual({
      needsAll: false,
      conditions: [condition("Units", "is at least", "2.5"), condition("Paid", "is yes or true")],
    });
    const others = [
      "[Units] > [Id]",
      "[Units] * 2 > 3",
      "[Day] > DATE(2024,1,31)",
      "[Day] < DATE(2024,2,30)",
      "[Gone] = 1",
      "AND([Units] > 1,",
      '[Units] = "3"',
    ];
    for (const formula of others) expect(readFilter(formula, typesOf), formula).toBeUndefined();
  });

  test("leaves out conditions that are half filled", () => {
    const conditions = [
      condition("Units", "is between", "1", ""),
      condition("Day", "is on", "0202-01-01"),
      { column: "", values: [] },
    ];
    expect(filterFormula({ needsAll: true, conditions })).toBeUndefined();
  });

  test("lists values as formulas compare them", () => {
    expect(countValues(getColumn(table, "Item [#]"), "").values.slice(2)).toEqual([
      { value: "Oak desk", count: 2 },
      { value: null, count: 1 },
    ]);
    expect(countValues(getColumn(table, "Item [#]"), "CHA").values).toEqual([{ value: "A 55 chair", count: 1 }]);
  });
});

test("every summary runs on each type that it is offered for, and reads back", async () => {
  for (const statistic of STATISTICS) {
    const columns = table.columns.filter(({ type }) => statistic.accepts.includes(type)).map(({ name }) => name);
    for (const column of columns.length > 0 ? columns : [""]) {
      const formula = summaryFormula({ statistic, column });
      expect(readSummary(formula)).toEqual({ statistic, column });
      expect((await shape.group(table, { column: [`x=${formula}`] })).table.rowCount).toBe(1);
    }
  }
  expect(readSummary("SUM([Units] * 2)")).toBeUndefined();
});

describe("at the cursor, which | stands for", () => {
  const vocabulary = { columns: [{ name: "Unit price" }, { name: "Units" }, { name: "Item [#]" }], isForGroups: false };
  const at = (typed) => [typed.replace("|", ""), typed.indexOf("|")];

  test.each([
    ["2 * uni|", "2 * [Unit price]"],
    ["units|", "[Units]"],
    ["[pri| * [Units]", "[Unit price] * [Units]"],
    ["[Unit |prize] * 2", "[Unit price] * 2"],
    ["[@[it|", "[Item '['#']]"],
    ["roundd|UP([Units], 0)", "ROUNDDOWN([Units], 0)"],
  ])("%s completes to %s", (typed, wanted) => {
    const [formula, cursor] = at(typed);
    const { from, to, suggestions } = suggestionsAt(formula, cursor, vocabulary, false);
    expect(formula.slice(0, from) + suggestions[0].insert + formula.slice(to)).toBe(wanted);
  });

  test("nothing is offered in a text, and aggregates only for groups", () => {
    expect(suggestionsAt(...at('"uni|'), vocabulary, true)).toBeUndefined();
    const offered = (isForGroups) => suggestionsAt(...at("median|"), { ...vocabulary, isForGroups }, false).suggestions;
    expect([offered(false).length, offered(true).length]).toEqual([0, 1]);
  });

  test.each([
    ['IF([Units] > 1, "a,b", |', "IF if_false"],
    ["IF(ROUND([Units]; |2) > 1; 1; 0)", "ROUND digits"],
    ["IF(ROUND([Units], 2) > (1 + |", "IF condition"],
    ["IFS(TRUE, 1, FALSE, |", "IFS value"],
    ["ABS(1)|", undefined],
  ])("%s is in %s", (typed, wanted) => {
    const call = callAt(...at(typed), vocabulary);
    expect(call && `${call.entry.name} ${call.entry.parameters[call.parameter].name}`).toBe(wanted);
  });
});

test("keys are proposed by their values, and not by small numbers that happen to be ids", () => {
  const rows = (count, recordOf) => tableFromRecords(Array.from({ length: count }, (_, at) => recordOf(at)));
  const orders = rows(300, (at) => ({
    Id: 5000 + at,
    Units: 1 + (at % 5),
    Buyer: 1 + ((at * 7) % 80),
    Note: `n${at}`,
  }));
  const customers = rows(80, (at) => ({ Region: `r${at % 4}`, Id: at + 1 }));
  expect(proposeKeys(orders, customers)).toEqual({ left: "Buyer", right: "Id" });
  expect(
    proposeKeys(
      orders,
      rows(5, (at) => ({ Colour: `c${at}` })),
    ),
  ).toBeUndefined();
});

test.each([
  ["filter", { where: 'OR([Status] <> "Cancelled", ISBLANK([Status]))' }, "Keep where Status is not Cancelled"],
  ["filter", { where: "[Units] * [Price] > [Units]" }, "Filter by Units and Price"],
  ["compute", { column: ["Total=[Units]*[Price]", "[a=b]=1"] }, "Compute Total and a=b"],
  ["group", { by: ["Product"], time: "Date", every: "month" }, "Group by Product and month"],
  ["columns", { drop: ["Note"], rename: ["a=b"] }, undefined],
  ["join", {}, undefined],
])("a step of %s with %j is called %s", (verb, options, title) => {
  expect(shapeTitle({ id: verb, method: `shape ${verb}`, options })).toBe(title);
});

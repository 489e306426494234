import { csv, example, firstRows } from "../../support/tables.ts";

const table = async () => firstRows(await example("orders"), 60);
const mixed = {
  table: () => csv("Customer,Product,Units,Date", "a,x,1,2024-01-01", "A,x,2,2024-02-01", "a,y,4,2024-04-01"),
};
const matchCase = [mixed, { matchCase: true }];
const twice = () => csv("Customer ID,Agent", "C1,North", "C1,South");

export const cases = [
  {
    command: "shape columns",
    options: { rename: ["Units=Count"] },
    changes: { keep: { keep: ["Units"] }, drop: { drop: ["Status"] }, rename: { rename: ["Units=N"] } },
  },
  {
    command: "shape sort",
    options: { by: ["Product", "Units"] },
    changes: { by: { by: ["Units"] }, descending: { descending: true }, descendingBy: { descendingBy: ["Units"] } },
  },
  {
    command: "shape distinct",
    options: { by: ["Customer"] },
    changes: { by: { by: ["Product"] }, keep: { keep: "last" }, matchCase },
  },
  {
    command: "shape join",
    options: { with: async () => firstRows(await example("accounts"), 200), on: ["Customer=Customer ID"] },
    changes: {
      with: { with: () => example("accounts") },
      on: { on: ["Product=Type"], many: true },
      bring: { bring: ["Region"] },
      keep: { keep: "matched" },
      many: { many: true, with: twice },
      matchCase: [{ ...mixed, with: () => csv("Customer ID,Agent", "a,North", "b,South") }, { matchCase: true }],
    },
  },
  {
    command: "shape append",
    options: { with: () => example("new-orders") },
    changes: { with: { with: async () => [await twice(), await twice()] }, sourceColumn: { sourceColumn: "File" } },
  },
  {
    command: "shape group",
    options: { by: ["Customer"], time: "Date", every: "week", fillPeriods: true, column: ["Mean=AVERAGE([Units])"] },
    changes: {
      by: { by: ["Product"] },
      time: [{ table: () => csv("Customer,Units,Date,Paid", "a,1,2024-01-01,2024-03-01") }, { time: "Paid" }],
      every: { every: "month" },
      fillPeriods: { fillPeriods: false },
      column: { column: ["Orders=ROWS()"] },
      keepRows: [{ fillPeriods: false }, { keepRows: true }],
      matchCase,
    },
  },
  {
    command: "shape pivot",
    options: { by: ["Customer"], across: "Product", value: "Units" },
    changes: {
      by: { by: ["Date"] },
      across: { across: "Status" },
      value: { value: "Unit price" },
      statistic: { statistic: "count" },
      matchCase,
    },
  },
  {
    command: "shape unpivot",
    options: { inputs: ["Units", "Unit price"] },
    changes: {
      inputs: { inputs: ["Units"] },
      exclude: { exclude: ["Units"] },
      nameColumn: { nameColumn: "Measure" },
      valueColumn: { valueColumn: "Amount" },
      dropBlanks: [{ table: () => csv("Units,Unit price", "1,", "2,3") }, { dropBlanks: true }],
    },
  },
  {
    command: "shape lag",
    options: { inputs: ["Units"], time: "Date", by: ["Customer"] },
    changes: {
      inputs: { inputs: ["Product"] },
      lags: { lags: [2] },
      window: { window: 2 },
      time: { time: "Units" },
      by: { by: ["Product"] },
      count: [mixed, { count: "rows" }],
      matchCase,
    },
  },
].map((one) => ({ table, ...one }));

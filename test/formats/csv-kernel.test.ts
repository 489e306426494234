// The kernel writes only large tables. Whatever it writes must be what the plain writer makes of the same rows.

import { describe, expect, test } from "vitest";
import { indexesWhere, range } from "../../src/base/arrays.ts";
import { collectBytes } from "../../src/formats/source.ts";
import { csvPieces } from "../../src/formats/text/write.ts";
import { parseTable } from "../../src/index.ts";
import { Random } from "../../src/numeric/random.ts";
import { numberColumn, textColumn } from "../../src/table/column.ts";
import { dateFromParts, DAY, formatDate } from "../../src/table/dates.ts";
import { createTable, takeRows } from "../../src/table/table.ts";

const random = new Random(7);
const pick = (items) => items[random.below(items.length)];
const linesOf = async (batches) =>
  new TextDecoder()
    .decode(await collectBytes(csvPieces(batches)))
    .split("\n")
    .slice(1, -1);

function batchesOf(table, size) {
  const rows = indexesWhere(table.rowCount);
  return range(Math.ceil(rows.length / size)).map((at) => takeRows(table, rows.subarray(at * size, (at + 1) * size)));
}

const differences = (found, expected) =>
  expected.flatMap((line, at) => (found[at] === line ? [] : [[found[at], line]])).slice(0, 5);

async function expectCells(column, spell) {
  const cells = (await linesOf([createTable([column], column.values.length)])).map((line) => line.split(",")[1]);
  expect(differences(cells, Array.from(column.values, spell))).toEqual([]);
}

function neighbours(value) {
  const [bits] = new BigInt64Array(Float64Array.of(value).buffer);
  return [...new Float64Array(BigInt64Array.of(bits - 1n, bits, bits + 1n).buffer)];
}

test("numbers are spelled as the language spells them", async () => {
  const values = [
    0,
    -0,
    0.1 + 0.2,
    1e-7,
    5e-324,
    999_999_999_999_999.9,
    ...range(75).flatMap((at) => neighbours(2 ** (at - 25))),
    ...range(22).flatMap((at) => neighbours(Number(`1e${at - 7}`))),
    // Halfway between two spellings of the same length.
    ...range(400).map((at) => 2 ** (46 + (at % 4)) + at / 16),
    ...range(100_000).map(() => random.normal() * 10 ** (random.below(23) - 8)),
    ...range(60_000).map(() =>
      Number((random.normal() * 10 ** (random.below(19) - 5)).toPrecision(1 + random.below(16))),
    ),
  ];
  await expectCells(numberColumn("x", Float64Array.from(values)), (value) => String(value));
});

test("dates are spelled as the language spells them", async () => {
  const [first, end] = [dateFromParts(1, 1, 1), dateFromParts(10_000, 1, 1)];
  const days = range(20_000).map(() => first + DAY * random.below((end - first) / DAY));
  const values = [
    first,
    first - 1,
    end - 1,
    end,
    -1,
    0,
    0.5,
    ...[1899, 1999, 2023].flatMap((year) => range(800).map((day) => dateFromParts(year, 1, 1) + day * DAY)),
    ...days.map((day) => day + pick([0, 1000 * random.below(86_400), random.below(DAY)])),
  ];
  await expectCells({ name: "x", type: "date", values: Float64Array.from(values) }, formatDate);
});

describe.each([false, true])("a messy table, passed through: %s", (isPassedThrough) => {
  const oddly = (usual, odd) => (random.below(12) === 0 ? pick(odd) : usual);
  const amount = () => (random.normal() * 10 ** random.below(7)).toFixed(pick([0, 1, 2, 4, 9]));
  const draws = {
    point: () =>
      oddly(amount(), ["", "NA", "$5", "-0.00", "1,250", "+7", "=oops", "1e21", "1e-9", "0.0000001", "#N/A"]),
    comma: () => oddly(amount().replace(".", ","), ["", "1.250", "-0,0", "12 €"]),
    fixed: () => oddly(random.normal().toFixed(2), [""]),
    day: () => oddly(`${13 + random.below(15)}/0${1 + random.below(9)}/2024`, ["", "2024-05-06", "soon"]),
    truth: () => oddly(pick(["yes", "no"]), ["", "YES"]),
    text: () =>
      oddly(`t${random.below(3000)}`, [
        "",
        " pad ",
        "=1+1",
        "-5",
        "@x",
        "é東😀",
        'a "b"',
        "a,b",
        "two\nlines",
        "x".repeat(900),
      ]),
  };
  const lineOf = () => Object.values(draws).map((draw) => `"${draw().replaceAll('"', '""')}"`);
  const text = [Object.keys(draws), ...range(16_000).map(lineOf)].map((cells) => cells.join(";")).join("\n");

  test.each([16_000, 3000])("is written the same in batches of %d rows as in small ones", async (size) => {
    const read = await parseTable(text);
    expect(read.columns.map(({ type }) => type).join()).toBe("number,number,number,date,boolean,text");
    const table = { ...read, columns: read.columns.map((column) => ({ ...column, isPassedThrough })) };
    const [fast, plain] = [await linesOf(batchesOf(table, size)), await linesOf(batchesOf(table, 500))];
    expect([fast.length, differences(fast, plain)]).toEqual([plain.length, []]);
  });
});

test("a later batch may hold longer texts, and a cell that did not parse may be longer than a piece", async () => {
  const long = "y".repeat(600_000);
  const batches = ["x", long].map((text) => {
    const values = new Float64Array(3000).with(9, NaN);
    const numbers = { ...numberColumn("n", values), unparsed: new Map([[9, long]]) };
    return createTable([textColumn("t", 3000, (row) => (row === 5 ? text : "z")), numbers], 3000);
  });
  const expected = ["x", long].flatMap((text) =>
    range(3000).map((row) => `${row + 1},${row === 5 ? text : "z"},${row === 9 ? long : 0}`),
  );
  expect((await linesOf(batches)).join("\n") === expected.join("\n")).toBe(true);
});

test("where memory is reused, a piece lasts while the next is made", async () => {
  const table = createTable(
    [
      numberColumn(
        "x",
        new Float64Array(150_000).map(() => random.normal()),
      ),
    ],
    150_000,
  );
  const pieces = [];
  for await (const piece of csvPieces([table], { reusesMemory: true })) {
    if (pieces.length > 0) pieces.push(Buffer.from(pieces.pop()));
    pieces.push(piece);
  }
  expect(pieces.length).toBeGreaterThan(4);
  expect(Buffer.concat(pieces).equals(await collectBytes(csvPieces([table])))).toBe(true);
});

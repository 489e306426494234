// The kernels take only long files, and only their plain rows. Whatever they take must come out as the parsers give it.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { readBatches, readSource } from "../../src/formats/read.ts";
import { bytesSource } from "../../src/formats/source.ts";
import { RowBytes } from "../../src/formats/text/row-bytes.ts";
import { scanPlainRows } from "../../src/formats/xlsx/plain-rows.ts";
import { parseTable } from "../../src/index.ts";
import { readTable } from "../../src/node/inputs.ts";
import { Random } from "../../src/numeric/random.ts";
import { scratch } from "../support/command.ts";
import { refusalOf } from "../support/reports.ts";
import { inline, withRows } from "../support/workbooks.ts";

const pick = (random, items) => items[random.below(items.length)];

/** All that a reading gives, as text, since comparing long arrays cell by cell is slow. */
function outcomeOf(reading) {
  const spelled = (_, value) =>
    ArrayBuffer.isView(value) || value instanceof Map
      ? Array.from(value, (cell) => (Object.is(cell, -0) ? "-0" : cell)).join()
      : value;
  return reading.then(
    ({ columns, sheetRows, warnings, source }) =>
      JSON.stringify([source.range, warnings, sheetRows, columns], spelled, 1),
    (error) => `${error.code}: ${error.message}`,
  );
}

// prettier-ignore
const ODD_FIELDS = [
  "", " ", "-", "-0", "0", "007", "-0.50", ".5", "5.", "1.2.3", "1,5", " 12", "12 ", "1e5", "1E-3", "1.5e+02", "00.12345", "1.e-05",
  "123456789012345", "1234567890123456", "0.1234567890123456", "NA", "#N/A", "é東😀", "'=1", '="007"', '""', '" "', '"3.5"',
  '"a,b;c"', '"say ""hi"""', '"two\nlines"', '"1,2,3\n4,5,6\n7,8,9"', ' "padded"', '"Big" Joe', "5'11\"", "\ufeffmark", "\u00a0",
];

describe("delimited text", () => {
  /** UTF-16 never goes to the kernel. */
  const byParser = (text, options) => parseTable(Buffer.from(`\ufeff${text}`, "utf16le"), options);

  test.each(range(12))("a messy file reads the same either way: seed %d", async (seed) => {
    const random = new Random(seed);
    const [delimiter, ending] = [",;\t|"[seed % 4], seed % 3 === 0 ? "\r\n" : "\n"];
    const oddOneIn = [3, 60, 3000][seed % 3];
    const simple = ODD_FIELDS.filter((field) => !/\n|^ "|Joe/.test(field) && (field !== "1,5" || delimiter !== ","));
    const usual = [
      () => String(random.below(2000) - 1000),
      () =>
        random
          .normal()
          .toFixed(random.below(6))
          .replace(".", delimiter === ";" ? "," : "."),
      () => pick(random, ["red", "grün", '"blue"']),
      () => String(random.normal() * 10 ** (random.below(12) - 8)),
    ];
    const lines = range(9000).map(() => {
      const fields = usual.map((draw) => (random.below(oddOneIn) === 0 ? pick(random, simple) : draw()));
      if (random.below(1500) === 0) fields.splice(random.below(4), random.below(3), pick(random, ODD_FIELDS));
      return random.below(4000) === 0 ? pick(random, ["", delimiter.repeat(3)]) : fields.join(delimiter);
    });
    const text = [["a", "b", "c", "d"].join(delimiter), ...lines].join(ending) + (seed % 2 === 0 ? ending : "");
    const outcome = await outcomeOf(parseTable(text));
    expect(outcome).toContain('"name": "d"');
    expect(outcome === (await outcomeOf(byParser(text)))).toBe(true);
  });

  describe("with fields that come again", () => {
    const random = new Random(3);
    const long = (at) => `https://example.com/${"a".repeat(at % 300)}/${at % 7}`;
    const draws = {
      // More than the kernel's first table holds.
      key: (row) => `K${row % 40_000}`,
      alike: () => pick(random, ["K1", '"K1"', " K1", "k1", "NA", '"NA"', "#N/A", "", "e\u0301", "é", "'=1"]),
      url: () => (random.below(20) === 0 ? long(random.below(900)) : "none"),
      day: () => `${1 + random.below(28)}/${1 + random.below(12)}/2024`,
      late: (row) => (row > 70_000 && row % 1000 === 0 ? String(row) : pick(random, ["a", "b"])),
      price: (row) => (row < 50_000 ? `$${random.below(99)}` : String(random.below(99))),
    };
    const lines = range(100_000).map((row) => Object.values(draws).map((draw) => draw(row)));
    const text = [Object.keys(draws), ...lines].join("\n");

    test("a file reads the same either way", async () => {
      const table = await parseTable(text);
      expect(table.columns.map(({ type }) => type).join()).toBe("text,text,text,date,text,number");
      expect(table.columns[1].levels.toSorted()).toEqual(["=1", "K1", "NA", "k1", "é"]);
      expect((await outcomeOf(Promise.resolve(table))) === (await outcomeOf(byParser(text)))).toBe(true);
    });

    test("each batch has its own cells", async () => {
      const keys = [];
      for await (const { columns } of readBatches(bytesSource("t.csv", Buffer.from(text)), {}, {}, 100_000))
        keys.push(Array.from(columns[0].codes, (code) => columns[0].levels[code]));
      expect(keys.length).toBeGreaterThan(2);
      expect(keys.flat().join() === lines.map(([key]) => key).join()).toBe(true);
    });
  });

  test("a quoted cell that looks like many rows stays one cell", async () => {
    const cell = "1,2\n".repeat(7000);
    const text = `a,b\n${range(30)
      .map((row) => `${"3,x\n".repeat(900)}${row},"${cell}"\n`)
      .join("")}`;
    const table = await parseTable(text);
    expect([table.rowCount, table.columns[1].levels]).toEqual([30 * 901, ["x", cell.trim()]]);
  });

  test("faults far into a file are named by their line", async () => {
    const rows = "1.5,2\n".repeat(60_000);
    expect(await refusalOf(parseTable(`a,b\n${rows}1,x\0y\n${rows}`))).toContain("line 60002");
    expect(await refusalOf(parseTable(`a,b\n${rows}1,"x\n3,4\n`))).toContain("line 60002");
    expect(await refusalOf(parseTable(`a,b\n${rows}`, { maxRows: 50_000 }))).toContain("--max-rows");
  });

  test("zeros that end a piece of the file are damage if rows follow, and padding if none do", async () => {
    const [start, rows] = [`a,b\n${"1.5,2\n".repeat(2729)}`, "1.5,2\n".repeat(60_000)];
    // The first piece ends with this line.
    expect(await refusalOf(parseTable(`${start}1\0\0\0\0\n${rows}`))).toContain("line 2731");
    expect(await refusalOf(parseTable(`${start}${rows}${"\0".repeat(300_000)}\n${rows}`))).toContain("line 62731");
    expect((await parseTable(`${start}${rows}\x1a${"\0".repeat(300_000)}`)).rowCount).toBe(62_729);
  });

  test("a first accented letter far into a file still decides its encoding", async () => {
    const table = await parseTable(Buffer.from(`a,b\n${"1.5,tea\n".repeat(60_000)}2,café au lait\n`, "latin1"));
    expect([table.source.encoding, table.columns[1].levels]).toEqual(["windows-1252", ["tea", "café au lait"]]);
  });
});

describe("columns that are not in use", () => {
  const random = new Random(5);
  const rows = range(36_000).map(() => range(7).map(() => random.below(99_999) / 100));
  const lines = ["a,b,c,d,e,f,g", ...rows.map((row) => row.join())];
  const totals = range(7).map((column) => rows.reduce((total, row) => total + row[column], 0).toFixed(2));
  const read = (more, unused) =>
    readSource(bytesSource("t.csv", Buffer.from([...lines, ...more].join("\n"))), {}, { unusedAmong: () => unused });

  test.each([
    ["a total without a label", [totals.join()], true],
    ["a record with the sums of only the columns in use", [totals.with(4, "1").join()], true],
    ["a second table", [totals.join(), "", "p,q,r,s,t,u,v", ...lines.slice(1, 30_000)], false],
  ])("do not change how %s is taken", async (_, more, isLeftOut) => {
    const [whole, slim] = [await read(more, []), await read(more, ["a", "e", "f"])];
    expect([slim.rowCount, slim.warnings]).toEqual([whole.rowCount, whole.warnings]);
    const isSame = slim.columns.map(({ values }, at) => values.join() === whole.columns[at].values.join());
    expect(isSame).toEqual([true, true, true, true, !isLeftOut, !isLeftOut, true]);
  });

  test("still bear on the decimal mark of the others, when they hold thousands", async () => {
    const amounts = range(60_000).map((at) => (at < 10 ? "2,5" : `${1 + (at % 9)}.${100 + (at % 900)}`));
    const text = ["a;b;c;d", ...amounts.map((amount, at) => `${at};x;1.250;${amount}`)].join("\n");
    const slim = await readSource(bytesSource("t.csv", Buffer.from(text)), {}, { unusedAmong: () => ["d"] });
    expect(slim.columns[2].values[0]).toBe(1250);
  });
});

describe("sheets", () => {
  const rowOf = (row, cells, attributes = "") => `<row r="${row}"${attributes}>${cells}</row>`;

  test("numbers of up to 18 digits are rounded as the language rounds them, or left to it", () => {
    const random = new Random(1);
    const digits = (count) =>
      range(count)
        .map(() => random.below(10))
        .join("");
    const texts = range(30_000).map((at) => {
      const text = `${1 + random.below(9)}${digits(14 + random.below(4))}`;
      const point = 1 + random.below(text.length - 1);
      return [
        `${text.slice(0, point)}.${text.slice(point)}`,
        `-0.${"0".repeat(at % 4)}${text}`,
        `${text[0]}.${text.slice(1)}E-${at % 5}`,
      ][at % 3];
    });
    // Exactly halfway between two doubles, and one digit to either side.
    for (const whole of range(200).map((at) => 2n ** 52n + BigInt(at)))
      texts.push(...["49", "5", "51"].map((end) => `${whole}.${end}`));
    const found = texts.map((text) => scanPlainRows(Buffer.from(rowOf(1, `<c r="A1"><v>${text}</v></c>`)))?.values[0]);
    expect(texts.filter((text, at) => found[at] !== undefined && found[at] !== Number(text))).toEqual([]);
    expect(found.filter((value) => value === undefined).length).toBeLessThan(500);
  });

  test.each(range(4))("a messy sheet reads the same either way, and from a file: seed %d", async (seed) => {
    const random = new Random(seed);
    const ODD_CELLS = [
      (place) => `<c r="${place}" s="0"/>`,
      (place) => `<c r="${place}"><f>A1&amp;"x"</f></c>`,
      (place) => `<c r="${place}"><f t="shared" si="0"/><v>2.5</v></c>`,
      (place) => `<c r="${place}" t="b"><v>1</v></c>`,
      (place) => `<c r="${place}" t="e"><f>1/0</f><v>#DIV/0!</v></c>`,
      (place) => `<c r="${place}" s="0" t="n"><v>1E+300</v></c>`,
      (place) => `<c r="${place}"><v></v></c>`,
      (place) => `<!-- </row><row r="1"><c r="${place}"><v>9</v></c></row> -->`,
      () => inline("é東"),
      () => "",
    ];
    const rows = range(9000).map((at) => {
      const cells = ["A", "B", "C"].map((letter) => {
        const place = letter + (at + 2);
        if (random.below(seed % 2 === 0 ? 20 : 900) === 0) return pick(random, ODD_CELLS)(place);
        return `<c r="${place}"><v>${random.normal().toPrecision(1 + random.below(17))}</v></c>`;
      });
      const hidden = random.below(500) === 0 ? pick(random, ["1", "true"]) : "false";
      return rowOf(at + 2, cells.join(""), ` spans="1:3" hidden="${hidden}" x14ac:dyDescent="0.25"`);
    });
    const xml = rowOf(1, ["a", "b", "c"].map(inline).join("")) + rows.join(seed < 2 ? "" : "\r\n");
    const path = join(scratch(), "t.xlsx");
    writeFileSync(path, withRows(xml));
    const outcome = await outcomeOf(readTable(path));
    expect(outcome).toContain("hidden-rows");
    // The kernel takes no row with two spaces before its number.
    expect(
      outcome === (await outcomeOf(parseTable(withRows(xml.replaceAll("<row r", "<row  r")), { name: "t.xlsx" }))),
    ).toBe(true);
  });
});

test("numbers are written as the language spells them", () => {
  const random = new Random(2);
  const values = range(20_000).map(() =>
    Number((random.normal() * 10 ** (random.below(20) - 8)).toFixed(random.below(9))),
  );
  values.push(0, -0, 10, 1e-6, 1e-7, 999_999_999.999_999, 1e9, 0.1 + 0.2, 1e21, 100.000_001);
  const to = new RowBytes();
  const pieces = to.pieces(values.length, (at) => [to.addNumber(values[at]), to.addText(" é")]);
  expect(Buffer.concat([...pieces]).toString()).toBe(values.map((value) => `${value} é`).join(""));
});

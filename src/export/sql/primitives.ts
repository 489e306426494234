import type { Primitive } from "../../expression/graph.ts";

/** Those that every dialect spells through its other members. */
type Derived = "exponential" | "lower" | "readNumber" | "readDate";

/**
 * How an engine spells the primitives that it has. Arguments and results are SQL. Those of `slice` are within 1 or 0
 * and a million, and that of `numberText` is short, so that it may be repeated. Undefined is for arguments that it does not take.
 */
export type SqlPrimitives = Readonly<
  Partial<Record<Exclude<Primitive, Derived>, (...args: string[]) => string | undefined>>
>;

const plain =
  (name: string) =>
  (...args: string[]): string =>
    `${name}(${args.join(", ")})`;

const withBars = (...texts: string[]): string => `(${texts.join(" || ")})`;

/** Without regular expressions: each space gets a mark after it, and goes if it follows one. */
function singleSpaced(text: string, mark: string, joiner: string): string {
  return `REPLACE(REPLACE(REPLACE(${text}, ' ', ' '${joiner}${mark}), ${mark}${joiner}' ', ''), ${mark}, '')`;
}

const isWhole = (value: string): string => `${value} = floor(${value}) AND abs(${value}) < 1e15`;
const decimalsOf = (value: string): string => `14 - floor(log10(abs(${value})))`;

function toFifteenDigits(value: string): string {
  const scale = `power(10, ${decimalsOf(value)})`;
  return `round(${value} * ${scale}) / ${scale}`;
}

const STANDARD = {
  power: plain("power"),
  log10: plain("log10"),
  upper: plain("UPPER"),
  replace: plain("REPLACE"),
  concat: withBars,
};

export const SQLITE: SqlPrimitives = {
  ...STANDARD,
  length: plain("LENGTH"),
  slice: plain("SUBSTR"),
  trim: (text) => `TRIM(${singleSpaced(text, "char(1)", " || ")})`,
  find: plain("INSTR"),
  numberText: (value) =>
    `CASE WHEN ${isWhole(value)} THEN CAST(CAST(${value} AS INTEGER) AS TEXT) WHEN abs(${value}) BETWEEN 1e-9 AND 1e-3 THEN RTRIM(printf('%.*f', ${decimalsOf(value)}, ${value}), '0') ELSE printf('%.15G', ${value}) END`,
};

export const POSTGRESQL: SqlPrimitives = {
  ...STANDARD,
  log10: plain("log"),
  length: plain("length"),
  slice: (text, start, count) => `substr(${text}, CAST(${start} AS integer), CAST(${count} AS integer))`,
  trim: (text) => `btrim(regexp_replace(${text}, ' +', ' ', 'g'))`,
  find: plain("strpos"),
  // The cast to numeric keeps 15 digits.
  numberText: (value) => `CAST(CAST(${value} AS numeric) AS text)`,
};

export const mysqlExact = (text: string): string => `CONVERT(${text} USING utf8mb4) COLLATE utf8mb4_bin`;

export const MYSQL: SqlPrimitives = {
  ...STANDARD,
  concat: plain("CONCAT"),
  length: plain("CHAR_LENGTH"),
  slice: plain("SUBSTRING"),
  trim: (text) => `TRIM(REGEXP_REPLACE(${text}, ' +', ' '))`,
  find: (text, part) => `INSTR(${mysqlExact(text)}, ${mysqlExact(part)})`,
  numberText: (value) =>
    mysqlExact(
      `CASE WHEN ${isWhole(value)} THEN CAST(CAST(${value} AS SIGNED) AS CHAR) ELSE CAST(${toFifteenDigits(value)} AS CHAR) END`,
    ),
};

const sqlserverExact = (text: string): string => `${text} COLLATE Latin1_General_100_BIN2`;

export const SQLSERVER: SqlPrimitives = {
  ...STANDARD,
  concat: plain("CONCAT"),
  // LEN leaves out the spaces at the end.
  length: (text) => `(LEN(CONCAT(${text}, N'.')) - 1)`,
  slice: (text, start, count) => `SUBSTRING(${text}, CAST(${start} AS int), CAST(${count} AS int))`,
  replace: (text, part, other) => `REPLACE(${sqlserverExact(text)}, ${part}, ${other})`,
  trim: (text) => `LTRIM(RTRIM(${singleSpaced(sqlserverExact(text), "NCHAR(1)", " + ")}))`,
  find: (text, part) => `CHARINDEX(${part}, ${sqlserverExact(text)})`,
  numberText: (value) => `FORMAT(${value}, '0.${"#".repeat(24)}', 'en-US')`,
};

/** Its empty text is NULL. */
export const ORACLE: SqlPrimitives = {
  ...STANDARD,
  log10: (value) => `LOG(10d, ${value})`,
  length: (text) => `NVL(LENGTHC(${text}), 0)`,
  slice: plain("SUBSTRC"),
  trim: (text) => `TRIM(REGEXP_REPLACE(${text}, ' +', ' '))`,
  find: (text, part) => `NVL(INSTRC(${text}, ${part}), 0)`,
  numberText: (value) =>
    `RTRIM(TO_NCHAR(ROUND(CAST(${value} AS NUMBER), 14 - FLOOR(LOG(10, GREATEST(ABS(CAST(${value} AS NUMBER)), 1e-30)))), 'FM${"9".repeat(20)}0.${"9".repeat(24)}'), '.')`,
};

export const CLICKHOUSE: SqlPrimitives = {
  ...STANDARD,
  concat: plain("concat"),
  length: plain("lengthUTF8"),
  // Older versions take only constants here and in `replace`.
  slice(text, start, count) {
    if (/^[1-9]\d*,[1-9]\d*$/.test(`${start},${count}`)) return `substringUTF8(${text}, ${start}, ${count})`;
    const [from, length] = [`toInt64(ifNull(${start}, 1))`, `toInt64(ifNull(${count}, 0))`];
    return `if(${length} = 0, '', arrayStringConcat(arraySlice(extractAll(ifNull(${text}, ''), '(?s).'), ${from}, ${length})))`;
  },
  upper: plain("upperUTF8"),
  replace: (text, part, other) =>
    part.startsWith("'") && other.startsWith("'") ? `replaceAll(${text}, ${part}, ${other})` : undefined,
  trim: (text) => `replaceRegexpAll(replaceRegexpAll(${text}, ' +', ' '), '^ | $', '')`,
  find: plain("positionUTF8"),
  numberText: (value) => `toString(CASE WHEN ${isWhole(value)} THEN ${value} + 0 ELSE ${toFifteenDigits(value)} END)`,
};

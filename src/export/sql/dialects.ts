import { msg } from "../../base/message.ts";
import { Refusal } from "../../base/problems.ts";
import { quoted } from "../../base/words.ts";
import { spaceRanges, SPACES } from "../../expression/spellings.ts";
import { DAY } from "../../table/dates.ts";
import type { Dialect, Entry } from "./dialect.ts";
import { CLICKHOUSE, MYSQL, mysqlExact, ORACLE, POSTGRESQL, SQLITE, SQLSERVER } from "./primitives.ts";

export const DIALECT_NAMES = ["sqlite", "postgresql", "mysql", "sqlserver", "oracle", "clickhouse"] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];

/** Written without backslashes, which engines read in different ways. */
const NUMBER_PATTERN = "'^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$'";

function checked(text: string): string {
  if (!text.includes("\0")) return text;
  const message = `${quoted(text.replaceAll("\0", "\\0"))} holds the character NUL, which SQL cannot spell. Take it out of the data.`;
  throw new Refusal("cannot-export", message);
}

const doubled = (text: string, mark: string): string => mark + checked(text).replaceAll(mark, mark + mark) + mark;
const escaped = (text: string, mark: string): string =>
  mark + checked(text).replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`) + mark;
const withExponent = (value: number): string => (String(value).includes("e") ? String(value) : `${value}e0`);
const hex = (code: number, digits: number): string => code.toString(16).toUpperCase().padStart(digits, "0");
const stamp = (text: string): string => text.replace("T", " ");

const outerSpaces = (spell: (code: number) => string): string => `^[${spaceRanges(spell)}]+|[${spaceRanges(spell)}]+$`;
const SPACES_PATTERN = outerSpaces((code) => `\\x{${hex(code, 2)}}`);
const ISO_DATE_PATTERN = "'^[0-9]{4}-(0[1-9]|1[0-2])-'";

/** For functions that take few arguments. */
function inPairs(call: string, values: readonly string[], most: number): string {
  if (values.length === 1) return values[0];
  if (values.length <= most) return `${call}(${values.join(", ")})`;
  const half = Math.ceil(values.length / 2);
  return `${call}(${inPairs(call, values.slice(0, half), most)}, ${inPairs(call, values.slice(half), most)})`;
}

const STANDARD = {
  quoteName: (name: string) => doubled(name, '"'),
  quoteText: (text: string) => doubled(text, "'"),
  float: withExponent,
  truth: (value: boolean) => (value ? "1" : "0"),
  date: (text: string) => `${text.includes("T") ? "TIMESTAMP" : "DATE"} ${doubled(stamp(text), "'")}`,
  lower: (text: string) => `LOWER(${text})`,
  lookUp(subject: string, entries: readonly Entry[], otherwise: string) {
    const tests = entries.map(([key, gives]) => `WHEN ${key} THEN ${gives}`);
    return `CASE ${subject} ${tests.join(" ")}${otherwise === "NULL" ? "" : ` ELSE ${otherwise}`} END`;
  },
  orNull: (test: string, value: string) => `(${test} OR ${value} IS NULL)`,
  ln: (value: string) => `LN(${value})`,
  exp: (value: string) => `EXP(${value})`,
  extreme: (which: "max" | "min", values: readonly string[]) =>
    inPairs(which === "max" ? "GREATEST" : "LEAST", values, 100),
  noTable: "",
  deepestCase: Infinity,
  deepestSubquery: Infinity,
  mostOperands: Infinity,
  mostBranches: Infinity,
};

const sqlite: Dialect = {
  ...STANDARD,
  title: "SQLite",
  primitives: SQLITE,
  cellText: (column) => `COALESCE(${sqlite.toText(column)}, '')`,
  date: (text) => doubled(text, "'"),
  toFloat: (column) => `CAST(${column} AS REAL)`,
  toText: (column) => `TRIM(${column}, char(${SPACES.join()}))`,
  lowersOnlyAscii: "always",
  // The result of a function has no collation, so it is compared byte by byte.
  exact: (text) => text,
  // The comparison turns text into a number only if all of it is one. CAST alone makes 0 of anything.
  parse: (column) => [`${column} = CAST(${column} AS NUMERIC)`, sqlite.toFloat(column)],
  milliseconds: (column) =>
    `CASE WHEN ${sqlite.toText(column)} GLOB '[0-9][0-9][0-9][0-9]-*' THEN ROUND((JULIANDAY(${sqlite.toText(column)}) - 2440587.5) * ${DAY}) END`,
  extreme: (which, values) => inPairs(which.toUpperCase(), values, 100),
  fence: ["", "LIMIT -1 OFFSET 0"],
  mostColumns: 2000,
};

const postgresql: Dialect = {
  ...STANDARD,
  title: "PostgreSQL",
  primitives: POSTGRESQL,
  cellText: (column) => `COALESCE(${postgresql.toText(column)}, '')`,
  quoteText: (text) => (text.includes("\\") ? `E${doubled(text.replaceAll("\\", "\\\\"), "'")}` : doubled(text, "'")),
  float: (value) => `${value}::float8`,
  truth: (value) => (value ? "TRUE" : "FALSE"),
  toFloat: (column) => `CAST(${column} AS float8)`,
  // Unlike a literal, a pattern may name characters that the database's encoding lacks.
  toText: (column) =>
    `regexp_replace(CAST(${column} AS text), ${postgresql.quoteText(outerSpaces((code) => `\\u${hex(code, 4)}`))}, '', 'g')`,
  lowersOnlyAscii: "sometimes",
  exact: (text) => (/^E?'/.test(text) ? text : `${text} COLLATE "C"`),
  parse: (column) => [`TRIM(CAST(${column} AS text)) ~ ${NUMBER_PATTERN}`, `CAST(CAST(${column} AS text) AS float8)`],
  // A date's own text follows the session's DateStyle. Other text would stop the query if it were no date.
  milliseconds(column) {
    const [type, text] = [`CAST(pg_typeof(${column}) AS text)`, postgresql.toText(column)];
    const date = `CASE WHEN ${type} = 'date' OR ${type} LIKE 'timestamp%' THEN CAST(${column} AS text) WHEN ${text} ~ ${ISO_DATE_PATTERN} THEN ${text} END`;
    return `CAST(ROUND(EXTRACT(EPOCH FROM CAST(${date} AS timestamp)) * 1000) AS float8)`;
  },
  fence: ["", "OFFSET 0"],
  lateral: "CROSS JOIN LATERAL",
  mostColumns: 1600,
};

const mysqlBytes = (text: string): string =>
  `_utf8mb4 X'${Array.from(new TextEncoder().encode(text), (byte) => hex(byte, 2)).join("")}'`;

const mysql: Dialect = {
  ...STANDARD,
  title: "MySQL and MariaDB",
  primitives: MYSQL,
  cellText: (column) => mysqlExact(`COALESCE(${mysql.toText(column)}, '')`),
  quoteName: (name) => doubled(name, "`"),
  // What a backslash means depends on sql_mode.
  quoteText: (text) =>
    text.includes("\\") ? mysqlBytes(text) : `${/^[ -~]*$/.test(text) ? "" : "_utf8mb4"}${doubled(text, "'")}`,
  toFloat: (column) => `(${column} + 0e0)`,
  toText: (column) =>
    `REGEXP_REPLACE(CONVERT(${column} USING utf8mb4), ${mysqlBytes(outerSpaces(String.fromCodePoint))}, '')`,
  exact: (text) => `CAST(${text} AS BINARY)`,
  parse(column) {
    const text = `TRIM(CONVERT(${column} USING utf8mb4))`;
    return [`${text} REGEXP ${NUMBER_PATTERN}`, mysql.toFloat(text)];
  },
  milliseconds: (column) =>
    `CASE WHEN ${mysql.toText(column)} REGEXP ${ISO_DATE_PATTERN} THEN ROUND(TIMESTAMPDIFF(MICROSECOND, '1970-01-01', ${mysql.toText(column)}) / 1e3) END`,
  longestQuery: [16 * 2 ** 20, "max_allowed_packet"],
  fence: ["", "LIMIT 18446744073709551615"],
  mostColumns: 1000,
};

const sqlserver: Dialect = {
  ...STANDARD,
  title: "SQL Server",
  primitives: SQLSERVER,
  cellText: (column) => `COALESCE(${sqlserver.toText(column)}, N'')`,
  comparable: (text) => `CONCAT(${text}, NCHAR(1))`,
  quoteName: (name) => `[${checked(name).replaceAll("]", "]]")}]`,
  // A backslash before a line break would join the two lines.
  quoteText: (text) => `N${doubled(text, "'").replace(/\\(?=[\r\n])/g, "\\' + N'")}`,
  truth: (value) => `CAST(${Number(value)} AS bit)`,
  date: (text) => `CAST(${doubled(text, "'")} AS ${text.includes("T") ? "datetime2" : "date"})`,
  toFloat: (column) => `CAST(${column} AS float)`,
  // The spaces are spelled in UTF-16. Under other collations they would equal every character that has no weight.
  toText: (column) =>
    `TRIM(CAST(0x${SPACES.map((code) => hex(code & 255, 2) + hex(code >> 8, 2)).join("")} AS nvarchar(${SPACES.length})) FROM CAST(${column} AS nvarchar(4000)) COLLATE Latin1_General_100_BIN2)`,
  exact: (text) => (text.startsWith("N'") ? text : `${text} COLLATE Latin1_General_100_BIN2`),
  // Empty text would be cast to 0.
  parse: (column) => [
    `CAST(${column} AS nvarchar(4000)) LIKE '%[0-9]%' AND TRY_CAST(${column} AS float) IS NOT NULL`,
    `TRY_CAST(${column} AS float)`,
  ],
  // Style 126 spells a date as ISO text. Other text, such as 1/2/2020, would be read by the session's order of dates.
  milliseconds: (column) =>
    `CASE WHEN LTRIM(CONVERT(nvarchar(4000), ${column}, 126)) LIKE '[0-9][0-9][0-9][0-9]-%' THEN CAST(DATEDIFF_BIG(millisecond, CAST('1970-01-01' AS datetime2), TRY_CAST(${column} AS datetime2)) AS float) END`,
  ln: (value) => `LOG(${value})`,
  // GREATEST and LEAST came only in 2022.
  extreme: (which, values) =>
    `(SELECT ${which.toUpperCase()}(v) FROM (VALUES ${values.map((value) => `(${value})`).join(", ")}) AS candidates (v))`,
  fence: ["TOP (9223372036854775807)", ""],
  lateral: "CROSS APPLY",
  mostColumns: 4096,
  deepestCase: 10,
  deepestSubquery: 32,
  mostOperands: 65_535,
};

/** A literal's exponent goes from -130 to 125. Beyond that it is text, with no decimal sign for a session to misread. */
function oracleFloat(value: number): string {
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  if (Number(exponent) >= -130 && Number(exponent) <= 125) return `${value}d`;
  const digits = mantissa.replace(".", "");
  return `${value < 0 ? "-" : ""}TO_BINARY_DOUBLE('${digits}E${Number(exponent) - digits.length + 1}')`;
}

const oracle: Dialect = {
  ...STANDARD,
  title: "Oracle",
  primitives: ORACLE,
  cellText: (column) => oracle.toText(column),
  comparable: (text) => `(${text} || NCHR(1))`,
  quoteName(name) {
    if (!name.includes('"')) return doubled(name, '"');
    const message = msg`Oracle allows no quotation mark in a name, as in ${quoted(name)}. Name the column that holds it with --map.`;
    throw new Refusal("cannot-export", message, "map");
  },
  // UNISTR passes any client's character set, and hides the & at which SQL*Plus would ask for a value.
  quoteText(text) {
    const spelled = checked(text).replace(/[^ -~]|[&\\]/g, (unit) => `\\${hex(unit.charCodeAt(0), 4)}`);
    return spelled === text ? `N${doubled(text, "'")}` : `UNISTR(${doubled(spelled, "'")})`;
  },
  float: oracleFloat,
  toFloat: (column) => `TO_BINARY_DOUBLE(${column})`,
  toText(column) {
    const spaces = oracle.quoteText(String.fromCodePoint(...SPACES));
    return `LTRIM(RTRIM(TO_NCHAR(${column}), ${spaces}), ${spaces})`;
  },
  // NLSSORT gives RAW, which is not among the types that a simple CASE compares.
  exact: (text) => `RAWTOHEX(NLSSORT(${text}, 'NLS_SORT=BINARY'))`,
  // CAST takes this DEFAULT only for text.
  parse: (column) => [
    `VALIDATE_CONVERSION(${column} AS BINARY_DOUBLE) = 1`,
    `TO_BINARY_DOUBLE(${column} DEFAULT NULL ON CONVERSION ERROR)`,
  ],
  milliseconds: (column) => `TO_BINARY_DOUBLE(ROUND((CAST(${column} AS DATE) - DATE '1970-01-01') * ${DAY}))`,
  fence: ["/*+ NO_MERGE */", ""],
  lateral: "CROSS APPLY",
  noTable: "FROM dual",
  mostBranches: 32_766,
  // SQL*Plus takes 4,999, and older ones 2,499.
  longestLine: 2000,
  mostColumns: 1000,
};

/** From the digits, since ClickHouse's own dates begin in 1970 and its times have a zone. */
function clickhouseMilliseconds(text: string): string {
  const part = (start: number, length: number): string => `toFloat64OrZero(substring(${text}, ${start}, ${length}))`;
  const [month, shift] = [part(6, 2), `(${part(6, 2)} < 3)`];
  // Years run from March, so that a leap day is their last.
  const year = `(${part(1, 4)} - ${shift})`;
  const leapDays = `floor(${year} / 4) - floor(${year} / 100) + floor(${year} / 400)`;
  const days = `365 * ${year} + ${leapDays} + floor((153 * (${month} + 12 * ${shift} - 3) + 2) / 5) + ${part(9, 2)} - 719469`;
  const time = `${part(12, 2)} * 3600000 + ${part(15, 2)} * 60000 + round(${part(18, 6)} * 1000)`;
  return `CASE WHEN match(${text}, '^[0-9]{4}-(0[1-9]|1[0-2])-[0-9]{2}') THEN (${days}) * ${DAY} + ${time} END`;
}

const clickhouse: Dialect = {
  ...STANDARD,
  title: "ClickHouse",
  primitives: CLICKHOUSE,
  cellText: (column) => clickhouse.toText(column),
  quoteName: (name) => escaped(name, "`"),
  quoteText: (text) => escaped(text, "'"),
  date: (text) => escaped(stamp(text), "'"),
  toFloat: (column) => `toFloat64(${column})`,
  toText: (column) => `replaceRegexpAll(ifNull(toString(${column}), ''), ${clickhouse.quoteText(SPACES_PATTERN)}, '')`,
  lower: (text) => `lowerUTF8(${text})`,
  exact: (text) => text,
  parse: (column) => [
    `match(${clickhouse.toText(column)}, ${NUMBER_PATTERN})`,
    `toFloat64OrZero(${clickhouse.toText(column)})`,
  ],
  milliseconds: (column) => clickhouseMilliseconds(clickhouse.toText(column)),
  // A CASE of thousands of branches takes it minutes.
  lookUp(subject, entries, otherwise) {
    const [keys, values] = [0, 1].map((side) => `[${entries.map((entry) => entry[side]).join(", ")}]`);
    if (entries[0][0].startsWith("'")) return `transform(${subject}, ${keys}, ${values}, ${otherwise})`;
    if (otherwise.startsWith("'")) return `transform(toInt64(${subject}), ${keys}, ${values}, ${otherwise})`;
    // In version 18, transform finds only whole numbers, and cannot give NULL for the others.
    const found = `nullIf(transform(toInt64(${subject}), ${keys}, ${values}, inf), inf)`;
    const tests = entries.every(([key]) => /^\d+$/.test(key))
      ? [`WHEN ${subject} = floor(${subject}) THEN ${found}`]
      : entries.map(([key, gives]) => `WHEN ${subject} = ${key} THEN ${gives}`);
    return otherwise === "NULL" ? `CASE ${tests.join(" ")} END` : `ifNull(CASE ${tests.join(" ")} END, ${otherwise})`;
  },
  // In version 18, NULL OR 1 is NULL.
  orNull: (test) => `ifNull(${test}, 1)`,
  // Its own exp and log are fast approximations.
  ln: (value) => `(log2(${value}) * ${Math.LN2})`,
  exp: (value) => `pow(e(), ${value})`,
  extreme: (which, values) => inPairs(which === "max" ? "greatest" : "least", values, 2),
  // Newer versions merge subqueries, and then take exponential time over the CASE in them. This is what stops that.
  fence: ["", "LIMIT 9223372036854775807 BY materialize(0)"],
  mostColumns: Infinity,
  longestQuery: [256 * 2 ** 10, "max_query_size and max_ast_elements"],
};

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  sqlite,
  postgresql,
  mysql,
  sqlserver,
  oracle,
  clickhouse,
};

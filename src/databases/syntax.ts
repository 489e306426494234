import type { Dialect } from "../export/sql/dialect.ts";
import { type DialectName, DIALECTS } from "../export/sql/dialects.ts";
import { chained } from "../export/sql/expressions.ts";
import type { ColumnType } from "../table/column.ts";
import type { DatabaseField, DriverValue, TableName } from "./connection.ts";

/** Hashes are whole numbers from 0 up to this, which a double holds exactly. */
export const HASH_RANGE = 2 ** 52;

export type StoredType = ColumnType | "whole";

/** The SQL that in-database work needs, beyond the dialect that exports a model. */
export interface Syntax extends Dialect {
  /** A column of any type as text, just as it is. It is NULL, or empty, where the column is. */
  asText(column: string, field: DatabaseField): string;
  /** A column of numbers or booleans as a double. */
  asNumber(column: string, field: DatabaseField): string;
  /** A column of dates in UTC, if it has a zone. Other engines set the session's time zone instead. */
  inUtc?(column: string, field: DatabaseField): string;
  /** A column in the form in which to fetch it, for an engine whose driver would change some values. */
  fetched?(column: string, field: DatabaseField): string;
  concat(texts: readonly string[]): string;
  /** Spreads texts evenly over the whole numbers under `HASH_RANGE`. ClickHouse takes a list of values too. */
  hash(text: string): string;
  /** What follows ORDER BY and its list. */
  limit(count: number, skipped?: number): string;
  bytes(hex: string): string;
  /** A value for a column of dates, from the whole days since 1970 and the milliseconds of that day. Absent where dates are stored as text. */
  moment?(days: string, milliseconds: string): string;
  /** COUNT, where it has another name for counts beyond two thousand million. */
  readonly count: string;
  readonly types: Readonly<Record<StoredType, string>>;
}

const USUAL = {
  concat: (texts: readonly string[]) => chained(texts, " || "),
  limit: (count: number, skipped = 0) => `LIMIT ${count} OFFSET ${skipped}`,
  bytes: (hex: string) => `X'${hex}'`,
  count: "COUNT",
};

/** The style in which SQL Server's CONVERT keeps all of a value. */
function fullStyle({ kind, native = "" }: DatabaseField): number {
  if (/Date|Time/.test(native)) return 126;
  return kind === "binary" || native.includes("Money") ? 2 : kind === "real" || kind === "single" ? 3 : 0;
}

function sqlserverText(column: string, field: DatabaseField): string {
  // An image cannot be converted to text, and a geography would give its own.
  const value = field.kind === "binary" ? `CAST(${column} AS varbinary(max))` : column;
  return `CONVERT(nvarchar(max), ${value}, ${fullStyle(field)})`;
}

/** Oracle's functions take no LOB, and give at most 2,000 national characters, so a LOB goes by its start. */
export const withoutLob = (column: string, { native = "" }: DatabaseField): string =>
  native.endsWith("LOB") ? `DBMS_LOB.SUBSTR(${column}, 1000, 1)` : column;

const oracleUtc = (column: string, { native = "" }: DatabaseField): string =>
  native.includes("ZONE") ? `SYS_EXTRACT_UTC(${column})` : column;

const fetchFirst = (count: number, skipped = 0): string => `OFFSET ${skipped} ROWS FETCH NEXT ${count} ROWS ONLY`;
const concatCall = (texts: readonly string[]): string => `concat(${texts.join(", ")})`;

// A single-precision 0.1 is read as 0.1, and not as 0.10000000149, so it goes through its text where that is the shortest.
export const SYNTAX: Readonly<Record<DialectName, Syntax>> = {
  sqlite: {
    ...DIALECTS.sqlite,
    ...USUAL,
    // Concatenating also drops the column's collation.
    asText: (column, { kind }) => (kind === "binary" ? `hex(${column})` : `(${column} || '')`),
    asNumber: (column) => `CAST(${column} AS REAL)`,
    hash: (text) => `sheetminer_hash(${text})`,
    types: { number: "REAL", whole: "INTEGER", text: "TEXT", boolean: "BOOLEAN", date: "DATETIME" },
  },
  postgresql: {
    ...DIALECTS.postgresql,
    ...USUAL,
    asText: (column) => `CAST(${column} AS text)`,
    asNumber(column, { kind, native }) {
      const through = native === "money" ? "numeric" : kind === "boolean" ? "int" : kind === "single" && "text";
      return `CAST(${through ? `CAST(${column} AS ${through})` : column} AS float8)`;
    },
    hash: (text) => `CAST(CAST('x' || substr(md5(${text}), 1, 13) AS bit(52)) AS bigint)`,
    moment: (days, time) => `DATE '1970-01-01' + CAST(${days} AS integer) + ${time} * INTERVAL '1 millisecond'`,
    bytes: (hex) => `decode('${hex}', 'hex')`,
    types: { number: "double precision", whole: "bigint", text: "text", boolean: "boolean", date: "timestamp" },
  },
  mysql: {
    ...DIALECTS.mysql,
    ...USUAL,
    asText: (column, { kind }) =>
      kind === "binary" || kind === "boolean" ? `HEX(${column})` : `CONVERT(${column} USING utf8mb4)`,
    asNumber: (column, { kind }) => `(${kind === "single" ? `CAST(${column} AS CHAR)` : column} + 0e0)`,
    concat: concatCall,
    moment: (days, time) =>
      `TIMESTAMP '1970-01-01 00:00:00' + INTERVAL ${days} DAY + INTERVAL (1000 * ${time}) MICROSECOND`,
    // MySQL 9.6 has no MD5.
    hash: (text) => `CAST(CONV(SUBSTRING(SHA2(${text}, 256), 1, 13), 16, 10) AS UNSIGNED)`,
    types: {
      number: "DOUBLE",
      whole: "BIGINT",
      text: "TEXT CHARACTER SET utf8mb4",
      boolean: "BIT(1)",
      date: "DATETIME(3)",
    },
  },
  sqlserver: {
    ...DIALECTS.sqlserver,
    asText: sqlserverText,
    asNumber: (column) => `CAST(${column} AS float)`,
    inUtc: (column, { native }) => (native === "DateTimeOffset" ? `SWITCHOFFSET(${column}, '+00:00')` : column),
    // The driver would round these to doubles.
    fetched: (column, field) =>
      /Decimal|Numeric|Money/.test(field.native ?? "")
        ? `CONVERT(varchar(50), ${column}, ${fullStyle(field)})`
        : column,
    // Columns of two collations cannot be concatenated as they are.
    concat: (texts) =>
      chained(
        texts.map((text) => DIALECTS.sqlserver.exact(text)),
        " + ",
      ),
    hash: (text) => `(CAST(SUBSTRING(HASHBYTES('MD5', ${text}), 1, 7) AS bigint) / 16)`,
    limit: fetchFirst,
    bytes: (hex) => `0x${hex}`,
    moment: (days, time) =>
      `DATEADD(millisecond, CAST(${time} AS int), DATEADD(day, CAST(${days} AS int), CAST('1970-01-01' AS datetime2)))`,
    count: "COUNT_BIG",
    types: { number: "float", whole: "bigint", text: "nvarchar(4000)", boolean: "bit", date: "datetime2" },
  },
  oracle: {
    ...DIALECTS.oracle,
    ...USUAL,
    asText(column, field) {
      const value = withoutLob(column, field);
      return `TO_NCHAR(${field.kind === "binary" ? `RAWTOHEX(${value})` : value})`;
    },
    asNumber: (column) => `TO_BINARY_DOUBLE(${column})`,
    inUtc: oracleUtc,
    moment: (days, time) =>
      `TIMESTAMP '1970-01-01 00:00:00' + NUMTODSINTERVAL(CAST(${days} AS NUMBER), 'DAY') + NUMTODSINTERVAL(CAST(${time} AS NUMBER) / 1000, 'SECOND')`,
    // The driver puts a date on this machine's clock, which skips an hour each spring.
    fetched: (column, field) =>
      field.kind === "date"
        ? `LTRIM(TO_CHAR(CAST(${oracleUtc(column, field)} AS TIMESTAMP(9)), 'SYYYY-MM-DD"T"HH24:MI:SS.FF3'))`
        : column,
    hash: (text) => `TO_NUMBER(SUBSTR(RAWTOHEX(STANDARD_HASH(${text}, 'MD5')), 1, 13), 'XXXXXXXXXXXXX')`,
    limit: fetchFirst,
    types: {
      number: "BINARY_DOUBLE",
      whole: "NUMBER(19)",
      text: "NVARCHAR2(2000)",
      boolean: "NUMBER(1)",
      date: "TIMESTAMP",
    },
  },
  clickhouse: {
    ...DIALECTS.clickhouse,
    ...USUAL,
    asText: (column, { native }) =>
      native?.includes("Nullable") ? `ifNull(toString(${column}), '')` : `toString(${column})`,
    asNumber(column, { kind, native }) {
      const value = native?.includes("Nullable") ? `assumeNotNull(${column})` : column;
      return `toFloat64(${kind === "single" ? `toString(${value})` : value})`;
    },
    concat: concatCall,
    hash: (text) => `bitShiftRight(intHash64(cityHash64(${text})), 12)`,
    limit: (count, skipped = 0) => `LIMIT ${skipped}, ${count}`,
    count: "count",
    types: {
      number: "Nullable(Float64)",
      whole: "Nullable(Int64)",
      text: "Nullable(String)",
      boolean: "Nullable(UInt8)",
      date: "Nullable(String)",
    },
  },
};

export function tableSql(
  syntax: Pick<Syntax, "quoteName">,
  { schema, name }: Pick<TableName, "schema" | "name">,
): string {
  return [...(schema === undefined ? [] : [schema]), name].map((part) => syntax.quoteName(part)).join(".");
}

export const fetchedSql = (syntax: Syntax, column: string, field: DatabaseField): string =>
  syntax.fetched?.(column, field) ?? column;

/** A value that came out of a column, in a form that goes back into one of that type. */
export function literal(syntax: Syntax, value: DriverValue, { kind }: DatabaseField): string {
  if (value === null) return "NULL";
  if (value instanceof Uint8Array) return syntax.bytes(Buffer.from(value).toString("hex"));
  if (typeof value === "boolean") return syntax.truth(value);
  if (typeof value === "string") return syntax.quoteText(value);
  return typeof value === "bigint" || (kind !== "real" && Number.isSafeInteger(value))
    ? String(value)
    : syntax.float(value);
}

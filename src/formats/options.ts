import * as z from "zod";
import { msg } from "../base/message.ts";
import { sizeLimits } from "../options/common.ts";
import { defaulted, optional, type RawOptions, type Resolved } from "../options/option.ts";
import { choice, onOff, type OptionType, text, texts, wholeNumber } from "../options/values.ts";
import { COLUMN_TYPES } from "../table/column.ts";

export const DELIMITER_NAMES = { comma: ",", semicolon: ";", tab: "\t", pipe: "|", space: " ", none: "" } as const;

const delimiter: OptionType<string> = {
  kind: "single",
  schema: z
    .string()
    .transform(
      (typed) =>
        new Map<string, string>([...Object.entries(DELIMITER_NAMES), ["\\t", "\t"]]).get(typed.toLowerCase()) ?? typed,
    )
    .refine((mark) => /^[^"\r\n]?$/.test(mark)),
  expects: "one character, or comma, semicolon, tab, pipe, space or none",
  placeholder: "MARK",
};

const decimal: OptionType<"point" | "comma" | "." | ","> = {
  kind: "single",
  schema: z.enum(["point", "comma", ".", ","]),
  expects: "point or comma",
  placeholder: "MARK",
};

const place = { group: "Reading", otherwise: "found" };
const spelling = { group: "Reading", otherwise: "detected" };
const group = "Limits";

/** Where the table is. */
const placeOptions = {
  sheet: optional(text("NAME"), {
    ...place,
    isMain: true,
    help: "The sheet to read.",
    otherwise: "the first that holds records",
  }),
  range: optional(text("A1:G90"), {
    ...place,
    isMain: true,
    help: "Exactly these cells, header included. B:G and 4:90 work too.",
  }),
  table: optional(text("NAME"), {
    group: "Reading",
    label: "Named table",
    help: "A database's table or view, a named Excel table, or a list of records in a JSON file.",
  }),
  query: optional(text("SQL"), { group: "Reading", help: "A SELECT statement whose rows to read from a database." }),
  dataModel: defaulted(onOff, false, {
    group: "Reading",
    help: msg`Read the workbook's Power Pivot data model, not its sheets. --table chooses among its tables.`,
  }),
  header: optional(onOff, {
    ...spelling,
    isMain: true,
    help: "Whether the first row holds the column names. Without them, columns are Var1, Var2…",
  }),
};

export const readOptions = {
  ...placeOptions,
  rowShape: optional(choice("records", "lists", "either"), {
    ...spelling,
    help: "Lists, such as shopping baskets, have no header, and every cell of them is kept. With either, rows of uneven length are lists.",
  }),
  encoding: optional(text("NAME"), {
    ...spelling,
    help: "A text file's encoding, such as utf-8, windows-1252 or shift_jis.",
  }),
  delimiter: optional(delimiter, { ...spelling, help: `What separates a text file's columns: ${delimiter.expects}.` }),
  decimal: optional(decimal, { ...spelling, help: "The decimal mark of numbers written as text: point or comma." }),
  dateOrder: optional(choice("dmy", "mdy", "ymd"), {
    ...spelling,
    help: "The order of day, month and year in dates like 01/02/2024.",
  }),
  type: optional(
    { ...texts("COLUMN=TYPE"), keyedBy: "column", suggestions: COLUMN_TYPES },
    {
      ...spelling,
      label: "Column types",
      help: "Read a column as number, text, date or boolean. Repeat it for more.",
    },
  ),
  ...sizeLimits,
  maxCellLength: defaulted(wholeNumber(1, 100_000_000), 1_000_000, { group, help: "The most characters in one cell." }),
  maxUnpackedMb: defaulted(wholeNumber(1), 4000, {
    group,
    label: "Max unpacked MB",
    help: "The most megabytes that a compressed file may unpack to.",
  }),
  maxWait: defaulted(wholeNumber(1, 3600), 15, {
    group,
    help: "The most seconds that a database server may take to let us in.",
  }),
};

/** Limits hold for every table of a run. */
export const isLimit = (key: string): boolean => key.startsWith("max");

export type ReadOptions = RawOptions<typeof readOptions>;
export type ReadSettings = Resolved<typeof readOptions>;
export type Limits = Pick<ReadSettings, "maxRows" | "maxColumns" | "maxCells" | "maxCellLength" | "maxUnpackedMb">;

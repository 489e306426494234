import { groupBy, isRun } from "../../base/arrays.ts";
import type { Warning } from "../../base/problems.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { sum } from "../../numeric/statistics.ts";
import { type Column, type TextColumn, type ValueColumn } from "../../table/column.ts";
import { dateFromParts } from "../../table/dates.ts";
import { dateFromNumber, readText, valueOfCell } from "../../table/parse/cell.ts";
import { dottedMonth, FIRST_SHORT_YEAR } from "../../table/parse/dates.ts";
import { asThousands } from "../../table/parse/numbers.ts";
import type { ReadingWarning } from "../../table/table.ts";
import type { TypedCells } from "../../table/typed.ts";
import { type GridColumn, Kind } from "../grid/column.ts";
import { type Grid, Places } from "../grid/grid.ts";
import { dateNumberWarning } from "./date-numbers.ts";
import type { ConversionPlan } from "./decide.ts";
import { Levels } from "./levels.ts";
import { tidyText } from "./reading.ts";
import { typedDigits, TypedTexts } from "./typed-cells.ts";

const UNSEEN = -2;

const TYPE_WORDS = { number: "a number", date: "a date", boolean: "true or false", text: "text" } as const;

/** Beyond this many, a column's texts are names or free text, not categories. */
const MOST_CATEGORIES = 10_000;

export function listPlaces({ first, count }: Places): string {
  return listed(first, { total: count });
}

/** Without a currency sign, an accounting format pads the dash that stands for zero. */
const PADDED_DASH = /^ *- {2,}$/;

/** A cheap test that spares formatting the value again. */
const ISO_DATE = /^\d{4}-\d\d-\d\d(?:T(?!00:00:00|24)\d\d:\d\d:\d\d)?$/;

/** Folds full-width letters to plain ones, and "Ltd." to "Ltd". */
const withoutTypography = (text: string): string => text.normalize("NFKC").replace(/(?<=[^.])[.。]$/, "");

/** Turns the raw cells of one column into a typed one, batch by batch, and keeps note of what did not fit. */
export class Converter {
  private readonly name: string;
  private readonly sheetColumn: number;
  private readonly plan: ConversionPlan;
  private readonly unparsed = new Places();
  private readonly errors = new Places();
  private readonly spellings = new Set<string>();
  private readonly shortYearEnds = new Set<"early" | "late">();
  private dateNumbers: Warning | undefined;

  constructor(name: string, sheetColumn: number, plan: ConversionPlan) {
    this.name = name;
    this.sheetColumn = sheetColumn;
    this.plan = plan;
  }

  convert(grid: Grid, rows: Uint32Array): Column {
    const { type, reading } = this.plan;
    return {
      ...(type === "text" ? this.toText(grid, rows) : this.toValues(grid, rows, type)),
      sheetColumn: this.sheetColumn,
      reading,
    };
  }

  private toText(grid: Grid, rows: Uint32Array): TextColumn {
    const cells = grid.column(this.sheetColumn);
    const { kinds, values, texts } = cells;
    const [levels, typed] = [new Levels(cells), new TypedTexts(rows.length)];
    const missingCode = this.plan.isBareNaMissing
      ? texts.findIndex((text, code) => text === "NA" && !cells.quoted[code])
      : -1;
    const levelOf = new Int32Array(texts.length).fill(UNSEEN);
    const positionOf = new Int32Array(texts.length).fill(UNSEEN);
    const tidy = (code: number): number => {
      const text = texts[code];
      if (code === missingCode || (text.startsWith("#") && readText(text).is === "error")) return -1;
      if (this.spellings.size <= MOST_CATEGORIES) this.spellings.add(text.normalize("NFC"));
      return levels.of(tidyText(text), code);
    };
    const levelAt = (at: number): number => {
      const [kind, code] = [kinds[rows[at]], values[rows[at]]];
      if (kind === Kind.empty) return -1;
      if (kind !== Kind.text && kind !== Kind.error) return levels.of(cells.spelling(rows[at]));
      if (kind === Kind.text && levelOf[code] === UNSEEN) levelOf[code] = tidy(code);
      const level = kind === Kind.text ? levelOf[code] : -1;
      if (level < 0 && code !== missingCode)
        this.errors.add(() => `${grid.address(rows[at], this.sheetColumn)} (${texts[code]})`);
      if (positionOf[code] === UNSEEN)
        positionOf[code] = level >= 0 && levels.texts[level] === texts[code] ? -1 : typed.add(texts[code]);
      if (positionOf[code] >= 0) typed.set(at, positionOf[code]);
      return level;
    };
    // Rows only move up, so the codes can take the place of the cells.
    const codes = values instanceof Int32Array ? values.subarray(0, rows.length) : new Int32Array(rows.length);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      codes[at] = kinds[row] === Kind.text && positionOf[values[row]] === -1 ? levelOf[values[row]] : levelAt(at);
    }
    const kept = typed.finish();
    return {
      name: this.name,
      type: "text",
      codes,
      levels: levels.texts,
      ...(kept && { typed: { of: codes, texts: kept } }),
    };
  }

  /** The cells' own array, where they are all numbers already. */
  private readyNumbers(cells: GridColumn, rows: Uint32Array, counts: Uint32Array): Float64Array | undefined {
    if (!isRun(rows) || cells.values instanceof Int32Array) return undefined;
    const ownMark = Kind[this.plan.reading.decimal];
    const ready = counts[Kind.number] + counts[Kind.point] + sum(counts.subarray(ownMark + 1, ownMark + 16));
    return ready === rows.length ? cells.values.subarray(rows[0], rows[0] + rows.length) : undefined;
  }

  private toValues(grid: Grid, rows: Uint32Array, type: ValueColumn["type"]): ValueColumn {
    const cells = grid.column(this.sheetColumn);
    const { labels, reading } = this.plan;
    const counts = cells.countKinds(rows);
    const digits = type === "number" ? typedDigits(cells, rows, counts, reading.decimal) : undefined;
    const ready = type === "number" ? this.readyNumbers(cells, rows, counts) : undefined;
    const { values, unparsed, texts } = ready ? { values: ready } : this.convertCells(grid, rows, type);
    if (type === "number" && !reading.isTypeAsked) this.dateNumbers ??= dateNumberWarning(this.name, values);
    const typed = (digits ?? texts) && { of: values, digits, texts };
    return {
      name: this.name,
      type,
      values,
      ...(unparsed && { unparsed }),
      ...(labels && { labels }),
      ...(typed && { typed }),
    };
  }

  private convertCells(
    grid: Grid,
    rows: Uint32Array,
    type: ValueColumn["type"],
  ): Pick<ValueColumn, "values" | "unparsed"> & Pick<TypedCells, "texts"> {
    const cells = grid.column(this.sheetColumn);
    const {
      keepsMissingWords,
      reading: { decimal, isTypeAsked },
    } = this.plan;
    const textValues = Float64Array.from(cells.texts, (text) => this.valueOfText(text, type));
    const isShown = (code: number): boolean => {
      const [text, value] = [cells.texts[code], textValues[code]];
      if (Number.isNaN(value)) return false;
      if (type === "boolean") return text === this.plan.labels?.[value];
      return type === "date" ? ISO_DATE.test(text) : text === String(value);
    };
    const typed = new TypedTexts(rows.length);
    const positionOf = new Int32Array(cells.texts.length).fill(UNSEEN);
    const [ownKind, ownMark] = [Kind[type], Kind[decimal]];
    // Rows only move up, so the values can take the place of the cells.
    const values =
      cells.values instanceof Float64Array ? cells.values.subarray(0, rows.length) : new Float64Array(rows.length);
    const unparsed = new Map<number, string>();
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const kind = cells.kinds[row];
      const raw = cells.values[row];
      if (kind === Kind.text || kind === Kind.error) {
        if (positionOf[raw] === UNSEEN) positionOf[raw] = isShown(raw) ? -1 : typed.add(cells.texts[raw]);
        if (positionOf[raw] >= 0) typed.set(at, positionOf[raw]);
      } else if (type !== "number" && kind >= Kind.point) typed.set(at, typed.add(cells.spelling(row)));
      let value = NaN;
      if (kind >= Kind.point && type === "number")
        value = kind - (kind % 16) === ownMark ? raw : asThousands(raw, kind % 16);
      else if (kind === Kind.text) value = textValues[raw];
      else if (kind === ownKind) value = raw;
      else if (type === "date" && (kind === Kind.number || kind >= Kind.point)) {
        value = kind > Kind.point ? dottedMonth(cells.spelling(row)) : NaN;
        if (isTypeAsked && Number.isNaN(value)) value = dateFromNumber(raw);
      } else if (
        type === "boolean" &&
        isTypeAsked &&
        (kind === Kind.number || kind === Kind.point) &&
        (raw === 0 || raw === 1)
      )
        value = raw;
      const text = kind === Kind.empty || !Number.isNaN(value) ? undefined : cells.spelling(row).trim();
      values[at] = value;
      if (text === undefined) continue;

      const is = kind === Kind.error ? "error" : readText(text).is;
      if (is === "error") this.errors.add(() => `${grid.address(row, this.sheetColumn)} (${text})`);
      else if (is !== "missing" || keepsMissingWords) unparsed.set(at, text);
      if (is !== "error" && is !== "missing")
        this.unparsed.add(() => `${grid.address(row, this.sheetColumn)} (${quoted(text)})`);
    }
    return { values, unparsed: unparsed.size > 0 ? unparsed : undefined, texts: typed.finish() };
  }

  private valueOfText(typed: string, type: ValueColumn["type"]): number {
    const text = typed.trim();
    const reading = readText(text);
    if (reading.is === "mark" && type === "number" && PADDED_DASH.test(typed)) return 0;
    if (reading.is === "duration" && !this.plan.takesDurations) return NaN;
    const value = valueOfCell(text, type, this.plan.reading, reading);
    if (reading.is === "date" && reading.date.hasShortYear) {
      if (value < dateFromParts(FIRST_SHORT_YEAR + 10, 1, 1)) this.shortYearEnds.add("early");
      if (value >= dateFromParts(FIRST_SHORT_YEAR + 90, 1, 1)) this.shortYearEnds.add("late");
    }
    return value;
  }

  private lookalikeWarnings(): Warning[] {
    if (this.spellings.size > MOST_CATEGORIES) return [];
    const report = (
      code: string,
      texts: Iterable<string>,
      keyOf: (text: string) => string,
      outcome: string,
    ): Warning[] => {
      const groups = [...groupBy(texts, keyOf).values()].filter((group) => group.length > 1);
      const shown = groups.slice(0, 3).map((group) => listed(group.map(quoted), { most: 3 }));
      const more = groups.length > shown.length ? `; and ${groups.length - shown.length} more` : "";
      return groups.length === 0
        ? []
        : [
            {
              code,
              message: `${this.name} has categories that differ only by ${outcome}: ${shown.join("; ")}${more}.`,
            },
          ];
    };
    const trimmed = new Set(Array.from(this.spellings, (text) => text.trim()));
    return [
      ...report("categories-merged", this.spellings, (text) => text.trim(), "outer spaces, and were taken as one"),
      ...report("categories-alike", trimmed, (text) => text.toLowerCase(), "letter case, and were kept apart"),
      ...report(
        "categories-alike",
        trimmed,
        withoutTypography,
        "the width of letters or a final full stop, and were kept apart",
      ),
    ];
  }

  warnings(): ReadingWarning[] {
    const { name, unparsed, errors, plan } = this;
    const warnings = [...plan.warnings, ...this.lookalikeWarnings(), ...(this.dateNumbers ? [this.dateNumbers] : [])];
    if (unparsed.count > 0) {
      const message = `${name} has ${counted(unparsed.count, "cell that is", "cells that are")} not ${TYPE_WORDS[plan.type]}, counted as missing: ${listPlaces(unparsed)}.`;
      warnings.push({ code: "stray-cells", message });
    }
    if (errors.count > 0) {
      const message = `${name} has ${counted(errors.count, "error cell")}, counted as missing: ${listPlaces(errors)}.`;
      warnings.push({ code: "error-cells", message });
    }
    if (this.shortYearEnds.size === 2) {
      const message = `The years in ${name} have two digits, and were taken to lie from ${FIRST_SHORT_YEAR} to ${FIRST_SHORT_YEAR + 99}. Write them out if that is wrong.`;
      warnings.push({ code: "short-years", message });
    }
    return warnings.map((one) => ({ ...one, column: name }));
  }
}

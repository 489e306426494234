import type { DecimalMark } from "../spelling.ts";

/** The value under each decimal mark; NaN where the text is invalid with that mark. */
export interface NumberReading extends Record<DecimalMark, number> {
  /** Its currency or percent sign, if it has one. */
  readonly unit: string;
  /** The mark of a debit, which is negative, or of a credit. */
  readonly side?: "DR" | "CR";
}

const PARTS = /^(\D*?)([.,]?\d(?:[\d.,' ]*\d)?)(?:e([-+]?\d{1,3}))?(\D*)$/i;
const UNIT =
  /%|[A-Z]{0,3}\p{Sc}|\b(?:USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|ZAR|RUB)\b|\b(?:kr|Rs|Fr)\b\.?|zł|Kč|円|元/u;

/** Keyed by the text before and after the digits, as `before|after`. */
const SIGNS = new Map([
  ["|", 1],
  ["|.", 1],
  ["-|.", -1],
  ["+|.", 1],
  ["+|", 1],
  ["-|", -1],
  ["|-", -1],
  ["(|)", -1],
]);

const SPELLINGS: Record<DecimalMark, RegExp> = {
  // The last form groups lakhs and crores: 12,34,567.
  point: /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?$/,
  comma: /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?$/,
};

/** Full-width signs, special spaces, and typographic dashes and apostrophes, as their ASCII equivalents. */
export function plainSigns(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text
    .replace(/[！-～￠-￦]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s/g, " ")
    .replace(/[−–‐‑]/g, "-")
    .replace(/[’ʼ]/g, "'");
}

/** Leading zeros, more digits than a double holds, or a telephone number: as a number it would lose something. */
export function isCode(text: string): boolean {
  return /^(0\d+|-?\d{16,}|\+\d{10,})$/.test(text);
}

const LONGEST_NUMBER = 400;

/** Accounting formats show a zero as a dash beside the currency sign. */
export function readDashedZero(text: string): NumberReading | undefined {
  const plain = text.length > 20 ? "" : plainSigns(text).replace("—", "-");
  const unit = plain.includes("-") ? UNIT.exec(plain)?.[0] : undefined;
  const isZero = unit !== undefined && unit !== "%" && /^ *-[ ?]*$/.test(plain.replace(unit, ""));
  return isZero ? { point: 0, comma: 0, unit } : undefined;
}

const SIDE = /(?<![a-z])(?:(dr|db)|cr)\.?$/i;

/** What last stood around digits and was no unit or sign. The keys of a column tend to share it. */
let lastRefused: string | undefined;

export function readNumber(text: string): NumberReading | undefined {
  const parts = text.length > LONGEST_NUMBER ? null : PARTS.exec(plainSigns(text));
  if (!parts) return undefined;
  const [, before, digits, exponent = "0", ending] = parts;
  // In India, "Cr" also stands for ten million, so only the column as a whole tells whether these are amounts.
  const side = ending === "" || /[-(+]/.test(before) ? null : SIDE.exec(ending);
  const after = side ? ending.slice(0, side.index) + (side[1] ? "-" : "") : ending;
  const around = `${before}|${after}`;
  if (around === lastRefused) return undefined;
  const unit = around === "|" ? "" : (UNIT.exec(around)?.[0] ?? "");
  const sign = SIGNS.get(around.replace(unit, "").replaceAll(" ", ""));
  if (sign === undefined) return void (lastRefused = around);

  // The percent sign moves the exponent, since dividing by 100 would round a second time.
  const power = Number(exponent) - (unit === "%" ? 2 : 0);
  const valueUnder = (mark: DecimalMark): number => {
    const [, whole, , decimals = "0"] = SPELLINGS[mark].exec(digits) ?? [];
    const value = whole === undefined ? NaN : sign * Number(`${whole.replace(/\D/g, "")}.${decimals}e${power}`);
    return Number.isFinite(value) ? value : NaN;
  };
  const [point, comma] = [valueUnder("point"), valueUnder("comma")];
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;
  return { point, comma, unit, side: side ? (side[1] ? "DR" : "CR") : undefined };
}

/** Plain digits with this value and this many decimals, read as if their mark grouped thousands: 1.234 as 1234. */
export function asThousands(value: number, decimals: number): number {
  if (decimals === 0) return value;
  const size = Math.abs(value);
  return decimals === 3 && size >= 1 && size < 1000 ? Math.round(value * 1000) : NaN;
}

import { parseIsoDate } from "../../table/dates.ts";

// The primitives on text. They are also run on rows whose result is not wanted, so none may throw.

/** As in a cell of Excel. */
export const LONGEST_TEXT = 32_767;

const SURROGATE = /[\ud800-\udfff]/;

export const lengthOf = (text: string): number => (SURROGATE.test(text) ? Array.from(text).length : text.length);

export function sliceOf(text: string, position: number, count: number): string {
  const start = Math.max(position, 1) - 1;
  const end = start + Math.max(count, 0);
  return SURROGATE.test(text) ? Array.from(text).slice(start, end).join("") : text.slice(start, end);
}

/** Letter by letter, and only where that keeps the length, so that positions hold: ß stays. */
function inCase(text: string, change: (text: string) => string): string {
  if (/^[\0-~]*$/.test(text)) return change(text);
  return Array.from(text, (letter) => (change(letter).length === letter.length ? change(letter) : letter)).join("");
}

export const upperOf = (text: string): string => inCase(text, (part) => part.toUpperCase());
export const lowerOf = (text: string): string => inCase(text, (part) => part.toLowerCase());
export const properOf = (text: string): string => lowerOf(text).replace(/(?<![\p{L}\p{M}])\p{L}/gu, upperOf);
export const trimOf = (text: string): string => text.replace(/ +/g, " ").replace(/^ | $/g, "");

/** Undefined if the result would be too long. */
export function replaced(text: string, part: string, replacement: string): string | undefined {
  if (part === "" || !text.includes(part)) return text;
  const pieces = text.split(part);
  const length = text.length + (pieces.length - 1) * (replacement.length - part.length);
  return length > Math.max(LONGEST_TEXT, text.length) ? undefined : pieces.join(replacement);
}

const positionAt = (text: string, index: number): number => (index < 0 ? 0 : lengthOf(text.slice(0, index)) + 1);

export function nthPosition(text: string, part: string, nth: number): number {
  if (part === "") return 0;
  let index = nth > 0 ? -part.length : text.length;
  for (let left = Math.abs(nth); left > 0; left--) {
    if (nth < 0 && index < part.length) return 0;
    index = nth > 0 ? text.indexOf(part, index + part.length) : text.lastIndexOf(part, index - part.length);
    if (index < 0) return 0;
  }
  return Math.abs(nth) > 0 ? positionAt(text, index) : 0;
}

/** The runs between stars are sought one after another, so that no pattern can take exponential time. */
export function patternPosition(text: string, pattern: string): number {
  const runs = [""];
  for (const [sign] of pattern.matchAll(/~[~*?]|[^]/gu)) {
    if (sign === "*") runs.push("");
    else runs[runs.length - 1] += sign === "?" ? "[^]" : sign.replace(/^~(?=.)/, "").replace(/[$(-+.?[-^{-}]/, "\\$&");
  }
  let [first, end] = [-1, 0];
  for (const run of runs) {
    const sought = new RegExp(run, "gu");
    sought.lastIndex = end;
    const found = sought.exec(text);
    if (!found) return 0;
    [first, end] = [first < 0 ? found.index : first, sought.lastIndex];
  }
  return positionAt(text, first);
}

/** As Excel joins a number to text: 15 digits at most, and an exponent only for the very large and the very small. */
export function numberText(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e15) return String(value);
  if (!Number.isFinite(value)) return "";
  const rounded = Number(value.toPrecision(15));
  const [digits, exponent] = String(rounded).split("e");
  if (exponent === undefined) return digits;
  if (Math.abs(rounded) < 1e-9 || Math.abs(rounded) > 1) return `${digits}E${exponent}`;
  return `${value < 0 ? "-" : ""}0.${"0".repeat(-Number(exponent) - 1)}${digits.replace(/\D/g, "")}`;
}

export function plainNumber(text: string): number {
  const value = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** In milliseconds. The time may follow a space, and may lack its seconds. */
export function isoDate(text: string): number {
  const date = parseIsoDate(text.replace(" ", "T").replace(/T\d\d:\d\d$/, "$&:00"));
  // JavaScript takes 30 February for a day in March.
  return new Date(date).getUTCDate() === Number(text.slice(8, 10)) ? date : NaN;
}

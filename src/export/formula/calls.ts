import { SERIAL_OF_1970 } from "../../expression/functions/conversions.ts";
import type { Primitive } from "../../expression/graph.ts";

export const MISSING = '""';

/** Those that name an argument more than once, and so are given cells. */
export const REPEATING: readonly Primitive[] = ["findNth", "readNumber", "readDate"];

const plain =
  (name: string) =>
  (...args: string[]): string =>
    `${name}(${args.join()})`;

function findNth(text: string, part: string, nth: string): string {
  const count = `(LEN(${text})-LEN(SUBSTITUTE(${text},${part},"")))/LEN(${part})`;
  return `IFERROR(FIND(CHAR(1),SUBSTITUTE(${text},${part},CHAR(1),IF(${nth}<0,${count}+1+${nth},${nth}))),0)`;
}

/** VALUE would follow the system's decimal mark, and also take dates, times and fractions. */
function readNumber(text: string): string {
  const isPlain = `AND(${text}<>"",COUNT(FIND({" ","%",":","/"},${text}),FIND("-",SUBSTITUTE(UPPER(${text}),"E-",""),2))=0)`;
  return `IF(${isPlain},IFERROR(VALUE(SUBSTITUTE(${text},".",MID(1/2,2,1))),${MISSING}),${MISSING})`;
}

function readDate(text: string): string {
  const days = `VALUE(SUBSTITUTE(${text},"T"," "))-${SERIAL_OF_1970}`;
  return `IF(MID(${text},5,1)&MID(${text},8,1)="--",IFERROR(${days},${MISSING}),${MISSING})`;
}

/** Each primitive in the functions of Excel 2007. The results are safe beside any operator. */
export const CALLS: Readonly<Record<Primitive, (...args: string[]) => string>> = {
  power: plain("POWER"),
  exponential: plain("EXP"),
  log10: plain("LOG10"),
  concat: (...texts) => `(${texts.join("&")})`,
  length: plain("LEN"),
  slice: (text, start, count) => `MID(${text},MAX(${start},1),MAX(${count},0))`,
  upper: plain("UPPER"),
  lower: (text) => `LOWER(${text})`,
  proper: plain("PROPER"),
  trim: plain("TRIM"),
  replace: plain("SUBSTITUTE"),
  find: (text, part) => `IFERROR(FIND(${part},${text}),0)`,
  findNth,
  findPattern: (text, pattern) => `IFERROR(SEARCH(${pattern},${text}),0)`,
  // With a point, whatever the system's decimal mark.
  numberText: (value) => `SUBSTITUTE((${value})&"",MID(1/2,2,1),".")`,
  readNumber,
  readDate,
};

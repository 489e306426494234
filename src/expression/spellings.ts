import { groupBy } from "../base/arrays.ts";
import type { TextSearch } from "./graph.ts";

// A reader tidies text, but a database or a sheet holds it as it was typed. Few languages can normalise text, so the
// exports trim each cell, and list the spellings that a reader would have made the same.

/** What `trim` takes off the ends of a text. */
export const SPACES = [
  0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x20, 0xa0, 0x1680, 0x2000, 0x2001, 0x2002, 0x2003, 0x2004, 0x2005, 0x2006, 0x2007,
  0x2008, 0x2009, 0x200a, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000, 0xfeff,
];

/** The inside of a regular expression's brackets that holds `SPACES`. */
export function spaceRanges(spell: (code: number) => string): string {
  const starts = SPACES.filter((code) => !SPACES.includes(code - 1));
  const ends = SPACES.filter((code) => !SPACES.includes(code + 1));
  return starts.map((start, at) => spell(start) + (start === ends[at] ? "" : `-${spell(ends[at])}`)).join("");
}

export type TextVariant = readonly [text: string, position: number];

export interface Spellings {
  /** For the trimmed cell. These are tried first, and start with the reading's own texts. */
  readonly exact: readonly TextVariant[];
  /** For the trimmed cell in lower case. */
  readonly lower: readonly TextVariant[];
}

/** With decomposed accents, and with the line breaks of other systems. */
function untidyForms(text: string): string[] {
  return [text, text.normalize("NFD")].flatMap((form) =>
    ["\n", "\r\n", "\r"].map((lineBreak) => form.replaceAll("\n", lineBreak)),
  );
}

/** The first of each text. */
const distinct = (spellings: readonly TextVariant[]): TextVariant[] =>
  Array.from(groupBy(spellings, ([text]) => text).values(), ([first]) => first);

const looseForm = (text: string): string => text.trim().toLowerCase();

/** What a text in capitals, or with capital initials, comes to where only A to Z are put in lower case. */
function partlyLowered(text: string): string[] {
  const lower = looseForm(text);
  const initials = [/^./u, /(?<!\p{L})\p{L}/gu].map((first) => lower.replace(first, (letter) => letter.toUpperCase()));
  return [lower, lower.toUpperCase(), ...initials, text.trim()].filter((form) => form.toLowerCase() === lower);
}

const lowerAscii = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** `lowersOnlyAscii` says that the language may leave other capitals as they are. */
export function spellingsOf({ texts, matching }: TextSearch, lowersOnlyAscii = false): Spellings {
  const own = texts.map((text, at): TextVariant => [text, at + 1]);
  const forms = (some: readonly TextVariant[], formsOf: (text: string) => string[]): TextVariant[] =>
    some.flatMap(([text, position]) => formsOf(text).map((form): TextVariant => [form, position]));
  const lowered = (some: readonly TextVariant[]): TextVariant[] =>
    distinct(
      forms(some, (text) =>
        (lowersOnlyAscii ? partlyLowered(text) : [looseForm(text)]).flatMap(untidyForms).map(lowerAscii),
      ),
    );
  if (matching === "folded") return { exact: [], lower: lowered(own) };
  const exact = distinct([...own, ...forms(own, untidyForms)]);
  if (matching === "exact") return { exact, lower: [] };
  const unique = [...groupBy(own, ([text]) => looseForm(text)).values()].filter(({ length }) => length === 1).flat();
  return { exact, lower: lowered(unique.filter(([text]) => looseForm(text) !== text.toUpperCase())) };
}

/** Whether it ignores the case of letters beyond A to Z. */
export function foldsBeyondAscii({ texts, matching }: TextSearch): boolean {
  const others = texts.join("").replace(/[ -~]/g, "");
  return matching !== "exact" && others.toLowerCase() !== others.toUpperCase();
}

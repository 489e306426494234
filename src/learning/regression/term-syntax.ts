// The text of `--terms`: products of columns, such as "Age*Fuel, KM^2". A name with odd characters may be in brackets.

import { msg } from "../../base/message.ts";
import { indexOfName } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import { quoted } from "../../base/words.ts";

export interface Power {
  readonly name: string;
  readonly exponent: number;
}

export const HIGHEST_POWER = 9;

const BRACKETED = /^\s*\[((?:[^\]]|\]\])*)\]\s*(?=[,*^]|$)/;

/** The name that the text starts with, and the rest. One of `names` is tried whole first, whatever it holds. */
function nameAt(text: string, names: readonly string[]): [name: string, rest: string] {
  const known = (typed: string): string | undefined => names[indexOfName(names, typed)];
  const ends = [...Array.from(text.matchAll(/[,*^]/g), ({ index }) => index), text.length];
  const longest = names.reduce((most, name) => Math.max(most, name.split(/[,*^]/).length), 1);
  const end = ends.slice(0, longest).findLast((at) => known(text.slice(0, at)) !== undefined);
  const bracketed = end === undefined ? BRACKETED.exec(text) : null;
  const typed = bracketed ? bracketed[1].replaceAll("]]", "]") : text.slice(0, end ?? ends[0]).trim();
  return [known(typed) ?? typed, text.slice(bracketed?.[0].length ?? end ?? ends[0])];
}

function refuse(entry: string, fault: string): Refusal {
  const message = msg`--terms ${quoted(entry)} ${fault}. Write an interaction as A*B and a power as A^2, with commas between terms.`;
  return new Refusal("bad-terms", message, "terms");
}

/** The products in one entry, each with a column only once. A name that is not among `names` stays as it was typed. */
export function parseTerms(entry: string, names: readonly string[]): Power[][] {
  const products = [new Map<string, number>()];
  for (let rest = entry; ; rest = rest.slice(1)) {
    const [name, after] = nameAt(rest, names);
    if (name === "") throw refuse(entry, "lacks a column's name");
    const [power, digits = "1"] = /^\^([^,*]*)/.exec(after) ?? [""];
    const product = products[products.length - 1];
    const exponent = (product.get(name) ?? 0) + Number(digits);
    if (!/^\s*[1-9]\s*$/.test(digits) || exponent > HIGHEST_POWER)
      throw refuse(entry, `has a power of ${quoted(name)} that is not a whole number from 2 to ${HIGHEST_POWER}`);
    product.set(name, exponent);
    rest = after.slice(power.length);
    if (rest === "") return products.map((one) => Array.from(one, ([key, value]) => ({ name: key, exponent: value })));
    if (rest.startsWith(",")) products.push(new Map());
  }
}

/** As `parseTerms` reads it back. */
export function termText(product: readonly Power[], names: readonly string[]): string {
  const spelt = (bracketsAll: boolean): string =>
    product
      .map(({ name, exponent }) => {
        const own = bracketsAll || /[,*^[\]]/.test(name) ? `[${name.replaceAll("]", "]]")}]` : name;
        return exponent > 1 ? `${own}^${exponent}` : own;
      })
      .join("*");
  // A column may itself be called "A*B".
  return spelt(names.some((name) => /[*^]/.test(name)));
}

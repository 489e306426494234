import { msg } from "../../base/message.ts";
import { nameGiver, namesOf, suggestNames } from "../../base/names.ts";
import { Refusal } from "../../base/problems.ts";
import { counted, quoted } from "../../base/words.ts";
import { LARGEST_VALUE } from "../../models/inputs.ts";
import { type Factor, factorsOf, type Term, termsOf } from "../../models/terms.ts";
import { columnNames } from "../../table/table.ts";
import type { TrainingData } from "../training-data.ts";
import { parseTerms, type Power, termText } from "./term-syntax.ts";

const MOST_PRODUCTS = 50_000;

function checkProduct(
  product: readonly Power[],
  { table, columns, target }: TrainingData<{ readonly name: string }>,
): void {
  const [inputs, all] = [columns.map(({ column }) => column.name), columnNames(table)];
  for (const { name, exponent } of product) {
    if (name === target.name)
      throw new Refusal("bad-terms", msg`--terms names ${quoted(name)}, which is the target.`, "terms");
    if (!inputs.includes(name)) {
      const advice = all.includes(name) ? msg`Name it in --inputs too.` : suggestNames(inputs, name, "inputs");
      throw new Refusal(
        "bad-terms",
        msg`--terms names ${quoted(name)}, which is not one of the inputs. ${advice}`,
        "terms",
      );
    }
    if (exponent > 1 && columns[inputs.indexOf(name)].isCategory) {
      const message = msg`--terms asks for a power of ${quoted(name)}, which holds categories. Only numbers and dates have powers.`;
      throw new Refusal("bad-terms", message, "terms");
    }
  }
  if (product.length === 1 && product[0].exponent === 1) {
    const message = msg`--terms has ${quoted(product[0].name)} on its own, which is in the model already. Write an interaction as A*B and a power as A^2.`;
    throw new Refusal("bad-terms", message, "terms");
  }
}

interface Product {
  readonly names: readonly string[];
  readonly factors: readonly Factor[];
}

/** One for each combination of the columns' own terms. As in R, the first column's levels change fastest. */
function expand(product: readonly Power[], plain: readonly Term[], { inputs }: TrainingData<unknown>): Product[] {
  return product.reduce<Product[]>(
    (made, { name, exponent }) => {
      const own = plain.filter(
        ({ input }) => input !== undefined && inputs[input].name === name && !("from" in inputs[input]),
      );
      if (own.length * made.length > MOST_PRODUCTS) {
        const message = msg`In --terms, ${quoted(termText(product, []))} makes more than ${counted(MOST_PRODUCTS, "term")}, one for each combination of categories. Leave it out, or merge categories first.`;
        throw new Refusal("too-many-terms", message, "terms");
      }
      return own.flatMap((term) => {
        const factors = Array.from({ length: exponent }, () => factorsOf(term)).flat();
        const label = exponent > 1 ? `${term.name}^${exponent}` : term.name;
        return made.map((one) => ({ names: [...one.names, label], factors: [...one.factors, ...factors] }));
      });
    },
    [{ names: [], factors: [] }],
  );
}

function checkSize({ names, factors }: Product, { features, training: { rows } }: TrainingData<unknown>): void {
  const numbers = factors.filter(({ level }) => level === undefined).map(({ input }) => features[input]);
  if (rows.every((row) => Math.abs(numbers.reduce((value, own) => value * own[row], 1)) <= LARGEST_VALUE)) return;
  const message = msg`In --terms, ${quoted(names.join("*"))} gives numbers too large to calculate with. Rescale its inputs first.`;
  throw new Refusal("bad-terms", message, "terms");
}

const withoutBlanks = ({ input, level }: Factor): Factor => (level === undefined ? { input } : { input, level });

/** The terms of the inputs, followed by the interactions and powers that were asked for, each only once. */
export function termsWithProducts(
  data: TrainingData<{ readonly name: string }>,
  { constant, terms: entries = [] }: { readonly constant: boolean; readonly terms?: readonly string[] },
): Term[] {
  const plain = termsOf(data.inputs, constant);
  if (entries.length === 0) return plain;
  const products = new Map<string, Power[]>();
  for (const product of entries.flatMap((entry) => parseTerms(entry, columnNames(data.table)))) {
    checkProduct(product, data);
    const key = JSON.stringify(product.map(({ name, exponent }) => `${name}^${exponent}`).toSorted());
    if (!products.has(key)) products.set(key, product);
  }
  const [withBases, freeName] = [termsOf(data.inputs, true), nameGiver(namesOf(plain))];
  const added = [...products.values()].flatMap((product) => {
    const made = expand(product, withBases, data);
    if (made.length > 0) checkSize(made[0], data);
    return made.map(({ names, factors }): Term => {
      const [first, ...times] = factors.map(withoutBlanks);
      return { name: freeName(names.join("*")), ...first, times };
    });
  });
  return [...plain, ...added];
}

import * as z from "zod";
import { nameGiver } from "../base/names.ts";
import type { RowSource } from "../numeric/blocks.ts";
import { levelLabel } from "../table/categories.ts";
import { type Features, type Input, labelOfInput } from "./inputs.ts";

/** An input, or the 0/1 dummy of one of an input's levels. */
export interface Factor {
  readonly input: number;
  readonly level?: number;
}

/** One column of a design matrix: the constant (no input), a factor, or a product of factors. */
export interface Term extends Partial<Factor> {
  readonly name: string;
  /** The further factors of an interaction or a power. */
  readonly times?: readonly Factor[];
}

export interface FittedTerm extends Term {
  readonly coefficient: number;
}

export const factorsOf = ({ input, level, times = [] }: Term): Factor[] =>
  input === undefined ? [] : [{ input, level }, ...times];

export function factorName(inputs: readonly Input[], { input, level = 0 }: Factor): string {
  const source = inputs[input];
  return source.type === "category" ? `${source.name}_${levelLabel(source.categories, level)}` : labelOfInput(source);
}

const factorSchema = z.strictObject({ input: z.int().min(0), level: z.int().min(0).optional() });

export const fittedTermSchema = z.strictObject({
  name: z.string(),
  ...factorSchema.partial().shape,
  times: z.array(factorSchema).min(1).optional(),
  coefficient: z.number(),
});

export const fittedTermsSchema: z.ZodType<readonly FittedTerm[]> = z.array(fittedTermSchema).min(1);

export function termsFitInputs(model: { readonly terms: readonly Term[]; readonly inputs: readonly Input[] }): boolean {
  const fits = ({ input, level }: Factor): boolean => {
    const source = model.inputs.at(input);
    // A term cannot take a missing value.
    if (source?.fill === null) return false;
    if (source?.type === "category") return level !== undefined && level < source.categories.levels.length;
    return source !== undefined && level === undefined;
  };
  return model.terms.every((term) =>
    term.input === undefined ? term.level === undefined && !term.times : factorsOf(term).every(fits),
  );
}

/** A category's first level is the base. Without a constant the first category keeps all its levels, as in R. */
export function termsOf(inputs: readonly Input[], hasConstant: boolean): Term[] {
  const withAllLevels = hasConstant ? -1 : inputs.findIndex(({ type }) => type === "category");
  const freeName = nameGiver(inputs.filter(({ type }) => type !== "category").map(labelOfInput));
  const constant = hasConstant ? [{ name: freeName("Intercept") }] : [];
  const terms = inputs.flatMap((source, input): Term[] => {
    if (source.type !== "category") return [{ name: labelOfInput(source), input }];
    return Array.from(source.categories.levels.keys())
      .slice(input === withAllLevels ? 0 : 1)
      .map((level) => ({ name: freeName(factorName(inputs, { input, level })), input, level }));
  });
  return [...constant, ...terms];
}

export function designOf(terms: readonly Term[], features: Features, rows: Uint32Array): RowSource {
  return {
    rows: rows.length,
    columns: terms.length,
    read(start: number, count: number, values: Float64Array): void {
      const first = rows[start];
      let together = 1;
      while (together < count && rows[start + together] === first + together) together++;
      terms.forEach(({ input, level, times = [] }, column) => {
        const offset = column * count;
        if (input === undefined) {
          values.fill(1, offset, offset + count);
          return;
        }
        const feature = features[input];
        if (level === undefined && together === count) values.set(feature.subarray(first, first + count), offset);
        else if (level === undefined)
          for (let at = 0; at < count; at++) values[offset + at] = feature[rows[start + at]];
        else for (let at = 0; at < count; at++) values[offset + at] = feature[rows[start + at]] === level ? 1 : 0;
        for (const factor of times) {
          const other = features[factor.input];
          for (let at = 0; at < count; at++) {
            const value = other[rows[start + at]];
            values[offset + at] *= factor.level === undefined ? value : Number(value === factor.level);
          }
        }
      });
    },
  };
}

/** The terms with their coefficients, and only the inputs that they use, so that scoring asks for no others. */
export function storeTerms<T extends Term>(
  inputs: readonly Input[],
  terms: readonly T[],
  coefficients: ArrayLike<number>,
): { inputs: Input[]; terms: (T & FittedTerm)[] } {
  const used = [...new Set(terms.flatMap(factorsOf).map(({ input }) => input))].toSorted((a, b) => a - b);
  const positions = new Map(used.map((input, at) => [input, at]));
  const moved = (factor: Factor): Factor => ({ ...factor, input: positions.get(factor.input) ?? -1 });
  return {
    inputs: used.map((input) => inputs[input]),
    terms: terms.map((term, at) => ({
      ...term,
      ...(term.input !== undefined && { input: positions.get(term.input) }),
      ...(term.times && { times: term.times.map(moved) }),
      coefficient: coefficients[at],
    })),
  };
}

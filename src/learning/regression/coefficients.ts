import { absorbedCovariance } from "../../algorithms/absorption/covariance.ts";
import type { Absorbed } from "../../algorithms/group-means.ts";
import { unscaledCovariance, unscaledVariances } from "../../algorithms/least-squares.ts";
import { groupBy, numbersFrom, range } from "../../base/arrays.ts";
import { paced, type RunControl, slicedList, type Slices, startStep, unpaced, withoutShare } from "../../base/task.ts";
import { counted, listed, percentage } from "../../base/words.ts";
import type { Input } from "../../models/inputs.ts";
import { factorsOf, type Term } from "../../models/terms.ts";
import type { Square } from "../../numeric/triangle.ts";
import type { ReportColumn, Section } from "../../report/report.ts";
import { columnOf, field, type Fields, tableSection } from "../../report/sections.ts";
import { levelLabel } from "../../table/categories.ts";
import { numberColumn } from "../../table/column.ts";

export type Coefficient = Record<"estimate" | "stdError" | "statistic" | "pValue" | "lower" | "upper", number> & {
  readonly term: Term;
};

export interface Estimates {
  readonly terms: readonly Term[];
  readonly coefficients: Float64Array;
  readonly triangle: Square;
  /** The dummies that the triangle leaves out. */
  readonly absorbed?: Absorbed;
  /** The covariance of the coefficients is this times (R'R)⁻¹. */
  readonly dispersion: number;
  /** The diagonal of (R'R)⁻¹, where it has been worked out. */
  readonly variances?: Float64Array;
}

export function testCoefficients(
  estimates: Estimates,
  twoTails: (statistic: number) => number,
  criticalValue: number,
): Coefficient[] {
  const { variances = unscaledVariances(estimates.triangle) } = estimates;
  return estimates.terms.map((term, at) => {
    const estimate = estimates.coefficients[at];
    const stdError = Math.sqrt(estimates.dispersion * variances[at]);
    const [statistic, reach] = [estimate / stdError, criticalValue * stdError];
    return {
      term,
      estimate,
      stdError,
      statistic,
      pValue: twoTails(statistic),
      lower: estimate - reach,
      upper: estimate + reach,
    };
  });
}

export function coefficientFields(statistic: string, confidence: number): Fields<keyof Coefficient> {
  const level = percentage(confidence);
  return {
    term: "Term",
    estimate: "Estimate",
    stdError: "Std. error",
    statistic,
    pValue: ["p-value", "pValue"],
    lower: `Lower ${level}`,
    upper: `Upper ${level}`,
  };
}

/** A row for each listed term. One that was not estimated keeps its row, empty. */
export function coefficientRows<Row extends Coefficient>(
  listedTerms: readonly Term[],
  rows: readonly Row[],
): (Partial<Omit<Row, "term">> & { term: string })[] {
  const rowOfTerm = new Map(rows.map((row) => [row.term, row]));
  return listedTerms.map((term) => Object.assign({}, rowOfTerm.get(term), { term: term.name }));
}

/** The levels of a category that have no term of their own, and so are what the others are compared with. */
function baseLevels(inputs: readonly Input[], terms: readonly Term[], input: number): string[] {
  const source = inputs[input];
  if (source.type !== "category") return [];
  const own = new Set(terms.filter((term) => term.input === input && !term.times).map(({ level }) => level));
  return [...source.categories.levels.keys()]
    .filter((level) => !own.has(level))
    .map((level) => levelLabel(source.categories, level));
}

export function baseLevelsCaption(inputs: readonly Input[], terms: readonly Term[]): string | undefined {
  const bases = inputs.flatMap(({ name }, input) => {
    const levels = terms.some((term) => term.input === input && !term.times) ? baseLevels(inputs, terms, input) : [];
    return levels.length > 0 ? [`${listed(levels, { joiner: "or", most: 3 })} for ${name}`] : [];
  });
  return bases.length > 0 ? `Each category is compared with its base: ${bases.join("; ")}.` : undefined;
}

/** Sentences on the clearest effect and on the unclear ones. `goesWith` words the effect of one estimate. */
export function describeEffects<Row extends Coefficient>(
  inputs: readonly Input[],
  rows: readonly Row[],
  confidence: number,
  goesWith: (row: Row) => string,
): string[] {
  const terms = rows.map(({ term }) => term);
  const basesByInput = inputs.map((_, input) => listed(baseLevels(inputs, terms, input), { joiner: "or", most: 3 }));
  // The coefficient of an input that is also in a product is its effect only where the other factors are zero.
  const inProducts = new Set(terms.flatMap((term) => (term.times ? factorsOf(term).map(({ input }) => input) : [])));
  const changeOf = ({ input, level }: Term): string | undefined => {
    if (input === undefined || inProducts.has(input)) return undefined;
    const [source, bases] = [inputs[input], basesByInput[input]];
    // A target-encoded input's coefficient only scales the encoding, so it is no effect per unit.
    if (source.type === "number" && source.lookup) return undefined;
    if (source.type !== "category") return `each extra ${source.type === "date" ? "day" : "unit"} of ${source.name}`;
    // With no base, the coefficient is an intercept, not an effect.
    return bases ? `${source.name} being ${levelLabel(source.categories, level ?? 0)} rather than ${bases}` : undefined;
  };
  const [alpha, effects] = [1 - confidence, rows.filter(({ term }) => term.times ?? changeOf(term))];
  const [clearest] = effects
    .filter(({ term, pValue }) => pValue <= alpha && !term.times)
    .toSorted((a, b) => Math.abs(b.statistic) - Math.abs(a.statistic));
  // With more than two classes, a term has a row for each.
  const namesWhere = (passes: (own: Row[]) => boolean): string[] =>
    [...groupBy(effects, ({ term }) => term)].flatMap(([{ name }, own]) => (passes(own) ? name : []));
  const products = namesWhere((own) => own.some(({ term, pValue }) => term.times && pValue <= alpha));
  const unclear = namesWhere((own) => own.every(({ pValue }) => pValue > alpha));
  return [
    clearest &&
      `The clearest effect: with the other inputs equal, ${changeOf(clearest.term)} goes with ${goesWith(clearest)}.`,
    products.length > 0 && `Of the added terms, the data show a clear effect of ${listed(products, { most: 5 })}.`,
    unclear.length > 0 &&
      `At the ${percentage(alpha)} level, the data show no clear effect of ${listed(unclear, { joiner: "or", most: 5 })}.`,
  ].filter((sentence) => typeof sentence === "string");
}

export interface Covariance extends Estimates {
  readonly variances: Float64Array;
  readonly section: Section;
}

/** Millions of boxed cells would stop the garbage collector for seconds, and a cancel with it. */
const MOST_BOXED_TERMS = 500;

/** Of more terms than this, the table leaves out the absorbed dummies. */
const MOST_TABLED_TERMS = 1000;

function* plainCovariance(triangle: Square): ReturnType<typeof absorbedCovariance> {
  const unscaled = yield* unscaledCovariance(triangle);
  return { unscaled, variances: numbersFrom(triangle.size, (at) => unscaled[at][at]) };
}

function* covarianceOf(estimates: Estimates): Slices<Covariance> {
  const { terms, triangle, dispersion, absorbed } = estimates;
  const omitted = absorbed && terms.length > MOST_TABLED_TERMS ? absorbed.weights.length : 0;
  const among = range(terms.length).toSpliced(absorbed?.first ?? 0, omitted);
  const { unscaled, variances } = yield* absorbed
    ? absorbedCovariance(triangle, absorbed, among)
    : plainCovariance(triangle);
  const names = among.map((at) => terms[at].name);
  const columns = yield* slicedList(names.length, (at): ReportColumn => {
    const [spec, values] = [field(`term:${names[at]}`, names[at]), unscaled[at].map((value) => dispersion * value)];
    return names.length > MOST_BOXED_TERMS
      ? { ...spec, cells: numberColumn(names[at], values) }
      : columnOf(spec, values);
  });
  const caption = omitted > 0 ? `The ${counted(omitted, "term")} of the largest category are left out.` : undefined;
  const section = tableSection(
    { id: "covariance", title: "Covariance of the coefficients", ...(caption && { caption }) },
    [columnOf(field("term", "Term"), names), ...columns],
  );
  return { ...estimates, variances, section: { ...section, appendix: true } };
}

/** For thousands of terms this takes about as long as the fit. */
export function withCovariance(estimates: Estimates, control: RunControl): Promise<Covariance> {
  return paced(covarianceOf(estimates), withoutShare(startStep(control, "Finding the standard errors")));
}

/** For a few terms. */
export const covarianceSection = (estimates: Estimates): Section => unpaced(covarianceOf(estimates)).section;

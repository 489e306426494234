import { fitAbsorbed } from "../../algorithms/absorption/least-squares.ts";
import type { Dummies } from "../../algorithms/group-means.ts";
import { fitLeastSquares, type LeastSquares, type RegressionData } from "../../algorithms/least-squares.ts";
import { groupBy } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { namesOf } from "../../base/names.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import { startStep } from "../../base/task.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { memberFinder } from "../../models/term-values.ts";
import { designOf, type Term } from "../../models/terms.ts";
import { placeOf, type Source } from "../../table/table.ts";
import type { TrainingData } from "../training-data.ts";
import type { RegressionSettings } from "./options.ts";
import { termsWithProducts } from "./products.ts";

/** The triangle of this many terms takes 200 MB, and a fit holds a few of them. */
const MOST_TERMS = 5000;

/** The terms of a regression, and which of them are estimable. */
export interface Design {
  /** In the order of the coefficients table. */
  readonly listed: readonly Term[];
  /** Those that do not depend on earlier ones. */
  readonly terms: readonly Term[];
  readonly leastSquares: LeastSquares;
}

/** More dummies of one category than this are absorbed. */
const MOST_PLAIN_DUMMIES = 100;

/** The dummies of the largest category, if it has many. They stand together. */
function manyDummies(terms: readonly Term[]): readonly Term[] {
  const dummies = terms.filter(({ level, times }) => level !== undefined && !times);
  const [largest = []] = [...groupBy(dummies, ({ input }) => input).values()].toSorted((a, b) => b.length - a.length);
  return largest.length > MOST_PLAIN_DUMMIES ? largest : [];
}

/** Where it `absorbs`, the design leaves out the dummies that come with it. */
export function regressionData(
  { features, training: { rows, weights } }: TrainingData<unknown>,
  terms: readonly Term[],
  response: Float64Array,
  absorbs: boolean,
): RegressionData & { readonly dummies?: Dummies } {
  const absorbed = absorbs ? manyDummies(terms) : [];
  if (absorbed.length === 0) return { design: designOf(terms, features, rows), response, weights };
  const [first, count] = [terms.indexOf(absorbed[0]), absorbed.length];
  const dummies = { first, count, members: memberFinder(absorbed, features)(rows) };
  return { design: designOf(terms.toSpliced(first, count), features, rows), response, weights, dummies };
}

/** What a regression needs of its training rows, which may be in memory or in a database. */
export interface TrainingRows<Target> extends Pick<TrainingData<Target>, "inputs" | "target" | "control"> {
  readonly source: Source | undefined;
  readonly count: number;
  /** All that the inputs and the options give. */
  readonly listed: readonly Term[];
  /** `factor` absorbs the dummies of a large category. */
  readonly absorbs?: boolean;
  factor(terms: readonly Term[]): Promise<LeastSquares>;
  /** Absent where the rows are not in memory. */
  readonly data?: TrainingData<Target>;
}

/** The squares of smaller numbers underflow, so that a column would pass for constant. */
const SMALLEST_SIZE = 1e-150;

function checkSize(name: string, valueAt: (at: number) => number, count: number): void {
  let size = 0;
  for (let at = 0; at < count && size < SMALLEST_SIZE; at++) size = Math.max(size, Math.abs(valueAt(at)));
  if (!(size > 0 && size < SMALLEST_SIZE)) return;
  const message = `The values of ${quoted(name)} are all nearer to zero than ${SMALLEST_SIZE}, too small for a regression to calculate with. Multiply them by a power of ten.`;
  throw new Refusal("tiny-values", message);
}

export function checkSizes(
  { inputs, features, target, training }: TrainingData<{ readonly name: string }>,
  response: Float64Array,
): void {
  inputs.forEach(({ name }, input) => checkSize(name, (at) => features[input][training.rows[at]], response.length));
  checkSize(target.name, (at) => response[at], response.length);
}

export function rowsInMemory<Target extends { readonly name: string }>(
  data: TrainingData<Target>,
  response: Float64Array,
  options: RegressionSettings,
): TrainingRows<Target> {
  const { inputs, target, control, table } = data;
  checkSizes(data, response);
  // Subsets and diagnostics work on the whole triangle.
  const absorbs = !options.subsets && !options.diagnostics;
  const factor = (terms: readonly Term[]): Promise<LeastSquares> => {
    const [own, pace] = [regressionData(data, terms, response, absorbs), startStep(control, "Fitting")];
    return own.dummies ? fitAbsorbed(own, own.dummies, pace) : fitLeastSquares(own, pace);
  };
  return {
    inputs,
    target,
    control,
    source: table.source,
    count: response.length,
    listed: termsWithProducts(data, options),
    absorbs,
    factor,
    data,
  };
}

function widestInput({ inputs }: TrainingRows<unknown>): string {
  const levels = inputs.map((input) => (input.type === "category" ? input.categories.levels.length : 0));
  const widest = levels.indexOf(Math.max(...levels));
  return levels[widest] > 2
    ? ` ${quoted(inputs[widest].name)} alone has ${counted(levels[widest], "category", "categories")}.`
    : "";
}

/** Factors the design of all terms, or of some. */
export async function factorDesign(rows: TrainingRows<unknown>, all = rows.listed): Promise<Design> {
  if (all.length - (rows.absorbs ? manyDummies(all).length : 0) > MOST_TERMS) {
    const message = msg`The inputs make ${counted(all.length, "term")}, and a regression takes at most ${counted(MOST_TERMS, "term")}${rows.absorbs ? ", besides those of its largest category" : ""}.${widestInput(rows)} Leave inputs out with --exclude${rows.absorbs ? msg`, or add --penalty ridge` : ""}.`;
    throw new Refusal("too-many-terms", message, "inputs");
  }
  const leastSquares = await rows.factor(all);
  const terms = leastSquares.kept.map((column) => all[column]);
  const place = placeOf(rows.source);
  if (rows.count <= terms.length) {
    const message = msg`Too few rows: ${place} has ${counted(rows.count, "usable training row")} for ${counted(all.length, "coefficient")}, and a regression needs more rows than coefficients.${widestInput(rows)} Add rows, choose fewer --inputs, or add --penalty ridge.`;
    throw new Refusal("too-few-rows", message, "inputs");
  }
  const design = { listed: all, terms, leastSquares };
  if (terms.every(({ input }) => input === undefined)) {
    throw new Refusal(
      "no-inputs",
      msg`No input varies in the training rows of ${place}: ${dependentTerms(design)}. Choose other --inputs.`,
      "inputs",
    );
  }
  return design;
}

function dependentTerms({ listed: all, terms }: Design): string {
  const estimable = new Set(terms);
  return listed(namesOf(all.filter((term) => !estimable.has(term))));
}

export function dependentTermWarnings(design: Design): Warning[] {
  const dependent = dependentTerms(design);
  const message = `No coefficient for ${dependent}: a term that is constant, or follows exactly from earlier ones, adds nothing to the model.`;
  return dependent ? [{ code: "dependent-terms", message }] : [];
}

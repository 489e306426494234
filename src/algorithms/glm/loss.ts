import { numbersFrom } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import { zeroArrays } from "../../numeric/points.ts";
import { dot, sum } from "../../numeric/statistics.ts";
import { type ColumnMatrix, dotColumns, multiplyColumns } from "./columns.ts";

/** What a generalised linear model is fitted to. */
export interface Response {
  /** A number, or the position of a class. */
  readonly actual: Float64Array;
  readonly weights?: Float64Array;
  /** How many there are. Absent for a number. */
  readonly classes?: number;
  /** The first class has no coefficients, so the others' are log odds against it. */
  readonly hasBase?: boolean;
}

/** How many runs of coefficients the model has. */
export const outputsOf = ({ classes = 1, hasBase = false }: Response): number => classes - Number(hasBase);

/** The weights, as shares of their total. */
export function sharesOf({ actual, weights }: Response): Float64Array {
  const total = weights ? sum(weights) : actual.length;
  return numbersFrom(actual.length, (row) => (weights?.[row] ?? 1) / total);
}

/** Keeps the intercept finite for a class that a fold lacks. */
const LEAST_SHARE = 1e-9;

/** The best intercepts of a model without inputs. */
export function nullIntercepts(response: Response, shares: Float64Array): Float64Array {
  const { actual, classes, hasBase } = response;
  if (classes === undefined) return Float64Array.of(dot(actual, shares));
  const totals = new Float64Array(classes);
  actual.forEach((index, row) => (totals[index] += shares[row]));
  const logs = totals.map((total) => Math.log(Math.max(total, LEAST_SHARE)));
  return hasBase ? logs.slice(1).map((log) => log - logs[0]) : logs;
}

/** Half the mean deviance of a model, with the values by row that its derivatives need. */
export class Loss {
  /** For each output, the predicted number or probability at the coefficients last given to `at`. */
  readonly means: readonly Float64Array[];
  readonly matrix: ColumnMatrix;
  readonly response: Response;
  readonly shares: Float64Array;

  constructor(matrix: ColumnMatrix, response: Response, shares = sharesOf(response)) {
    [this.matrix, this.response, this.shares] = [matrix, response, shares];
    this.means = zeroArrays(outputsOf(response), matrix.rows);
  }

  async at(coefficients: Float64Array, pace: Pace): Promise<number> {
    await multiplyColumns(this.matrix, coefficients, this.means, pace);
    return this.response.classes === undefined ? this.#ofNumbers() : this.#ofClasses();
  }

  #ofNumbers(): number {
    const [[predicted], { actual }, shares] = [this.means, this.response, this.shares];
    let total = 0;
    for (let row = 0; row < actual.length; row++) total += shares[row] * (actual[row] - predicted[row]) ** 2;
    return total / 2;
  }

  /** Turns the scores into probabilities on the way. */
  #ofClasses(): number {
    const [{ means, shares }, { actual, hasBase }] = [this, this.response];
    const first = hasBase ? 1 : 0;
    let total = 0;
    for (let row = 0; row < actual.length; row++) {
      let best = hasBase ? -1 : 0;
      let greatest = hasBase ? 0 : means[0][row];
      for (let index = 0; index < means.length; index++) {
        if (means[index][row] <= greatest) continue;
        best = index;
        greatest = means[index][row];
      }
      const own = actual[row] < first ? 0 : means[actual[row] - first][row];
      let others = hasBase && best >= 0 ? Math.exp(-greatest) : 0;
      for (let index = 0; index < means.length; index++) {
        if (index === best) means[index][row] = 1;
        else others += means[index][row] = Math.exp(means[index][row] - greatest);
      }
      for (let index = 0; index < means.length; index++) means[index][row] /= 1 + others;
      total += shares[row] * (Math.log1p(others) + (greatest - own));
    }
    return total;
  }

  /** The direction of steepest descent, at the coefficients last given to `at`. */
  async descent(pace: Pace): Promise<Float64Array> {
    const [{ rows, columns }, { actual, classes, hasBase }, shares] = [this.matrix, this.response, this.shares];
    const [descent, residuals] = [new Float64Array(this.means.length * columns.length), new Float64Array(rows)];
    for (const [index, means] of this.means.entries()) {
      const own = index + (hasBase ? 1 : 0);
      for (let row = 0; row < rows; row++)
        residuals[row] = shares[row] * ((classes ? Number(actual[row] === own) : actual[row]) - means[row]);
      dotColumns(descent.subarray(index * columns.length), this.matrix, residuals);
      await pace();
    }
    return descent;
  }
}

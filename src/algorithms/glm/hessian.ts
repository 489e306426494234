import type { Pace } from "../../base/task.ts";
import { zeroArrays } from "../../numeric/points.ts";
import { rowOf, type Square, zeroSquare } from "../../numeric/triangle.ts";
import { addColumn, type DesignColumn, dotColumn, entriesOf } from "./columns.ts";
import { gramCost, gramOf } from "./gram.ts";
import type { Loss } from "./loss.ts";

/** The Hessian times a vector that starts at zero, and changes one coordinate at a time. */
export interface HessianProduct {
  add(coordinate: number, change: number): void;
  at(coordinate: number): number;
  clear(): void;
}

export interface Hessian {
  readonly diagonal: Float64Array;
  product(): HessianProduct;
}

/** Keeps the Hessian invertible when probabilities reach 0 or 1. */
const LEAST_VARIANCE = 1e-15;

/** Each row's weight in the block of two outputs. Off the diagonal, the block is minus what these give. */
function blockWeights({ means, shares, response }: Loss, first: number, second: number): Float64Array {
  if (response.classes === undefined) return shares;
  const [own, other, weights] = [means[first], means[second], new Float64Array(shares.length)];
  for (let row = 0; row < weights.length; row++)
    weights[row] =
      shares[row] * (first === second ? Math.max(own[row] * (1 - own[row]), LEAST_VARIANCE) : own[row] * other[row]);
  return weights;
}

/** Gives a function for the whole Hessian, at the coefficients that the loss was last given. */
export function hessianMatrixOf(loss: Loss): (pace: Pace) => Promise<Square> {
  const [gram, width, outputs] = [gramOf(loss.matrix), loss.matrix.columns.length, loss.means.length];
  return async (pace) => {
    if (outputs === 1) return gram(blockWeights(loss, 0, 0), pace);
    const whole = zeroSquare(outputs * width);
    for (let first = 0; first < outputs; first++) {
      for (let second = first; second < outputs; second++) {
        const block = await gram(blockWeights(loss, first, second), pace);
        if (first !== second) block.values.forEach((value, at) => (block.values[at] = -value));
        for (let row = 0; row < width; row++) {
          rowOf(whole, first * width + row).set(rowOf(block, row), second * width);
          rowOf(whole, second * width + row).set(rowOf(block, row), first * width);
        }
      }
    }
    return whole;
  };
}

function byMatrix({ size, values }: Square): Hessian {
  return {
    diagonal: Float64Array.from({ length: size }, (_, at) => values[at * size + at]),
    product() {
      const product = new Float64Array(size);
      return {
        add(coordinate, change) {
          const offset = coordinate * size;
          for (let at = 0; at < size; at++) product[at] += change * values[offset + at];
        },
        at: (coordinate) => product[coordinate],
        clear: () => void product.fill(0),
      };
    },
  };
}

function addWeighted(byRow: Float64Array, { rows, values }: DesignColumn, factor: number, weights: Float64Array): void {
  if (rows) for (let at = 0; at < values.length; at++) byRow[rows[at]] += factor * values[at] * weights[rows[at]];
  else for (let at = 0; at < values.length; at++) byRow[at] += factor * values[at] * weights[at];
}

/** Works from the rows each time, and so holds nothing that grows with the square of the columns. */
async function byRows(loss: Loss, pace: Pace): Promise<Hessian> {
  const [{ rows, columns }, outputs] = [loss.matrix, loss.means.length];
  const width = columns.length;
  const variances = loss.means.map((_, index) => blockWeights(loss, index, index));
  const diagonal = new Float64Array(outputs * width);
  for (const [index, weights] of variances.entries()) {
    columns.forEach(({ rows: marked, values }, column) => {
      let total = 0;
      for (let at = 0; at < values.length; at++) total += weights[marked ? marked[at] : at] * values[at] ** 2;
      diagonal[index * width + column] = total;
    });
    await pace();
  }
  const ofOneOutput = (): HessianProduct => {
    const weighted = new Float64Array(rows);
    return {
      add: (column, change) => addWeighted(weighted, columns[column], change, variances[0]),
      at: (column) => dotColumn(columns[column], weighted),
      clear: () => void weighted.fill(0),
    };
  };
  if (outputs === 1) return { diagonal, product: ofOneOutput };

  const [probabilities, { shares }] = [loss.means.map((means) => means.slice()), loss];
  const ofClasses = (): HessianProduct => {
    // The change in each class's score, and their mean under the probabilities.
    const [mean, ...changes] = zeroArrays(outputs + 1, rows);
    return {
      add(coordinate, change) {
        const [index, column] = [Math.floor(coordinate / width), columns[coordinate % width]];
        addColumn(changes[index], column, change);
        addWeighted(mean, column, change, probabilities[index]);
      },
      at(coordinate) {
        const [index, { rows: marked, values }] = [Math.floor(coordinate / width), columns[coordinate % width]];
        const [own, probability] = [changes[index], probabilities[index]];
        let total = 0;
        for (let at = 0; at < values.length; at++) {
          const row = marked ? marked[at] : at;
          total += values[at] * shares[row] * probability[row] * (own[row] - mean[row]);
        }
        return total;
      },
      clear: () => [mean, ...changes].forEach((values) => values.fill(0)),
    };
  };
  return { diagonal, product: ofClasses };
}

export interface HessianSource {
  /** The time that `get` takes, in evaluations of the loss and its gradient. */
  readonly cost: number;
  /** At the coefficients that the loss was last given. */
  get(pace: Pace): Promise<Hessian>;
}

/** A matrix of this side takes 32 MB. */
const LARGEST_MATRIX = 2000;
/** About how many products serve one Hessian. */
const PRODUCTS = 50;
/** A row's exponential and logarithm, in multiplications. */
const ROW_COST = 30;

/** As a matrix or by the rows, whichever is quicker: glmnet's covariance and naive updates. */
export function hessianSource(loss: Loss): HessianSource {
  const [{ matrix }, outputs] = [loss, loss.means.length];
  const [size, pass] = [outputs * matrix.columns.length, 2 * outputs * entriesOf(matrix)];
  const work = ((outputs * (outputs + 1)) / 2) * gramCost(matrix);
  if (size > LARGEST_MATRIX || work + PRODUCTS * size ** 2 > PRODUCTS * pass * Math.min(outputs, 2))
    return { cost: 0, get: (pace) => byRows(loss, pace) };
  const matrixOf = hessianMatrixOf(loss);
  return {
    cost: work / (pass + ROW_COST * outputs * matrix.rows),
    get: async (pace) => byMatrix(await matrixOf(pace)),
  };
}

// The logistic likelihood of records that are in memory.

import { numbersFrom } from "../base/arrays.ts";
import { type Pace, paced, withoutShare } from "../base/task.ts";
import { BLOCK_ROWS, forEachBlock, multiply } from "../numeric/blocks.ts";
import { accurateTriangle } from "../numeric/cholesky.ts";
import { absorbRows, addColumnDots, addCrossProducts, multiplyBlock } from "../numeric/kernels/algebra.ts";
import { zeroArrays } from "../numeric/points.ts";
import { dot, extent, sum } from "../numeric/statistics.ts";
import { zeroSquare } from "../numeric/triangle.ts";
import type { RegressionData } from "./least-squares.ts";
import type { Likelihood, LikelihoodPoint } from "./logistic.ts";

/** Keeps the information matrix invertible when probabilities reach 0 or 1. */
export const LEAST_VARIANCE = 1e-30;

/** A record's deviance, where `margin` is its log odds of its actual class. */
export function unitDeviance(margin: number): number {
  return 2 * (Math.log1p(Math.exp(-Math.abs(margin))) + Math.max(0, -margin));
}

/** `accumulate` adds each block's weighted rows to the square that becomes the point's `triangle`. */
async function evaluate(
  { design, response, weights }: RegressionData,
  coefficients: Float64Array,
  accumulate: typeof addCrossProducts,
  pace: Pace,
): Promise<LikelihoodPoint> {
  const triangle = zeroSquare(design.columns);
  const gradient = new Float64Array(design.columns);
  const [logOdds, scores, roots] = zeroArrays(3, Math.min(BLOCK_ROWS, design.rows));
  let [deviance, rss] = [0, 0];
  await forEachBlock(design, pace, (block) => {
    const { start, count } = block;
    multiplyBlock(block, coefficients, logOdds);
    let blockDeviance = 0;
    let blockRss = 0;
    // Without weights, one logarithm serves the block: of 1 + excess, the product of every 1 + odds.
    let excess = 0;
    for (let row = 0; row < count; row++) {
      const weight = weights ? weights[start + row] : 1;
      const sign = 2 * response[start + row] - 1;
      const margin = sign * logOdds[row];
      const odds = Math.exp(-Math.abs(margin));
      const likelier = 1 / (1 + odds);
      const miss = (margin > 0 ? odds : 1) * likelier;
      if (weights) blockDeviance += 2 * weight * Math.log1p(odds);
      else excess += odds + excess * odds;
      blockDeviance += weight * (Math.abs(margin) - margin);
      blockRss += weight * miss * miss;
      scores[row] = weight * sign * miss;
      roots[row] = Math.sqrt(weight * Math.max(odds * likelier * likelier, LEAST_VARIANCE));
    }
    deviance += blockDeviance + 2 * Math.log1p(excess);
    rss += blockRss;
    addColumnDots(gradient, block, scores);
    accumulate(triangle, block, roots);
  });
  return { coefficients, deviance, rss, gradient, triangle };
}

const LEAST_SKETCHED = 100_000;
/** A sketch is a subsample: one run of rows from each stretch, since runs are quick to read. */
const [RUN, STRETCH] = [64, 1024];

function thinned({ design, response, weights }: RegressionData): RegressionData {
  const { columns } = design;
  const rows = RUN * Math.floor(design.rows / STRETCH);
  const rowOf = (at: number): number => STRETCH * Math.floor(at / RUN) + (at % RUN);
  const run = new Float64Array(RUN * columns);
  const read = (start: number, count: number, values: Float64Array): void => {
    const length = Math.min(RUN, count);
    for (let at = 0; at < count; at += length) {
      design.read(rowOf(start + at), length, run);
      for (let column = 0; column < columns; column++)
        values.set(run.subarray(column * length, (column + 1) * length), column * count + at);
    }
  };
  const pick = (values: Float64Array): Float64Array => numbersFrom(rows, (at) => values[rowOf(at)]);
  return { design: { rows, columns, read }, response: pick(response), weights: weights && pick(weights) };
}

export function likelihoodOf(data: RegressionData): Likelihood {
  const { design, response, weights } = data;
  const totalWeight = weights ? sum(weights) : design.rows;
  // Cross products take a third of the time of QR, and serve for as long as they lose few digits.
  let needsQr = false;
  return {
    columns: design.columns,
    successShare: (weights ? dot(weights, response) : sum(response)) / totalWeight,
    async at(coefficients, pace) {
      const summed = needsQr ? undefined : await evaluate(data, coefficients, addCrossProducts, pace);
      const triangle = summed && (await paced(accurateTriangle(summed.triangle), withoutShare(pace)));
      if (summed && triangle) return { ...summed, triangle };
      needsQr = true;
      return evaluate(data, coefficients, absorbRows, pace);
    },
    async margins(direction, pace) {
      const products = await multiply(design, direction, pace);
      for (let row = 0; row < products.length; row++) products[row] *= 2 * response[row] - 1;
      return extent(products);
    },
    async sizes(pace) {
      const sizes = new Float64Array(design.columns);
      await forEachBlock(design, pace, ({ count, values }) => {
        for (const column of sizes.keys()) {
          const [least, greatest] = extent(values.subarray(column * count, (column + 1) * count));
          sizes[column] = Math.max(sizes[column], -least, greatest);
        }
      });
      return sizes;
    },
    sketch: () => (design.rows < LEAST_SKETCHED ? undefined : { sketch: likelihoodOf(thinned(data)), totalWeight }),
  };
}

import { concatenated } from "../../base/arrays.ts";
import type { Pace } from "../../base/task.ts";
import { forEachBlock, multiply } from "../../numeric/blocks.ts";
import { absorbRows, addColumnDots } from "../../numeric/kernels/algebra.ts";
import { pointAt, zeroArrays } from "../../numeric/points.ts";
import { dot, extent, logistic } from "../../numeric/statistics.ts";
import { solveTransposedTriangle, solveTriangle, zeroSquare } from "../../numeric/triangle.ts";
import type { RegressionData } from "../least-squares.ts";
import { LEAST_VARIANCE, likelihoodOf, unitDeviance } from "../likelihood.ts";
import type { Likelihood, LikelihoodPoint } from "../logistic.ts";
import { type Dummies, groupMeans, withDummies, withinGroups } from "../group-means.ts";

/** For each row, its log odds of its actual class. */
async function marginsOf(
  { design, response }: RegressionData,
  { first, count, members }: Dummies,
  coefficients: Float64Array,
  pace: Pace,
): Promise<Float64Array> {
  const others = concatenated(coefficients.subarray(0, first), coefficients.subarray(first + count));
  const sums = await multiply(design, others, pace);
  for (let row = 0; row < sums.length; row++)
    sums[row] = (2 * response[row] - 1) * (sums[row] + (members[row] < 0 ? 0 : coefficients[first + members[row]]));
  return sums;
}

/** Newton's step overshoots for a small group whose classes are unlike the rest, and among thousands there is one. */
const LONGEST_OWN_STEP = 2;

async function evaluate(
  data: RegressionData,
  dummies: Dummies,
  coefficients: Float64Array,
  pace: Pace,
): Promise<LikelihoodPoint> {
  const [{ design, response, weights }, { first, count, members }] = [data, dummies];
  const margins = await marginsOf(data, dummies, coefficients, pace);
  const [[scores, variances], ofDummies] = [zeroArrays(2, design.rows), new Float64Array(count)];
  let [deviance, rss] = [0, 0];
  for (let row = 0; row < margins.length; row++) {
    const weight = weights ? weights[row] : 1;
    const miss = logistic(-margins[row]);
    deviance += weight * unitDeviance(margins[row]);
    rss += weight * miss * miss;
    scores[row] = weight * (2 * response[row] - 1) * miss;
    variances[row] = weight * Math.max(miss * logistic(margins[row]), LEAST_VARIANCE);
    if (members[row] >= 0) ofDummies[members[row]] += scores[row];
  }
  const groups = await groupMeans(design, dummies, variances, pace);
  const [triangle, ofOthers, roots] = [
    zeroSquare(design.columns),
    new Float64Array(design.columns),
    variances.map(Math.sqrt),
  ];
  await forEachBlock(withinGroups(design, members, groups.means), pace, (block) => {
    addColumnDots(ofOthers, block, scores.subarray(block.start));
    absorbRows(triangle, block, roots.subarray(block.start));
  });
  const step = solveTriangle(triangle, solveTransposedTriangle(triangle, ofOthers));
  const ownSteps = ofDummies.map((score, group) => {
    const means = pointAt(groups.means, group);
    // From within the groups back to the columns as they are.
    means.forEach((mean, column) => (ofOthers[column] += mean * score));
    return Math.max(-LONGEST_OWN_STEP, Math.min(LONGEST_OWN_STEP, score / groups.weights[group])) - dot(means, step);
  });
  return {
    coefficients,
    deviance,
    rss,
    gradient: withDummies(ofOthers, first, ofDummies),
    triangle,
    absorbed: { ...groups, first, step: withDummies(step, first, ownSteps) },
  };
}

/** As `likelihoodOf` the design with the dummies put in, in time that does not grow with their number. */
export function absorbedLikelihood(data: RegressionData, dummies: Dummies): Likelihood {
  const others = likelihoodOf(data);
  return {
    columns: others.columns + dummies.count,
    successShare: others.successShare,
    at: (coefficients, pace) => evaluate(data, dummies, coefficients, pace),
    margins: async (direction, pace) => extent(await marginsOf(data, dummies, direction, pace)),
    sizes: async (pace) =>
      withDummies(await others.sizes(pace), dummies.first, new Float64Array(dummies.count).fill(1)),
  };
}

import { indexesWhere, range } from "../base/arrays.ts";
import { leastOf } from "../numeric/order.ts";
import { zeroArrays } from "../numeric/points.ts";
import { Random } from "../numeric/random.ts";
import { sum } from "../numeric/statistics.ts";

/** For one block of rows, the sums of the products of every two models' errors, row by row of that square. */
export type ErrorProducts = Float64Array;

const BAGS = 60;
/** A bag has this share of the blocks, and of the models at least this share, rising to all at `ENOUGH_ROWS`. */
const BAG_SHARE = 0.5;
const ENOUGH_ROWS = 2000;
const PICKS = 20;
/** A smaller weight does not repay a member's size. */
const LEAST_WEIGHT = 0.05;

/** `errors` holds, for each model, one list for a number or one for each class. */
export function errorProducts(errors: readonly (readonly Float64Array[])[], start: number, end: number): ErrorProducts {
  const count = errors.length;
  const products = new Float64Array(count * count);
  for (let first = 0; first < count; first++) {
    for (let second = 0; second <= first; second++) {
      let total = 0;
      for (const [list, own] of errors[first].entries()) {
        const other = errors[second][list];
        for (let row = start; row < end; row++) total += own[row] * other[row];
      }
      products[first * count + second] = products[second * count + first] = total;
    }
  }
  return products;
}

/** Caruana's ensemble selection: adds, again and again, the model that most lowers the squared error of the mean. */
function selectGreedily(products: ErrorProducts, count: number, allowed: Uint32Array): Float64Array {
  const [picks, withPicked, losses] = zeroArrays(3, count);
  let [total, least, best] = [0, Infinity, picks];
  for (let size = 1; size <= PICKS; size++) {
    losses.fill(Infinity);
    for (const model of allowed) losses[model] = total + 2 * withPicked[model] + products[model * count + model];
    const chosen = leastOf(losses, 0, count);
    total = losses[chosen];
    picks[chosen]++;
    for (let model = 0; model < count; model++) withPicked[model] += products[chosen * count + model];
    if (total / size ** 2 < least) [least, best] = [total / size ** 2, picks.map((times) => times / size)];
  }
  return best;
}

/**
 * Weights of 0 or more, adding up to 1, for the mean of some models. The selection is averaged over random samples
 * of the blocks and of the models, so that models which differ only by chance share the weight.
 */
export function blendWeights(blocks: readonly ErrorProducts[], rows: number, seed: number): Float64Array {
  const [count, random] = [Math.sqrt(blocks[0].length), new Random(seed)];
  const [weights, models] = [new Float64Array(count), indexesWhere(count)];
  const drawn = Math.ceil(count * Math.min(1, BAG_SHARE + ((1 - BAG_SHARE) * rows) / ENOUGH_ROWS));
  for (let bag = 0; bag < BAGS; bag++) {
    const products = new Float64Array(count * count);
    for (let draw = 0; draw < BAG_SHARE * blocks.length; draw++)
      blocks[random.below(blocks.length)].forEach((value, at) => (products[at] += value));
    random.shuffle(models);
    selectGreedily(products, count, models.slice(0, drawn).toSorted()).forEach(
      (weight, model) => (weights[model] += weight),
    );
  }
  for (const model of range(count).toSorted((a, b) => weights[a] - weights[b]))
    if (weights[model] < LEAST_WEIGHT * sum(weights)) weights[model] = 0;
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

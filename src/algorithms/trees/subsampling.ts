import { Random } from "../../numeric/random.ts";

/** A stream that depends on the seed and the tree's index alone, so trees may be grown in any order. */
export function randomForTree(seed: number, index: number): Random {
  return new Random(new Random(seed).below(2 ** 32) + index);
}

/** A bootstrap sample, as how often each row is drawn. */
export function drawWithReplacement(rowCount: number, random: Random): Uint8Array {
  const draws = new Uint8Array(rowCount);
  for (let draw = 0; draw < rowCount; draw++) draws[random.below(rowCount)]++;
  return draws;
}

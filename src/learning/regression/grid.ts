import type { GridScope, ParameterSet } from "../learner.ts";

/** The textbook's fit, and those with a penalty, which many terms or few rows call for. */
export function regressionGrid({ rows, terms, classes, effort, budget }: GridScope): ParameterSet[] {
  const size = terms * (classes > 2 ? classes : 1);
  const iterations = classes > 2 ? 25 : classes > 0 ? 8 : 1;
  const plain = (iterations * size * (rows * (1 + size / 40) + size ** 2 / 20)) / 70_000;
  // Lambda is chosen on a bounded number of rows.
  const penalized = (Math.min(rows, 10_000 + rows / 10) * size) / (classes > 0 ? 1200 : 2500) + size ** 1.6 / 20;
  const hasRoom = effort === "thorough" || (effort === "normal" && penalized < budget / 3);
  const penalties = hasRoom ? ["ridge", "lasso"] : ["elastic-net"];
  return [{ options: {}, work: plain }, ...penalties.map((penalty) => ({ options: { penalty }, work: penalized }))];
}

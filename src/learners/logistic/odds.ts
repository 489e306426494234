// What the reports of two classes and of more have in common.

import type { LogisticFit } from "../../algorithms/logistic.ts";
import { msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { counted, percentage, roughly } from "../../base/words.ts";
import { type Coefficient, coefficientFields } from "../../learning/regression/coefficients.ts";
import { chiSquareUpperTail } from "../../numeric/distributions.ts";
import type { Section } from "../../report/report.ts";
import { factsSection, type Fields } from "../../report/sections.ts";

const FIT = {
  deviance: "Deviance",
  nullDeviance: "Null deviance",
  rSquared: ["R² (share of deviance explained)", "probability"],
  pValue: ["p-value against the null model", "pValue"],
  residualDf: ["Residual degrees of freedom", "count"],
  successShare: ["Share of successes", "share"],
  iterations: ["Iterations", "count"],
} as const;

/** `count` is the rows times the classes that have coefficients. */
export function fitSection(
  fit: LogisticFit,
  { count, intercepts, successShare }: { count: number; intercepts: number; successShare?: number },
): Section {
  const { deviance, nullDeviance, iterations, coefficients } = fit;
  return factsSection({ id: "fit", title: "Fit on the training rows" }, FIT, {
    deviance,
    nullDeviance,
    rSquared: 1 - deviance / nullDeviance,
    pValue: chiSquareUpperTail(nullDeviance - deviance, coefficients.length - intercepts),
    residualDf: count - coefficients.length,
    successShare,
    iterations,
  });
}

type OddsRow = Coefficient & Record<"oddsRatio" | "oddsLower" | "oddsUpper", number>;

export function oddsFields(confidence: number): Fields<keyof OddsRow> {
  const level = percentage(confidence);
  return {
    ...coefficientFields("z", confidence),
    oddsRatio: "Odds ratio",
    oddsLower: `Odds lower ${level}`,
    oddsUpper: `Odds upper ${level}`,
  };
}

/** Where a coefficient diverges, only the value at which the search stopped is shown. */
export function withOdds(row: Coefficient, isFinite: boolean): OddsRow {
  const shown = isFinite ? row : { ...row, stdError: NaN, statistic: NaN, pValue: NaN, lower: NaN, upper: NaN };
  return {
    ...shown,
    oddsRatio: isFinite ? Math.exp(row.estimate) : NaN,
    oddsLower: Math.exp(shown.lower),
    oddsUpper: Math.exp(shown.upper),
  };
}

export function describeOdds(estimate: number, success: string): string {
  const ratio = Math.exp(estimate);
  const change =
    ratio >= 2
      ? `${roughly(ratio)} times as high`
      : `${roughly(Math.abs(ratio - 1) * 100)}% ${ratio < 1 ? "lower" : "higher"}`;
  return `odds of ${success} that are ${change}`;
}

export function convergenceWarnings({ converged, iterations }: LogisticFit, isSeparated: boolean): Warning[] {
  if (converged || isSeparated) return [];
  const message = msg`The fit had not converged after ${counted(iterations, "iteration")}, so the estimates may be off. Raise --iterations, or lower --damping.`;
  return [warning("not-converged", message)];
}

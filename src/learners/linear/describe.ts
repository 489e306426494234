import { linearInfluence } from "../../algorithms/influence.ts";
import type { Warning } from "../../base/problems.ts";
import { roughly } from "../../base/words.ts";
import type { FitNarrative } from "../../learning/learner.ts";
import {
  baseLevelsCaption,
  coefficientFields,
  coefficientRows,
  describeEffects,
  testCoefficients,
  withCovariance,
} from "../../learning/regression/coefficients.ts";
import { dependentTermWarnings } from "../../learning/regression/design.ts";
import { diagnose } from "../../learning/regression/diagnostics.ts";
import type { RegressionSettings } from "../../learning/regression/options.ts";
import { describeSubsets } from "../../learning/regression/subsets-section.ts";
import type { Input } from "../../models/inputs.ts";
import { fUpperTail, tCriticalValue, tTwoTails } from "../../numeric/distributions.ts";
import { sum } from "../../numeric/statistics.ts";
import type { Section } from "../../report/report.ts";
import { columnsOf, factsSection, tableSection } from "../../report/sections.ts";
import { type LinearFit, rSquaredOf, type Variation } from "./fit.ts";

const FIT = {
  rSquared: ["R²", "probability"],
  adjRSquared: ["Adjusted R²", "probability"],
  sigma: "Residual std. deviation",
  rss: "Residual sum of squares",
  residualDf: ["Residual degrees of freedom", "count"],
  fStatistic: "F statistic",
  pValue: ["p-value of F", "pValue"],
} as const;

const ANOVA = {
  source: "Source",
  df: ["Degrees of freedom", "count"],
  ss: "Sum of squares",
  ms: "Mean square",
  fStatistic: "F",
  pValue: ["p-value", "pValue"],
} as const;

const NO_INTERCEPT = "Without an intercept, R² here is measured from zero, not from the mean, and so looks higher.";
const CROSS_FITTED =
  "Here a category's average leaves out the row's own target, so the fit looks less close than under Performance.";

function fitSections(variation: Variation, hasConstant: boolean, inputs: readonly Input[]): Section[] {
  const { explained, rss, total, modelDf, residualDf, totalDf, variance } = variation;
  const fStatistic = explained / modelDf / variance;
  const test = { fStatistic, pValue: fUpperTail(fStatistic, modelDf, residualDf) };
  const hasMeans = inputs.some(({ type, lookup }) => type === "number" && lookup);
  const caption = [...(hasConstant ? [] : [NO_INTERCEPT]), ...(hasMeans ? [CROSS_FITTED] : [])].join(" ") || undefined;
  const facts = { ...rSquaredOf(rss, modelDf, variation), sigma: Math.sqrt(variance), rss, residualDf, ...test };
  const anova = [
    { source: "Regression", df: modelDf, ss: explained, ms: explained / modelDf, ...test },
    { source: "Error", df: residualDf, ss: rss, ms: variance },
    { source: "Total", df: totalDf, ss: total },
  ];
  return [
    factsSection({ id: "fit", title: "Fit on the training rows", caption }, FIT, facts),
    tableSection({ id: "anova", title: "Analysis of variance" }, columnsOf(ANOVA, anova)),
  ];
}

const EXACT_FIT: Warning = {
  code: "exact-fit",
  message: "The inputs give the target exactly, so standard errors and p-values only measure rounding.",
};

export async function describeLinear(
  { training, full, design, subsets, variation }: LinearFit,
  options: RegressionSettings,
): Promise<FitNarrative> {
  const [{ inputs, target }, { constant, confidence }] = [training, options];
  const [{ listed, terms, leastSquares: fit }, { residualDf, variance }] = [design, variation];
  const estimates = await withCovariance({ ...fit, terms, dispersion: variance }, training.control);
  const rows = testCoefficients(estimates, (t) => tTwoTails(t, residualDf), tCriticalValue(confidence, residualDf)).map(
    (row, at) => ({ ...row, sequentialSS: fit.sequentialSS[at] }),
  );
  const coefficients = tableSection(
    { id: "coefficients", title: "Coefficients", caption: baseLevelsCaption(inputs, terms) },
    columnsOf({ ...coefficientFields("t", confidence), sequentialSS: "Sequential SS" }, coefficientRows(listed, rows)),
  );
  const diagnosis = await diagnose(training, estimates, options, (fitted, forms, { actual, weights }) => {
    const residuals = actual.map((value, at) => value - fitted[at]);
    return { residual: residuals, ...linearInfluence({ residuals, forms, weights }, fit.rss, terms.length) };
  });
  const search = describeSubsets(subsets, options, true);
  const goesWith = ({ estimate }: { estimate: number }): string =>
    `${target.name} ${estimate < 0 ? "lower" : "higher"} by ${roughly(Math.abs(estimate))}`;
  return {
    title: `Linear regression of ${target.name}`,
    summary: [...describeEffects(inputs, rows, confidence, goesWith), ...search.summary],
    warnings: [
      ...dependentTermWarnings(full),
      ...(fit.rss <= 1e-26 * sum(fit.sequentialSS) ? [EXACT_FIT] : []),
      ...diagnosis.warnings,
    ],
    sections: [
      coefficients,
      ...fitSections(variation, constant, inputs),
      ...search.sections,
      estimates.section,
      ...diagnosis.sections,
    ],
  };
}

import { logisticInfluence } from "../../algorithms/influence.ts";
import { findSeparation } from "../../algorithms/logistic.ts";
import { indicatorOf } from "../../base/arrays.ts";
import { startStep, withoutShare } from "../../base/task.ts";
import { quoted } from "../../base/words.ts";
import type { FitNarrative } from "../../learning/learner.ts";
import {
  baseLevelsCaption,
  coefficientRows,
  describeEffects,
  testCoefficients,
  withCovariance,
} from "../../learning/regression/coefficients.ts";
import { dependentTermWarnings } from "../../learning/regression/design.ts";
import { diagnose } from "../../learning/regression/diagnostics.ts";
import type { LogisticSettings } from "../../learning/regression/options.ts";
import { describeSubsets } from "../../learning/regression/subsets-section.ts";
import { normalCriticalValue, normalTwoTails } from "../../numeric/distributions.ts";
import { columnsOf, tableSection } from "../../report/sections.ts";
import { levelLabel } from "../../table/categories.ts";
import type { LogisticRegressionFit } from "./fit.ts";
import { convergenceWarnings, describeOdds, fitSection, oddsFields, withOdds } from "./odds.ts";
import { separationWarning } from "./separation.ts";

export async function describeLogistic(
  { training, design, terms, subsets, solution: fit }: LogisticRegressionFit,
  options: LogisticSettings,
): Promise<FitNarrative> {
  const [{ inputs, target, control }, { constant, confidence }] = [training, options];
  const likelihood = training.likelihood(terms);
  const separation = await findSeparation(likelihood, fit, withoutShare(startStep(control, "Checking for separation")));
  const estimates = await withCovariance({ ...fit, terms, dispersion: 1 }, training.control);
  const diverging = new Set(separation?.columns);
  const rows = testCoefficients(estimates, normalTwoTails, normalCriticalValue(confidence)).map((row, at) =>
    withOdds(row, !diverging.has(at)),
  );
  const success = quoted(levelLabel(target.classes, target.success));
  const coefficients = tableSection(
    {
      id: "coefficients",
      title: "Coefficients",
      caption: `Estimates are log odds of ${success}. ${baseLevelsCaption(inputs, terms) ?? ""}`.trim(),
    },
    columnsOf(oddsFields(confidence), coefficientRows(subsets?.refit ? terms : design.listed, rows)),
  );
  const diagnosis = await diagnose(training, estimates, options, (logOdds, forms, { actual, weights }) =>
    logisticInfluence({ response: indicatorOf(actual, target.success), logOdds, forms, weights }, terms.length),
  );
  const search = describeSubsets(subsets, options, false);
  return {
    title: `Logistic regression of ${target.name}`,
    summary: [
      ...describeEffects(inputs, rows, confidence, ({ estimate }) => describeOdds(estimate, success)),
      ...search.summary,
    ],
    warnings: [
      ...dependentTermWarnings(design),
      ...(separation ? [separationWarning(training, terms, separation)] : []),
      ...convergenceWarnings(fit, separation !== undefined),
      ...diagnosis.warnings,
    ],
    sections: [
      coefficients,
      fitSection(fit, { count: training.count, intercepts: Number(constant), successShare: likelihood.successShare }),
      ...search.sections,
      estimates.section,
      ...diagnosis.sections,
    ],
  };
}

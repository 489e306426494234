import { findSeparation } from "../../algorithms/logistic.ts";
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
import type { LogisticSettings } from "../../learning/regression/options.ts";
import { normalCriticalValue, normalTwoTails } from "../../numeric/distributions.ts";
import { columnsOf, tableSection } from "../../report/sections.ts";
import { levelLabels } from "../../table/categories.ts";
import type { MultinomialFit } from "./multinomial.ts";
import { convergenceWarnings, describeOdds, fitSection, oddsFields, withOdds } from "./odds.ts";
import { separationWarning } from "./separation.ts";

export async function describeMultinomial(
  { training, design, likelihood, solution }: MultinomialFit,
  { constant, confidence }: LogisticSettings,
): Promise<FitNarrative> {
  const { inputs, target, control } = training;
  const [[base, ...others], width] = [levelLabels(target.classes), design.terms.length];
  const terms = others.flatMap((label) => design.terms.map((term) => ({ ...term, name: `${term.name} (${label})` })));
  const separation = await findSeparation(
    likelihood,
    solution,
    withoutShare(startStep(control, "Checking for separation")),
  );
  const estimates = await withCovariance({ ...solution, terms, dispersion: 1 }, control);
  const diverging = new Set(separation?.columns);
  const rows = testCoefficients(estimates, normalTwoTails, normalCriticalValue(confidence)).map((row, at) => ({
    ...withOdds(row, !diverging.has(at)),
    term: design.terms[at % width],
    class: others[Math.floor(at / width)],
  }));
  const listed = others.flatMap((label, index) =>
    coefficientRows(design.listed, rows.slice(index * width, (index + 1) * width)).map((row) => ({
      ...row,
      class: label,
    })),
  );
  const caption = `Estimates are log odds of each class against ${quoted(base)}. ${baseLevelsCaption(inputs, design.terms) ?? ""}`;
  return {
    title: `Multinomial logistic regression of ${target.name}`,
    summary: describeEffects(inputs, rows, confidence, (row) =>
      describeOdds(row.estimate, `${quoted(row.class)} against ${quoted(base)}`),
    ),
    warnings: [
      ...dependentTermWarnings(design),
      ...(separation ? [separationWarning(training, terms, separation)] : []),
      ...convergenceWarnings(solution, separation !== undefined),
    ],
    sections: [
      tableSection(
        { id: "coefficients", title: "Coefficients", caption: caption.trim() },
        columnsOf({ class: "Class", ...oddsFields(confidence) }, listed),
      ),
      fitSection(solution, { count: training.count * others.length, intercepts: constant ? others.length : 0 }),
      estimates.section,
    ],
  };
}

import { groupBy } from "../../base/arrays.ts";
import { msg, optionName, type Text } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { counted, listed, quoted } from "../../base/words.ts";
import { sum } from "../../numeric/statistics.ts";
import type { Section } from "../../report/report.ts";
import { columnsOf, factsSection, tableSection } from "../../report/sections.ts";
import { levelLabels } from "../../table/categories.ts";
import type { FitNarrative } from "../learner.ts";
import { baseLevelsCaption } from "./coefficients.ts";
import { logisticOptions, type LogisticSettings, type RegressionSettings } from "./options.ts";
import type { PenalizedFit } from "./penalized.ts";
import { countNonzero, pathSections } from "./penalty-path.ts";

interface PenalizedCoefficient {
  readonly at: number;
  readonly class: string | undefined;
  readonly term: string;
  readonly estimate: number;
  /** NaN for an intercept. */
  readonly standardized: number;
  readonly oddsRatio: number;
}

function rowsOf({ data: { target }, terms, coefficients, scales }: PenalizedFit): PenalizedCoefficient[] {
  const labels = "classes" in target && coefficients.length > terms.length ? levelLabels(target.classes) : [];
  return Array.from(coefficients, (estimate, at) => {
    const [{ name, input }, { scale }] = [terms[at % terms.length], scales[at % terms.length]];
    const standardized = input === undefined ? NaN : estimate * scale;
    return {
      at,
      class: labels.at(Math.floor(at / terms.length)),
      term: name,
      estimate,
      standardized,
      oddsRatio: Math.exp(estimate),
    };
  });
}

const NO_TESTS = "A penalty shrinks the estimates towards zero, so standard errors and p-values would not hold.";

function coefficientsSection(
  { data: { inputs, target }, terms }: PenalizedFit,
  rows: readonly PenalizedCoefficient[],
): Section {
  const labels = "classes" in target ? levelLabels(target.classes) : [];
  const meaning =
    "classes" in target &&
    (labels.length > 2
      ? "Estimates add up to a score for each class. The difference of two classes' scores is their log odds."
      : `Estimates are log odds of ${quoted(labels[target.success])}.`);
  const caption = [meaning, baseLevelsCaption(inputs, terms), NO_TESTS].filter(Boolean).join(" ");
  return tableSection({ id: "coefficients", title: "Coefficients", caption }, [
    ...(labels.length > 2 ? columnsOf({ class: "Class" }, rows) : []),
    ...columnsOf({ term: "Term", estimate: "Estimate", standardized: "Per std. deviation" }, rows),
    ...(labels.length === 2 ? columnsOf({ oddsRatio: "Odds ratio" }, rows) : []),
  ]);
}

const FIT = {
  lambda: ["Lambda", "given"],
  mix: ["Lasso's share of the penalty", "given"],
  nonzero: ["Terms kept", "count"],
  rss: "Residual sum of squares",
  deviance: "Deviance",
  nullDeviance: "Null deviance",
  rSquared: ["R²", "probability"],
} as const;

function fitSection(fit: PenalizedFit, nonzero: number): Section {
  const { data, lambda, mix, meanDeviance, explained } = fit;
  const deviance = meanDeviance * (data.training.weights ? sum(data.training.weights) : data.training.rows.length);
  const own = "classes" in data.target ? { deviance, nullDeviance: deviance / (1 - explained) } : { rss: deviance };
  const facts = { lambda, mix, nonzero, ...own, rSquared: explained };
  return factsSection({ id: "fit", title: "Fit on the training rows" }, FIT, facts);
}

const NOUNS = { lasso: "lasso", ridge: "ridge", "elastic-net": "elastic net" };

function penaltySentence({ penalty, lambda, search, terms, mix }: PenalizedFit, nonzero: number): Text {
  const count = terms.filter(({ input }) => input !== undefined).length;
  const chosen = search
    ? `, which did best on ${counted(search.heldRows, "training row")} held out in ${counted(search.folds, "fold")}`
    : "";
  const effect =
    mix > 0
      ? `keeps ${nonzero === count ? "all" : nonzero} of the ${counted(count, "term")}`
      : "shrinks the coefficients, and drops none";
  return `With a lambda of ${lambda}${chosen}, the ${NOUNS[penalty]} penalty ${effect}.`;
}

function warningsOf({ converged, search, lambda }: PenalizedFit, nonzero: number): Warning[] {
  const none = search
    ? warning(
        "no-terms-kept",
        "No term was kept: in cross-validation, none did better than guessing. The model gives every record the same prediction.",
      )
    : warning(
        "no-terms-kept",
        msg`No term was kept, so the model gives every record the same prediction. Lower --lambda from ${lambda}, or leave it out.`,
        { options: { lambda: null } },
      );
  const unfinished = warning(
    "not-converged",
    msg`The fit had not converged, so the estimates may be off. Raise --lambda.`,
  );
  return [...(nonzero === 0 ? [none] : []), ...(converged ? [] : [unfinished])];
}

function unusedWarnings(options: Partial<LogisticSettings>): Warning[] {
  return (["confidence", "iterations", "damping"] as const)
    .filter((key) => options[key] !== undefined && options[key] !== logisticOptions[key].default)
    .map((key) => warning("option-unused", msg`${optionName(key)} has no effect with --penalty.`));
}

/** `noun` is the method's name, as a title starts with it. */
export async function describePenalized(
  fit: PenalizedFit,
  noun: string,
  options: RegressionSettings,
): Promise<FitNarrative> {
  const [rows, nonzero] = [rowsOf(fit), countNonzero(fit, fit.coefficients)];
  const ranked = rows
    .filter(({ standardized }) => !Number.isNaN(standardized))
    .toSorted((a, b) => Math.abs(b.standardized) - Math.abs(a.standardized))
    .map((row) => ({ ...row, name: row.class === undefined ? row.term : `${row.term}, for ${row.class}` }));
  const strongest = Array.from(groupBy(ranked, ({ term }) => term).values(), ([largest]) => largest)
    .filter(({ estimate }) => estimate !== 0)
    .slice(0, 3)
    .map(
      ({ term, estimate, class: own }) =>
        `${term} (${estimate > 0 ? "raises" : "lowers"}${own === undefined ? "" : ` ${quoted(own)}`})`,
    );
  return {
    title: `${noun} of ${fit.data.target.name} (${NOUNS[fit.penalty]})`,
    summary: [
      penaltySentence(fit, nonzero),
      ...(strongest.length > 0 ? [`The strongest, for a change of one standard deviation: ${listed(strongest)}.`] : []),
    ],
    warnings: [...unusedWarnings(options), ...warningsOf(fit, nonzero)],
    sections: [coefficientsSection(fit, rows), fitSection(fit, nonzero), ...(await pathSections(fit, ranked))],
  };
}

import { range } from "../../base/arrays.ts";
import { msg, type Text } from "../../base/message.ts";
import { capitalized, counted, roughly } from "../../base/words.ts";
import type { FitNarrative } from "../../learning/learner.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { partitionCurves } from "../../learning/trees/curves.ts";
import { describeImportance } from "../../learning/trees/importance.ts";
import { noSplitWarning, WEIGHTED_NOTE, weightedValidation } from "../../learning/trees/training.ts";
import type { Section } from "../../report/report.ts";
import { chartSection, columnOf, factsSection, field, tableSection } from "../../report/sections.ts";
import type { BoostFit, Losses } from "./fit.ts";
import type { BoostSettings } from "./options.ts";

/** A final validation loss this much above the minimum is reported. */
const OVERFIT_RATIO = 1.02;

function lossName({ target }: TrainingData): string {
  return "classes" in target ? "log loss" : "RMSE";
}

function lossSections(data: TrainingData, { training, validation }: Losses): Section[] {
  const loss = lossName(data);
  const counts = range(training.length);
  const table = tableSection(
    { id: "boostLog", title: "Boosting log", ...(weightedValidation(data)?.weights && { caption: WEIGHTED_NOTE }) },
    [
      columnOf(field("trees", "Trees", "count"), counts),
      columnOf(field("trainingLoss", `Training ${loss}`), training),
      columnOf(
        field("validationLoss", `Validation ${loss}`),
        counts.map((count) => validation?.[count]),
      ),
    ],
  );
  const caption = validation
    ? "Once the validation loss turns upwards, further trees only fit noise."
    : "The training loss keeps falling. Validation rows would show where the trees start to fit noise.";
  const chart = chartSection(
    { id: "boostChart", title: "Loss by number of trees", caption },
    {
      type: "xy",
      x: { title: "Trees", whole: true },
      y: { title: capitalized(loss) },
      series: partitionCurves(counts, training, validation),
    },
  );
  return [{ ...table, appendix: true }, chart];
}

function adviceOn({ validation, best, heldOut, plan, training }: BoostFit, { bestTrees }: BoostSettings): Text[] {
  const tried = training.length - 1;
  if (heldOut > 0 && tried < plan.trees)
    return [`More did not help on ${counted(heldOut, "training row")} that were held out to find that number.`];
  if (heldOut > 0) return [msg`The loss on held-out training rows was still falling there, so more --trees may help.`];
  if (!validation || !best) return [];
  if (best === tried) return [msg`The validation loss was still falling at the last tree, so more --trees may help.`];
  if (bestTrees) return [`That number has the least validation loss of the ${roughly(tried)} tried.`];
  if (validation[tried] <= OVERFIT_RATIO * validation[best]) return [];
  return [msg`The validation loss was least after ${counted(best, "tree")}, and --best-trees would stop there.`];
}

export function describeBoost(fit: BoostFit, data: TrainingData, settings: BoostSettings): FitNarrative {
  const { model, gains, plan, best, training, validation } = fit;
  const trees = model.scores[0].trees.length;
  const loss = lossName(data);
  const facts = factsSection(
    { id: "fit", title: "Boosting" },
    {
      trees: ["Trees", "count"],
      learningRate: ["Learning rate", "given"],
      bestTrees: ["Trees at the least validation loss", "count"],
      trainingLoss: `Training ${loss}`,
      validationLoss: `Validation ${loss}`,
    },
    {
      trees,
      learningRate: plan.learningRate,
      bestTrees: best,
      trainingLoss: training[trees],
      validationLoss: validation?.[trees],
    },
  );
  const { summary, warnings, sections } = describeImportance(gains, data);
  const hasSplit = gains.some(({ splits }) => splits > 0);
  return {
    title: `Boosted trees of ${data.target.name}`,
    summary: [
      `The model adds up ${counted(trees, "tree")}${model.scores.length > 1 ? " for each class" : ""}.`,
      ...adviceOn(fit, settings),
      ...summary,
    ],
    warnings: hasSplit ? warnings : [noSplitWarning(data)],
    sections: [facts, ...sections, ...lossSections(data, fit)],
  };
}

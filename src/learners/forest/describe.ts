import { msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { counted, percentage, roughly } from "../../base/words.ts";
import type { FitNarrative } from "../../learning/learner.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { curve, errorAxis, errorField } from "../../learning/trees/curves.ts";
import { describeImportance } from "../../learning/trees/importance.ts";
import { noSplitWarning } from "../../learning/trees/training.ts";
import type { Section } from "../../report/report.ts";
import { chartSection, columnOf, factsSection, field, tableSection } from "../../report/sections.ts";
import type { Checkpoint, ForestFit } from "./fit.ts";

function outOfBagSections({ target }: TrainingData, checkpoints: readonly Checkpoint[]): Section[] {
  const [trees, errors] = [checkpoints.map((point) => point.trees), checkpoints.map(({ error }) => error)];
  const table = tableSection({ id: "outOfBag", title: "Out-of-bag error by number of trees" }, [
    columnOf(field("trees", "Trees", "count"), trees),
    columnOf(
      field("n", "Rows", "count"),
      checkpoints.map(({ n }) => n),
    ),
    columnOf(errorField("outOfBagError", "Out-of-bag", target), errors),
  ]);
  const chart = chartSection(
    {
      id: "outOfBagChart",
      title: "Out-of-bag error",
      caption: "If the line is still falling at its end, more trees would help.",
    },
    {
      type: "xy",
      x: { title: "Trees", whole: true },
      y: errorAxis(target),
      series: [curve("Out of bag", 0, trees, errors)],
    },
  );
  return [{ ...table, appendix: true }, ...(checkpoints.length > 1 ? [chart] : [])];
}

function fewTreesWarnings({ training }: TrainingData, last: Checkpoint | undefined): Warning[] {
  const missed = training.rows.length - (last?.n ?? 0);
  if (missed === 0) return [];
  const message = msg`The out-of-bag error leaves out ${counted(missed, "training row")} that every tree was grown on. More --trees would mend that.`;
  return [warning("few-trees", message)];
}

export function describeForest(
  { plan, decisionNodes, checkpoints, gains }: ForestFit,
  data: TrainingData,
): FitNarrative {
  const [{ target, inputs }, last] = [data, checkpoints.at(-1)];
  const { label, numbers } = errorField("outOfBagError", "Out-of-bag", target);
  const facts = factsSection(
    {
      id: "fit",
      title: "Forest",
      caption: "Out of bag, each training row is predicted by only the trees that were not grown on it.",
    },
    {
      trees: ["Trees", "count"],
      inputsPerSplit: ["Inputs tried at each node", "count"],
      minLeaf: ["Fewest rows in a leaf", "count"],
      meanLeaves: "Leaves in a tree, on average",
      outOfBagError: [label, numbers],
    },
    { ...plan, meanLeaves: decisionNodes / plan.trees + 1, outOfBagError: last?.error },
  );
  const { summary, warnings, sections } = describeImportance(gains, data);
  const errorInWords = (error: number): string =>
    "classes" in target ? `error is ${percentage(error)}` : `RMSE is ${roughly(error)}`;
  return {
    title: `${plan.inputsPerSplit === inputs.length ? "Bagged trees" : "Random forest"} of ${target.name}`,
    summary: [
      `The forest averages ${counted(plan.trees, "tree")}.`,
      ...(last
        ? [
            `It is bound to fit its training rows closely, so the fair measure there is out of bag, where the ${errorInWords(last.error)}.`,
          ]
        : []),
      ...summary,
    ],
    warnings: [...(decisionNodes === 0 ? [noSplitWarning(data)] : warnings), ...fewTreesWarnings(data, last)],
    sections: [facts, ...sections, ...outOfBagSections(data, checkpoints)],
  };
}

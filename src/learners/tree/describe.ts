import { groupBy } from "../../base/arrays.ts";
import { commandName, msg } from "../../base/message.ts";
import { type Warning, warning } from "../../base/problems.ts";
import { capitalized, counted, listed, roughly } from "../../base/words.ts";
import type { FitNarrative } from "../../learning/learner.ts";
import type { TrainingData } from "../../learning/training-data.ts";
import { describeImportance, Importance } from "../../learning/trees/importance.ts";
import { noSplitWarning } from "../../learning/trees/training.ts";
import type { TreeModel } from "../../models/tree.ts";
import type { Section } from "../../report/report.ts";
import { columnOf, field, tableSection } from "../../report/sections.ts";
import { drawingSection } from "./drawing.ts";
import type { TreeFit } from "./fit.ts";
import { errorColumns, type Logs, logSections, SIZE_FIELD } from "./logs.ts";
import { levelsSections, nodesSection } from "./nodes.ts";
import type { TreeSettings, TreeSize } from "./options.ts";
import { ruleSections } from "./rules.ts";
import { decisionAt, type TreeView, viewTree } from "./view.ts";

/** One of the trees that a report shows. */
export interface PrunedTree {
  /** As `--use` names it. */
  readonly name: string;
  /** What its sections' ids start with. */
  readonly id: string;
  readonly size: number;
  readonly isInUse: boolean;
}

function candidatesOf({ tree, sizes }: TreeModel, use: TreeSize): PrunedTree[] {
  const all = [
    { name: "full", id: "full", size: tree.input.length },
    { name: "min-error", id: "minError", size: sizes.minError },
    { name: "best-pruned", id: "bestPruned", size: sizes.bestPruned },
    { name: "chosen", id: "chosen", size: typeof use === "number" ? use : undefined },
  ];
  return all.flatMap(({ name, id, size }) =>
    size === undefined ? [] : { name, id, size, isInUse: name === use || name === "chosen" },
  );
}

function candidatesSection({ model, depths }: TreeView, candidates: readonly PrunedTree[], logs: Logs): Section {
  const sizes = candidates.map(({ size }) => size);
  const depthOf = (size: number): number =>
    depths.subarray(0, size).reduce((most, depth) => Math.max(most, depth + 1), 0);
  const meaning = logs.choice
    ? "The min-error tree has the least validation error. The best-pruned tree is the smallest within one standard error of that."
    : "Validation rows would add a min-error and a best-pruned tree.";
  const section = tableSection(
    { id: "treeSizes", title: "Trees compared", caption: [meaning, ...logs.notes].join(" ") },
    [
      columnOf(
        field("tree", "Tree"),
        candidates.map(({ name }) => name),
      ),
      columnOf(SIZE_FIELD, sizes),
      columnOf(field("depth", "Depth", "count"), sizes.map(depthOf)),
      ...errorColumns(model.target, logs.pruning, sizes),
      columnOf(
        field("inUse", "In use"),
        candidates.map(({ isInUse }) => isInUse),
      ),
    ],
  );
  return { ...section, markedBy: "inUse" };
}

/** A drawing and a table for each distinct tree, the one in use first. */
function treeSections(view: TreeView, candidates: readonly PrunedTree[], showLevels: number | undefined): Section[][] {
  const inUseFirst = candidates.toSorted((a, b) => Number(b.isInUse) - Number(a.isInUse) || a.size - b.size);
  return Array.from(groupBy(inUseFirst, ({ size }) => size).values(), (same) => {
    const [{ id, size, isInUse }] = same;
    const title = `${listed(same.map(({ name }) => name))} tree${isInUse ? " (in use)" : ""}`;
    const [chartId, tableId] = isInUse ? ["treeChart", "nodes"] : [`${id}Chart`, `${id}Nodes`];
    return [
      drawingSection({ id: chartId, title: capitalized(title) }, view, size, showLevels),
      { ...nodesSection({ id: tableId, title: `Nodes of the ${title}` }, view, size), appendix: !isInUse },
    ];
  });
}

function summarize({ model, tree, wording }: TreeView, use: TreeSize): string[] {
  const [size, full] = [model.sizes.inUse, tree.input.length];
  const kept =
    size === full
      ? counted(size, "decision node")
      : `${size === 0 ? "none" : roughly(size)} of the full tree's ${counted(full, "decision node")}`;
  return [
    `The ${typeof use === "number" ? "chosen" : use} tree is in use, with ${kept}.`,
    ...(size > 0 ? [`It first asks whether ${wording.condition([decisionAt(tree, 0)])}.`] : []),
  ];
}

function warningsOf(data: TrainingData, { tree, sizes }: TreeModel, use: TreeSize): Warning[] {
  if (tree.input.length === 0) return [noSplitWarning(data)];
  if (sizes.inUse > 0 || use === 0) return [];
  const orRare = "classes" in data.target ? msg` For a rare class, ${commandName("partition oversample")} helps.` : "";
  const message = msg`No split clearly lowers the validation error, so the ${use} tree is only its root, and predicts the same for every record. Pick a larger tree with --use, or try a forest.${orRare}`;
  return [warning("pruned-to-root", message)];
}

export function describeTree(
  { model, tree, logs, use }: TreeFit,
  data: TrainingData,
  settings: TreeSettings,
): FitNarrative {
  const view = viewTree(data, model, tree);
  const candidates = candidatesOf(model, use);
  const [[drawing, nodes], ...others] = treeSections(view, candidates, settings.showLevels);
  const importance = describeImportance(new Importance(data.inputs).add(tree, model.sizes.inUse).byColumn(), data);
  return {
    title: `${"classes" in data.target ? "Classification" : "Regression"} tree of ${data.target.name}`,
    summary: [...summarize(view, use), ...importance.summary],
    warnings: [...warningsOf(data, model, use), ...importance.warnings],
    sections: [
      candidatesSection(view, candidates, logs),
      drawing,
      ...ruleSections(view, model.sizes.inUse),
      nodes,
      ...levelsSections(view, model.sizes.inUse),
      ...others.flat(),
      ...importance.sections,
      ...logSections(data, tree, logs),
    ],
  };
}

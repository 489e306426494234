import * as z from "zod";
import type { SplitRule, Splits, Tree } from "../algorithms/trees/tree.ts";
import { decideClasses } from "./classes.ts";
import type { Input } from "./inputs.ts";
import type { Predictions, Target } from "./parts.ts";

/** One list of numbers, or for each class a list of its training rows. Each list has an entry for each node. */
export type NodeValues = readonly (readonly number[])[];

/** The stored form of a tree, in every tree model. */
export interface StoredTree extends Splits {
  readonly leaves: NodeValues;
  /** For each leaf, its training rows, from which those of every node follow. A tree has them with `missingLeft`. */
  readonly leafRows?: readonly number[];
}

/** A forest has millions of entries, which a schema of their own would copy and check too slowly. */
function listOf<Item>(isItem: (item: unknown) => item is Item, items: string): z.ZodType<readonly Item[]> {
  return z.custom<readonly Item[]>(
    (list) => Array.isArray(list) && list.findIndex((item) => !isItem(item)) < 0,
    `not a list of ${items}`,
  );
}

const isNumber = (item: unknown): item is number => Number.isFinite(item);
const isPosition = (item: unknown): item is number => isNumber(item) && Number.isInteger(item) && item >= 0;
const isCut = (item: unknown): item is SplitRule => isNumber(item) || (Array.isArray(item) && item.every(isPosition));

const positionsSchema = listOf(isPosition, "positions");
export const nodeValuesSchema: z.ZodType<NodeValues> = z.array(listOf(isNumber, "numbers"));

/** Every node but the root is the child of one earlier decision node, so every walk ends in a leaf. */
function isTree({ input, cut, left, right, missingLeft = input, leafRows }: StoredTree): boolean {
  const size = input.length;
  if ([cut, left, right, missingLeft].some(({ length }) => length !== size)) return false;
  if (leafRows && leafRows.length !== size + 1) return false;
  const parentCounts = new Uint32Array(2 * size + 1);
  return [left, right].every((side) =>
    side.every((child, node) => child > node && child <= 2 * size && parentCounts[child]++ === 0),
  );
}

export const storedTreeSchema: z.ZodType<StoredTree> = z
  .strictObject({
    input: positionsSchema,
    cut: listOf(isCut, "cuts"),
    left: positionsSchema,
    right: positionsSchema,
    leaves: nodeValuesSchema,
    missingLeft: listOf((item) => item === 0 || item === 1, "zeros and ones").optional(),
    leafRows: positionsSchema.optional(),
  })
  .refine(isTree, "its nodes do not make a tree");

export const CUTS_FAULT = "a decision node refers to an input or a level that is not there";
export const VALUES_FAULT = "a tree's values do not fit its nodes and the target";

export function cutsFitInputs({ input, cut }: Splits, inputs: readonly Input[]): boolean {
  return cut.every((levels, node) => {
    const used = inputs.at(input[node]);
    if (used?.type !== "category") return used !== undefined && typeof levels === "number";
    const isInPlace = (level: number, at: number, all: readonly number[]): boolean =>
      level < (all[at + 1] ?? used.categories.levels.length);
    return typeof levels !== "number" && levels.every(isInPlace);
  });
}

/** How many lists of values a node has. */
export function widthFor(target: Target): number {
  return "classes" in target ? target.classes.levels.length : 1;
}

/** Whether there is a number for each of `count` nodes, or with a `width` above 1, some rows of its classes. */
export function valuesFit(values: NodeValues, count: number, width: number): boolean {
  if (values.length !== width || values.some(({ length }) => length !== count)) return false;
  if (width === 1) return true;
  return values[0].every((_, node) => values.every((rows) => rows[node] >= 0) && values.some((rows) => rows[node] > 0));
}

/** A tree whose inputs allow no missing values is stored as in version 1. */
export function storeTree(tree: Omit<Tree, "values">, leaves: NodeValues, inputs: readonly Input[]): StoredTree {
  const { input, cut, left, right, missingLeft, rowCounts } = tree;
  if (inputs.every(({ fill }) => fill === undefined)) return { input, cut, left, right, leaves };
  return { input, cut, left, right, leaves, missingLeft, leafRows: rowCounts.slice(input.length) };
}

export function inputsOfTrees(trees: readonly Splits[]): Set<number> {
  const used = new Set<number>();
  for (const { input } of trees) for (const at of input) used.add(at);
  return used;
}

/** Each node's number, or its share of each class. */
export function nodeEstimates(values: NodeValues): Float64Array[] {
  const estimates = values.map((list) => new Float64Array(list));
  if (values.length === 1) return estimates;
  const totals = new Float64Array(values[0].length);
  for (const rows of estimates) for (let node = 0; node < rows.length; node++) totals[node] += rows[node];
  for (const rows of estimates) for (let node = 0; node < rows.length; node++) rows[node] /= totals[node];
  return estimates;
}

/** From one list of numbers, or a list of probabilities for each class. */
export function predictionsFrom(target: Target, estimates: readonly Float64Array[]): Predictions {
  if (!("classes" in target)) return { predicted: estimates[0], probabilities: [], extras: [] };
  return { predicted: decideClasses(target, estimates), probabilities: estimates, extras: [] };
}

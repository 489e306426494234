import type { Random } from "../../numeric/random.ts";
import type { SplitRule, Tree } from "../trees/tree.ts";
import type { BinnedRows } from "./bins.ts";
import { HistogramPool, type Totals } from "./histogram-pool.ts";
import type { GradientScale } from "./objective.ts";
import { type SearchedNode, SplitFinder, type SplitPlan } from "./splits.ts";

export interface TreePlan extends SplitPlan {
  readonly maxDepth: number;
  /** All nodes of a level share one split, as in CatBoost. */
  readonly symmetric: boolean;
  /** Added to a leaf's sum of hessians, which shrinks small leaves most. */
  readonly l2: number;
  readonly rowShare: number;
  readonly threads: number;
}

/** A leaf, until it is split. Its drawn rows and its other rows are two ranges of `space.rows`. */
export interface GrowingLeaf {
  readonly start: number;
  readonly end: number;
  readonly otherStart: number;
  readonly otherEnd: number;
  readonly totals: Totals;
  /** -1 once it can be split no more. */
  histogram: number;
  /** Its parent's list, `left` or `right`, and the parent's place in that. */
  readonly side: number[];
  readonly parent: number;
}

export interface GrownTree extends Omit<Tree, "values"> {
  readonly leaves: readonly GrowingLeaf[];
}

type DecisionNodes = Record<"input" | "left" | "right" | "missingLeft" | "gain" | "rowCounts", number[]> & {
  cut: SplitRule[];
};

/** Grows trees on gradients and hessians, reusing its memory. */
export class HistogramGrower {
  readonly histograms: HistogramPool;
  private readonly finder: SplitFinder;
  private readonly binned: BinnedRows;
  private readonly plan: TreePlan;
  private readonly trainingCount: number;

  constructor(binned: BinnedRows, trainingCount: number, plan: TreePlan) {
    // The smaller child is grown first, so no more nodes wait than the rows can be halved.
    const waiting = plan.symmetric
      ? 2 ** (plan.maxDepth - 1)
      : Math.min(plan.maxDepth, Math.ceil(Math.log2(trainingCount)));
    this.histograms = new HistogramPool(binned, waiting + 2, plan.threads);
    this.finder = new SplitFinder(this.histograms, binned.binnings, plan);
    this.binned = binned;
    this.plan = plan;
    this.trainingCount = trainingCount;
  }

  /** Puts a random share of the training rows first in `space.rows`, and all other rows after them. */
  private drawRows(random: Random): number {
    const [{ rows, spare }, trainingCount] = [this.histograms.space, this.trainingCount];
    const bar = Math.round(this.plan.rowShare * 2 ** 16);
    let drawn = 0;
    if (bar < 2 ** 16) {
      for (let row = 0, bits = 0; row < trainingCount; row++) {
        bits = row & 1 ? bits >> 16 : random.nextWord() | 0;
        rows[drawn] = spare[row - drawn] = row;
        drawn += ((bits & 0xffff) - bar) >>> 31;
      }
      rows.set(spare.subarray(0, trainingCount - drawn), drawn);
    }
    for (let row = drawn > 0 ? trainingCount : 0; row < rows.length; row++) rows[row] = row;
    return drawn || trainingCount;
  }

  private measure(start: number, end: number): SearchedNode {
    const { histograms, binned } = this;
    const histogram = histograms.build(start, end);
    histograms.space.isLeft.fill(1);
    return { histogram, totals: histograms.leftTotals(histogram, 0, binned.binnings[0].binCount) };
  }

  /**
   * Draws the tree's rows, and orders each category's levels for it. Many levels, ordered on the rows that then judge
   * the split, would seem to gain much from noise alone. So they are ordered on the rows that were not drawn.
   */
  private root(random: Random): GrowingLeaf {
    const [{ finder, trainingCount }, end] = [this, this.drawRows(random)];
    const [root, { few, many }] = [this.measure(0, end), finder.categories];
    const undrawn = many.length > 0 && end < trainingCount ? this.measure(end, trainingCount) : undefined;
    finder.sortLevels(few, root);
    finder.sortLevels(many, undrawn ?? root);
    if (undrawn) this.histograms.release(undrawn.histogram);
    const { totals, histogram } = root;
    return { start: 0, end, otherStart: end, otherEnd: this.binned.rowCount, totals, histogram, side: [], parent: 0 };
  }

  /** Splits a node as `space.isLeft` says, if that gains anything there. Returns the leaves that stand in its place. */
  private split(node: GrowingLeaf, input: number, tree: DecisionNodes, mayGoOn: boolean): GrowingLeaf[] {
    const [{ histograms, finder, plan }, { totals, histogram }] = [this, node];
    const marked = histograms.leftTotals(histogram, input, this.binned.binnings[input].binCount);
    const rest = {
      gradient: totals.gradient - marked.gradient,
      hessian: totals.hessian - marked.hessian,
      rows: totals.rows - marked.rows,
    };
    const scoreOf = ({ gradient, hessian }: Totals): number => gradient ** 2 / (hessian + finder.penalty);
    const gain = scoreOf(marked) + scoreOf(rest) - scoreOf(totals);
    if (Math.min(marked.rows, rest.rows) < plan.minLeaf || !(gain > 0)) return [node];

    const { cut, missingLeft, isReversed } = finder.ruleFor(input, marked.rows > rest.rows);
    const parent = tree.input.push(input) - 1;
    node.side[node.parent] = parent;
    tree.cut.push(cut);
    tree.missingLeft.push(missingLeft);
    tree.gain.push(gain);
    tree.rowCounts.push(totals.rows);
    tree.left.push(0);
    tree.right.push(0);
    const { start, end, otherStart, otherEnd } = node;
    const [middle, otherMiddle] = [
      histograms.divide(start, end, input),
      histograms.divide(otherStart, otherEnd, input),
    ];
    const [leftTotals, rightTotals] = isReversed ? [rest, marked] : [marked, rest];
    const left = {
      start,
      end: middle,
      otherStart,
      otherEnd: otherMiddle,
      totals: leftTotals,
      histogram: -1,
      side: tree.left,
      parent,
    };
    const right = {
      start: middle,
      end,
      otherStart: otherMiddle,
      otherEnd,
      totals: rightTotals,
      histogram: -1,
      side: tree.right,
      parent,
    };
    const [larger, smaller] = leftTotals.rows > rightTotals.rows ? [left, right] : [right, left];
    if (mayGoOn && larger.totals.rows >= 2 * plan.minLeaf) {
      smaller.histogram = histograms.build(smaller.start, smaller.end);
      histograms.subtract(histogram, smaller.histogram);
      larger.histogram = histogram;
    } else histograms.release(histogram);
    return [larger, smaller];
  }

  /** On the gradients in `space.gradients`. Gains are in the scaled units. */
  grow(scale: GradientScale, random: Random): GrownTree {
    const { histograms, finder, plan } = this;
    const tree: DecisionNodes = { input: [], cut: [], left: [], right: [], missingLeft: [], gain: [], rowCounts: [] };
    const leaves: GrowingLeaf[] = [];
    const close = (leaf: GrowingLeaf): void => {
      if (leaf.histogram >= 0) histograms.release(leaf.histogram);
      leaves.push(leaf);
    };
    finder.penalty = plan.l2 * scale.hessian;
    // The nodes of a group share a split.
    const groups = [{ nodes: [this.root(random)], depth: 0 }];
    for (let group = groups.pop(); group; group = groups.pop()) {
      const [{ nodes }, depth] = [group, group.depth + 1];
      const input = finder.find(nodes, random);
      const open: GrowingLeaf[] = [];
      for (const node of nodes) {
        for (const leaf of input < 0 ? [node] : this.split(node, input, tree, depth < plan.maxDepth)) {
          const maySplit =
            input >= 0 && depth < plan.maxDepth && leaf.histogram >= 0 && leaf.totals.rows >= 2 * plan.minLeaf;
          if (maySplit) open.push(leaf);
          else close(leaf);
        }
      }
      if (plan.symmetric && open.length > 0) groups.push({ nodes: open, depth });
      else for (const leaf of open) groups.push({ nodes: [leaf], depth });
    }
    for (const [at, { side, parent, totals }] of leaves.entries()) {
      side[parent] = tree.input.length + at;
      tree.rowCounts.push(totals.rows);
    }
    return { ...tree, leaves };
  }
}

import { range } from "../../base/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import { ABOVE_ALL, type SplitRule } from "../trees/tree.ts";
import { type InputBins, MOST_BINS } from "./bins.ts";
import { CELL_WORDS, type HistogramPool, type Totals } from "./histogram-pool.ts";
import { sideScore } from "./plain-kernels.ts";

export interface SplitPlan {
  readonly minLeaf: number;
  /** How many inputs are drawn at each node. */
  readonly inputsPerSplit: number;
  /** Each input is tried at one threshold, drawn at random, as in extremely randomised trees. */
  readonly randomSplits: boolean;
}

export interface SearchedNode {
  readonly histogram: number;
  readonly totals: Totals;
}

/** An order of an input's bins, from `start` to `end` of `space.orders`. A split sends the first few of them left. */
interface BinOrder {
  readonly input: number;
  readonly start: number;
  readonly end: number;
}

/** A gain under this share of the unsplit score is rounding, in single precision. */
const LEAST_GAIN = 1e-6;
/** A random threshold is drawn again, this often at most, while it gains nothing. */
const MOST_DRAWS = 3;
/** Up to this many levels cannot be put in an order that fits much noise. */
const FEW_LEVELS = 16;
/** A level's mean gradient is shrunk as if it had this many more rows, all average. */
const SMOOTHING_ROWS = 10;

/** Finds the split that gains most in one node, or in several nodes together. */
export class SplitFinder {
  /** The L2 penalty, in the units of the scaled hessians. */
  penalty = 0;
  private readonly histograms: HistogramPool;
  private readonly binnings: readonly InputBins[];
  private readonly plan: SplitPlan;
  /** By input. A number with missing values has two, with these last and first. */
  private readonly orders: readonly (readonly BinOrder[])[];
  private readonly candidates: Int32Array;
  private readonly tried: BinOrder[] = [];
  private readonly keys = new Float64Array(MOST_BINS + 1);
  private readonly listed: number;
  /** The orders of the categories with few levels, and with many. */
  readonly categories: Readonly<Record<"few" | "many", readonly BinOrder[]>>;

  constructor(histograms: HistogramPool, binnings: readonly InputBins[], plan: SplitPlan) {
    this.histograms = histograms;
    this.binnings = binnings;
    this.plan = plan;
    this.candidates = Int32Array.from(binnings.keys());
    let listed = 0;
    this.orders = binnings.map((binning, input) => {
      const [missing, ...present] = range(binning.binCount).map((bin) => histograms.firstCells[input] + bin);
      const lists = binning.hasMissing ? [[...present, missing]] : [present];
      if (binning.hasMissing && "edges" in binning) lists.push([missing, ...present]);
      return lists.map((cells) => {
        const start = listed;
        histograms.space.orders.set(cells, start);
        listed += 4 * Math.ceil(cells.length / 4);
        return { input, start, end: start + cells.length };
      });
    });
    this.listed = listed;
    const ofLevels = this.orders.flat().filter(({ input }) => "binOfLevel" in binnings[input]);
    this.categories = {
      few: ofLevels.filter(({ start, end }) => end - start <= FEW_LEVELS),
      many: ofLevels.filter(({ start, end }) => end - start > FEW_LEVELS),
    };
  }

  /** Sorts each category's levels by their smoothed mean gradient. The best of all subsets is a split of that order. */
  sortLevels(categories: readonly BinOrder[], { histogram, totals }: SearchedNode): void {
    const [{ orders, cells }, keys] = [this.histograms.space, this.keys];
    const prior = (SMOOTHING_ROWS * totals.hessian) / totals.rows;
    const mean = totals.gradient / totals.hessian;
    for (const { start, end } of categories) {
      for (let next = 0; next < end - start; next++) {
        const cell = orders[start + next];
        const word = histogram + CELL_WORDS * cell;
        const key = (cells[word] - mean * cells[word + 1]) / (cells[word + 1] + prior);
        let at = next;
        for (; at > 0 && key < keys[at - 1]; at--) {
          keys[at] = keys[at - 1];
          orders[start + at] = orders[start + at - 1];
        }
        keys[at] = key;
        orders[start + at] = cell;
      }
    }
  }

  /** Lists the orders of some inputs, drawn at random, in `tried` and for the kernels. */
  private drawInputs(random: Random): void {
    const { candidates, tried } = this;
    const [{ spans }, wanted] = [this.histograms.space, this.plan.inputsPerSplit];
    tried.length = 0;
    for (let at = 0; at < wanted; at++) {
      const drawn = wanted < candidates.length ? at + (random.nextWord() % (candidates.length - at)) : at;
      const input = candidates[drawn];
      candidates[drawn] = candidates[at];
      candidates[at] = input;
      for (const order of this.orders[input]) {
        spans[2 * tried.length] = order.start;
        spans[2 * tried.length + 1] = order.end;
        tried.push(order);
      }
    }
  }

  private greatestOfRandom(random: Random): number {
    const { gains } = this.histograms.space;
    let best = -1;
    let greatest = 0;
    for (const { start, end } of this.tried) {
      if (end - start < 2) continue;
      for (let draw = 0; draw < MOST_DRAWS; draw++) {
        const at = start + (random.nextWord() % (end - start - 1));
        if (gains[at] > greatest) [best, greatest] = [at, gains[at]];
        if (gains[at] > 0) break;
      }
    }
    return best;
  }

  /** The score of a node as a leaf, which a split must pass. */
  private unsplit({ gradient, hessian }: Totals): number {
    return sideScore(gradient, hessian, this.penalty) * (1 + LEAST_GAIN);
  }

  /** The input of the best split, whose left bins are then marked in `space.isLeft`; or -1 if none gains anything. */
  find(nodes: readonly SearchedNode[], random: Random): number {
    const { histograms, tried, penalty, plan } = this;
    const { kernels, orders, spans, gains, isLeft, cells } = histograms.space;
    this.drawInputs(random);

    gains.fill(0, 0, this.listed);
    for (const { histogram, totals } of nodes)
      kernels.addGains(
        histograms.addressOf(histogram),
        orders.byteOffset,
        spans.byteOffset,
        tried.length,
        gains.byteOffset,
        totals.gradient,
        totals.hessian,
        totals.rows,
        plan.minLeaf,
        penalty,
        this.unsplit(totals),
      );
    const best = plan.randomSplits
      ? this.greatestOfRandom(random)
      : kernels.greatestGain(gains.byteOffset, spans.byteOffset, tried.length);
    const order = tried.find(({ start, end }) => best >= start && best < end);
    if (!order) return -1;

    // Bins that the nodes lack are shared between the sides, as an exact tree cuts halfway between two values.
    let next = best + 1;
    const isEmpty = ({ histogram }: SearchedNode): boolean => cells[histogram + CELL_WORDS * orders[next] + 2] === 0;
    while (!plan.randomSplits && next < order.end && nodes.every(isEmpty)) next++;
    isLeft.fill(0);
    for (let at = order.start; at <= (best + next - 1) >> 1; at++)
      isLeft[orders[at] - histograms.firstCells[order.input]] = 1;
    return order.input;
  }

  /**
   * The stored form of the marked split. A missing value that training did not place goes to the larger side. The marks
   * are reversed where the stored form needs the sides the other way round.
   */
  ruleFor(input: number, isLeftLarger: boolean): { cut: SplitRule; missingLeft: number; isReversed: boolean } {
    const [binning, { isLeft }] = [this.binnings[input], this.histograms.space];
    if (!binning.hasMissing) isLeft[0] = Number(isLeftLarger);
    const isReversed = "edges" in binning ? isLeft[1] === 0 : isLeft[0] === 1;
    if (isReversed) for (let bin = 0; bin < binning.binCount; bin++) isLeft[bin] ^= 1;
    if ("edges" in binning)
      return { cut: binning.edges[isLeft.lastIndexOf(1) - 1] ?? ABOVE_ALL, missingLeft: isLeft[0], isReversed };
    const cut: number[] = [];
    binning.binOfLevel.forEach((bin, level) => isLeft[bin] && cut.push(level));
    return { cut, missingLeft: 0, isReversed };
  }
}

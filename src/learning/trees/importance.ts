import type { Tree } from "../../algorithms/trees/tree.ts";
import { listed, percentage } from "../../base/words.ts";
import type { Input } from "../../models/inputs.ts";
import { sum } from "../../numeric/statistics.ts";
import type { Narrative } from "../../report/report.ts";
import { chartSection, columnsOf, tableSection } from "../../report/sections.ts";
import { dominanceWarning } from "../leaks.ts";
import type { ColumnGain } from "../learner.ts";
import type { TrainingData } from "../training-data.ts";

const FIELDS = { variable: "Input", importance: ["Importance", "share"], splits: ["Decision nodes", "count"] } as const;
const MOST_BARS = 20;
const MOST_NAMED = 3;
/** In a smaller table or tree, one input is bound to hold most of the importance. */
const DOMINANT = { share: 0.9, columns: 3, rows: 100, splits: 5 };

export type Gains = Pick<Tree, "input" | "gain">;

/** Adds up what each input's splits gain, tree by tree. */
export class Importance {
  /** By input. The inputs that are made of one column share their total. */
  private readonly totals: { variable: string; gain: number; splits: number }[];

  constructor(inputs: readonly Input[]) {
    const byColumn = new Map(inputs.map(({ name }) => [name, { variable: name, gain: 0, splits: 0 }]));
    this.totals = inputs.flatMap(({ name }) => byColumn.get(name) ?? []);
  }

  /** Counts the tree's first `size` decision nodes. */
  add({ input, gain }: Gains, size = input.length): this {
    for (let node = 0; node < size; node++) {
      this.totals[input[node]].gain += gain[node];
      this.totals[input[node]].splits++;
    }
    return this;
  }

  byColumn(): ColumnGain[] {
    return [...new Set(this.totals)];
  }
}

export function describeImportance(
  columns: readonly ColumnGain[],
  { target, training }: TrainingData,
  caption = "Each input's share of all that the splits gain on the training rows.",
): Omit<Narrative, "title"> {
  const total = sum(columns.map(({ gain }) => gain));
  const rows = columns
    .map((input) => ({ ...input, importance: total > 0 ? input.gain / total : 0 }))
    .toSorted((a, b) => b.gain - a.gain);

  const table = tableSection({ id: "importance", title: "Importance of inputs", caption }, columnsOf(FIELDS, rows));
  const used = rows.filter(({ splits }) => splits > 0);
  if (used.length === 0) return { summary: [], warnings: [], sections: [table] };

  const drawn = used.slice(0, MOST_BARS);
  const chart = chartSection(
    {
      id: "importanceChart",
      title: "Most important inputs",
      caption: "Inputs that say much the same share their importance, or the first takes it all.",
    },
    {
      type: "bar",
      horizontal: true,
      x: { title: "Input" },
      y: { title: "Importance", shares: true },
      categories: drawn.map(({ variable }) => variable),
      series: [{ name: "Importance", values: drawn.map(({ importance }) => importance) }],
    },
  );
  const named = used.slice(0, MOST_NAMED).map(({ variable, importance }) => `${variable} (${percentage(importance)})`);
  const sentence =
    used.length === 1 ? `It uses only ${used[0].variable}.` : `The most important inputs are ${listed(named)}.`;
  const [{ variable, importance }] = used;
  const dominates =
    importance >= DOMINANT.share &&
    rows.length >= DOMINANT.columns &&
    training.rows.length >= DOMINANT.rows &&
    sum(used.map(({ splits }) => splits)) >= DOMINANT.splits;
  const warnings = dominates
    ? [dominanceWarning(variable, target.name, `holds ${percentage(importance)} of the importance`)]
    : [];
  return { summary: [sentence], warnings, sections: [table, chart] };
}

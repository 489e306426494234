import { counted, listed, percentage } from "../../base/words.ts";
import { tableColumns } from "../../models/outputs.ts";
import { defaulted, optional } from "../../options/option.ts";
import * as values from "../../options/values.ts";
import type { Section } from "../../report/report.ts";
import { factsSection } from "../../report/sections.ts";
import { createTable } from "../../table/table.ts";
import { inputOptions } from "../../learning/options.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { type BasketLayout, LAYOUTS } from "./layout.ts";
import { mine, type Mined, supportInWords, type Thresholds } from "./mine.ts";
import { basketReading, readBaskets } from "./read-baskets.ts";
import { itemSections, rulesChart, rulesSection } from "./sections.ts";
import { leastBaskets, supportType } from "./support.ts";
import { leadingRules, noRuleWarnings, ruleInWords, spellingWarnings, wordedSection } from "./wording.ts";

const basketOptions = {
  layout: optional(values.choice(...LAYOUTS), {
    group: "Baskets",
    help: "A matrix has a column for each item, where all but zero, no and empty means bought. A list has a row for each basket, with its items in the cells. Long has a row for each purchase.",
    otherwise: "detected",
  }),
  inputs: optional(values.columns, {
    group: "Baskets",
    help: "The columns that hold the items.",
    otherwise: "all, less identifiers",
  }),
  exclude: { ...inputOptions.exclude, group: "Baskets" },
  basket: optional(values.column(), {
    group: "Baskets",
    help: "In the long layout, the column that tells the basket.",
    otherwise: "found by its name, or the first of two",
  }),
  item: optional(values.column(), {
    group: "Baskets",
    help: "In the long layout, the column of items.",
    otherwise: "found by its name, or the second of two",
  }),
  itemSeparator: optional(values.text("TEXT"), {
    group: "Baskets",
    help: "What stands between items where one cell holds several.",
    otherwise: "detected where lists have one column of items",
  }),
};

const group = "Rules";

const ruleOptions = {
  minSupport: defaulted(supportType, "10%", {
    group,
    isMain: true,
    help: "The fewest baskets that must hold all of a rule's items, as a count or a share.",
  }),
  minConfidence: defaulted(values.share, 0.5, {
    group,
    isMain: true,
    help: "How often a rule must at least hold where it applies.",
  }),
  minLift: optional(values.numberFrom(0), {
    group,
    help: "Leave out rules with a lower lift. At 1, the two sides are unrelated.",
  }),
  maxItems: optional(values.wholeNumber(2), {
    group,
    help: "The most items in a rule, on both sides together.",
    otherwise: "any number",
  }),
};

function countSentence({ basketCount, items, rules }: Mined, { support, minConfidence, minLift }: Thresholds): string {
  const count = rules.lifts.length;
  const criteria = [
    `a support of ${supportInWords(support, basketCount)}`,
    `a confidence of ${percentage(minConfidence)}`,
    ...(minLift === undefined ? [] : [`a lift of ${minLift}`]),
  ];
  return `In ${counted(basketCount, "basket")} with ${counted(items.length, "different item")}, ${count === 0 ? "no rule" : counted(count, "rule")} ${count > 1 ? "reach" : "reaches"} ${listed(criteria)}.`;
}

function fitSection(
  { basketCount, items, frequentCount, sets, rules }: Mined,
  layout: BasketLayout,
  support: number,
): Section {
  return factsSection(
    { id: "fit", title: "Baskets and items" },
    {
      layout: "Layout",
      baskets: ["Baskets", "count"],
      items: ["Different items", "count"],
      meanSize: "Items in a basket, on average",
      minSupport: ["Least support, in baskets", "count"],
      frequentItems: ["Items with that support", "count"],
      itemsets: ["Sets of items with that support", "count"],
      rules: ["Rules", "count"],
    },
    {
      layout,
      baskets: basketCount,
      items: items.length,
      meanSize: items.reduce((total, { holders }) => total + holders.length, 0) / basketCount,
      minSupport: support,
      frequentItems: frequentCount,
      itemsets: sets.count,
      rules: rules.lifts.length,
    },
  );
}

export const associate = defineMethod({
  command: "associate",
  title: "Association rules",
  keywords: "market basket apriori affinity",
  purpose: "Find which items are bought together",
  examples: [
    "associate example:baskets",
    "associate example:baskets --min-support 50 --min-confidence 70% --out rules.xlsx",
  ],
  makesModel: false,
  rows: "new",
  impliedReading: basketReading,
  options: { ...basketOptions, ...ruleOptions },
  async run(table, options, control) {
    const purchases = readBaskets(table, options);
    const thresholds = { ...options, support: leastBaskets(options.minSupport, purchases.basketCount) };
    const mined = await mine(purchases, thresholds, control);
    const [rules, leading] = [rulesSection(mined), leadingRules(mined)];
    const hasRules = rules.rowCount > 0;
    return {
      title: "Association rules",
      summary: [
        countSentence(mined, thresholds),
        ...(hasRules ? [`The strongest: ${ruleInWords(mined, 0)}`] : []),
        `The table was read as ${purchases.reading}.`,
      ],
      warnings: [...purchases.warnings, ...spellingWarnings(mined), ...noRuleWarnings(mined, thresholds)],
      dismissedWarnings: purchases.dismissedWarnings,
      sections: [
        fitSection(mined, purchases.layout, thresholds.support),
        ...(hasRules ? [wordedSection(mined, leading), rulesChart(mined, leading)] : []),
        rules,
        ...itemSections(mined),
      ],
      table: createTable(tableColumns(rules.columns), rules.rowCount),
    };
  },
});

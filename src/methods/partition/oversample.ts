import { splitSizes } from "../../algorithms/split.ts";
import { indexesWhere } from "../../base/arrays.ts";
import { msg } from "../../base/message.ts";
import { Refusal, type Warning } from "../../base/problems.ts";
import { counted, listed, percentage, quoted, roughly } from "../../base/words.ts";
import { classOptions } from "../../learning/options.ts";
import { PARTITIONS, withPartitions } from "../../learning/partitions.ts";
import { findSuccess } from "../../learning/target.ts";
import { Random } from "../../numeric/random.ts";
import { defaulted, required } from "../../options/option.ts";
import { defineMethod } from "../../pipeline/method.ts";
import { columnsOf, dataSection, tableSection } from "../../report/sections.ts";
import { locateAll } from "../../table/address.ts";
import { categoriesOf, levelIndexes, levelLabel } from "../../table/categories.ts";
import { getColumn, placeOf, type Table, takeRows } from "../../table/table.ts";
import { groupOption, groupsByClass, groupSentences } from "./by-group.ts";
import { earlierColumnWarnings } from "./standard.ts";
import * as values from "../../options/values.ts";

const UNUSED = 255;

interface RowsByClass {
  readonly label: string;
  readonly successes: Uint32Array;
  readonly failures: Uint32Array;
  readonly warnings: readonly Warning[];
}

function classesOf(table: Table, name: string, wanted: string | number | boolean | undefined): RowsByClass {
  const column = getColumn(table, name);
  const categories = categoriesOf(column);
  const count = categories.levels.length;
  if (count < 2 || (count > 2 && wanted === undefined)) {
    const advice = count < 2 ? "Oversampling needs two." : msg`Name the rare one with --success.`;
    const message = msg`${quoted(name)} in ${placeOf(table.source)} has ${counted(count, "class", "classes")}. ${advice}`;
    throw new Refusal(count < 2 ? "one-class" : "too-many-classes", message, count < 2 ? "target" : "success");
  }
  const success = findSuccess(name, categories, wanted);
  const levels = levelIndexes(categories, column);
  const numbersWhere = (passes: (level: number) => boolean): Uint32Array =>
    indexesWhere(table.rowCount, (row) => passes(levels[row]));
  const missing = numbersWhere(Number.isNaN);
  const message = `${counted(missing.length, "row")} left out: ${name} has no value in ${locateAll(table, column, missing)}.`;
  return {
    label: quoted(levelLabel(categories, success)),
    successes: numbersWhere((level) => level === success),
    failures: numbersWhere((level) => level >= 0 && level !== success),
    warnings: missing.length > 0 ? [{ code: "rows-dropped", message }] : [],
  };
}

/** How many successes, and how many failures, go to each set. */
function sizesOf({ successes, failures, label }: RowsByClass, successShare: number, testShare: number): number[][] {
  if (successes.length < 2) {
    throw new Refusal(
      "too-few-rows",
      msg`Only 1 row is ${label}, and training and validation need one each. Add rows, or choose another --success.`,
      "success",
    );
  }
  const [trained, held] = splitSizes(successes.length, [0.5, 0.5]);
  const trainedFailures = Math.max(1, Math.round((trained * (1 - successShare)) / successShare));
  const heldFailures = Math.floor((held * failures.length) / successes.length);
  const spare = failures.length - heldFailures;
  if (trainedFailures > spare) {
    const message = msg`${label} is ${percentage(successes.length / (successes.length + failures.length))} of the rows already, so there are too few others to make it ${percentage(successShare)} of training. Raise --success-share, name the rare class with --success, or use partition standard.`;
    throw new Refusal("too-few-rows", message, "successShare");
  }
  const withTest = (count: number): number[] => {
    const tested = Math.floor(count * testShare + 1e-9);
    return [count - tested, tested];
  };
  if (testShare > 0 && (withTest(held).includes(0) || withTest(heldFailures).includes(0))) {
    const message = msg`With ${counted(held, "held-back success", "held-back successes")}, --test-share ${percentage(testShare)} leaves a set without one of the classes. Change it, or leave it out.`;
    throw new Refusal("too-few-rows", message, "testShare");
  }
  return [
    [trained, ...withTest(held)],
    [trainedFailures, ...withTest(heldFailures)],
  ];
}

interface Shares {
  readonly successShare: number;
  readonly testShare: number;
  readonly group?: string;
  readonly seed: number;
}

/** For the successes and then the failures, the rows of each set. */
function chooseRows(table: Table, classes: RowsByClass, options: Shares): Uint32Array[][] {
  const [{ successShare, testShare }, random] = [options, new Random(options.seed)];
  const [sizes, sides] = [sizesOf(classes, successShare, testShare), [classes.successes, classes.failures] as const];
  for (const rows of sides) random.shuffle(rows);
  if (options.group === undefined) {
    return sides.map((rows, side) => {
      let end = 0;
      return sizes[side].map((size) => rows.subarray(end, (end += size)));
    });
  }
  // The held-back groups stay whole, and so have the original mix by themselves.
  const shares = [0.5, (1 - testShare) / 2, testShare / 2];
  const [successes, failures] = groupsByClass(table, options.group, sides, shares, random);
  const wanted = Math.max(1, Math.round((successes[0].length * (1 - successShare)) / successShare));
  return [successes, failures.with(0, failures[0].subarray(0, wanted))];
}

const FIELDS = {
  partition: "Partition",
  n: ["Rows", "count"],
  successes: ["Successes", "count"],
  successShare: ["Share of successes", "share"],
} as const;

const group = "Partition";

export const oversample = defineMethod({
  command: "partition oversample",
  title: "Oversampled partition",
  purpose: "Give a rare class more weight in training, and keep validation as the data is",
  examples: [
    "partition oversample example:customers --target Responded --out balanced.csv",
    "classify logistic balanced.csv --target Responded --inputs Visits,Online --original-rate auto --cutoff 10%",
  ],
  makesModel: false,
  rows: "selects",
  options: {
    target: required(values.column(), { group: "Classes", help: "The column of classes." }),
    success: { ...classOptions.success, help: "The rare class." },
    successShare: defaulted(values.innerShare, 0.5, { group, help: "The share of successes in the training set." }),
    testShare: defaulted(values.share, 0, {
      group,
      help: "The share of the held-back rows, class by class, that become a test set.",
    }),
    group: groupOption,
  },
  run(table, options) {
    const classes = classesOf(table, options.target, options.success);
    const chosen = chooseRows(table, classes, options);
    const sizes = chosen.map((bySet) => bySet.map(({ length }) => length));
    const sets = new Uint8Array(table.rowCount).fill(UNUSED);
    for (const bySet of chosen) bySet.forEach((rows, set) => rows.forEach((row) => (sets[row] = set)));
    const used = indexesWhere(table.rowCount, (row) => sets[row] !== UNUSED);
    const partitioned = withPartitions(
      takeRows(table, used),
      sets.filter((set) => set !== UNUSED),
    );

    const rows = PARTITIONS.map((partition, set) => {
      const [successes, n] = [sizes[0][set], sizes[0][set] + sizes[1][set]];
      return { partition, n, successes, successShare: successes / n };
    }).filter(({ n }) => n > 0);
    const known = classes.successes.length + classes.failures.length;
    return {
      title: "Oversampled partition",
      summary: [
        `${classes.label} is ${percentage(classes.successes.length / known)} of the ${counted(known, "row")}.`,
        `It is ${listed(rows.map(({ partition, n, successShare }) => `${percentage(successShare)} of the ${roughly(n)} for ${partition}`))}.`,
        ...(known > used.length ? [`The table leaves out the ${counted(known - used.length, "other row")}.`] : []),
        msg`A classifier fitted to it gives probabilities that are too high, unless it is given --original-rate auto.`,
        ...groupSentences(options.group),
      ],
      warnings: [...classes.warnings, ...earlierColumnWarnings(table, partitioned, undefined)],
      sections: [
        tableSection({ id: "partitions", title: "Partitions" }, columnsOf(FIELDS, rows)),
        dataSection(partitioned, 1),
      ],
      table: partitioned,
    };
  },
});

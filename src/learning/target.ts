import { indicatorOf, inRows } from "../base/arrays.ts";
import { msg } from "../base/message.ts";
import { indexOfName, suggestNames } from "../base/names.ts";
import { Refusal, type Warning, warning } from "../base/problems.ts";
import { counted, listed, percentage, quoted } from "../base/words.ts";
import type { ClassTarget } from "../models/parts.ts";
import { extent, mean } from "../numeric/statistics.ts";
import {
  type Categories,
  categoriesOf,
  type Level,
  levelFinder,
  levelIndexes,
  levelLabel,
  levelLabels,
} from "../table/categories.ts";
import { columnKeys } from "../table/column.ts";
import { placeOf } from "../table/table.ts";
import { classOptions, type ClassSettings } from "./options.ts";
import type { Prepared } from "./prepare.ts";

/** The position of the class that was asked for, or else of 1, yes or true, or else of the last. */
export function findSuccess(target: string, classes: Categories, wanted: Level | undefined): number {
  const labels = levelLabels(classes);
  const byValue = levelFinder(classes, "number")(String(wanted ?? 1));
  if (byValue >= 0) return byValue;
  if (wanted === undefined) return labels.length - 1;
  const byName = indexOfName(labels, String(wanted));
  if (byName >= 0) return byName;
  const message = `${quoted(target)} has no class ${quoted(String(wanted))} to train on. ${suggestNames(labels, String(wanted), "classes")}`;
  throw new Refusal("no-such-class", message, "success");
}

/** The target's numbers, by row of the table. */
export function numberTarget({ table, target, training }: Prepared): Float64Array {
  const values = columnKeys(target);
  const [least, greatest] = extent(inRows(values, training));
  if (least < greatest) return values;
  if (training.length === 1)
    throw new Refusal("too-few-rows", `Too few rows: ${placeOf(table.source)} has only 1 usable training row.`);
  const message = msg`${quoted(target.name)} is ${least} in every training row of ${placeOf(table.source)}, so there is nothing to predict. Choose another --target.`;
  throw new Refusal("constant-target", message, "target");
}

export interface Classes {
  readonly target: ClassTarget;
  /** The target's classes, followed by those that only held-out rows have. */
  readonly all: Categories;
  /** By row of the table, a position in `all`. */
  readonly actual: Float64Array;
  readonly warnings: readonly Warning[];
}

type Targeted = Pick<Prepared, "table" | "target" | "training" | "usable"> & Partial<Pick<Prepared, "gappy">>;

function refuseClassCount({ table, target, training, gappy = [] }: Targeted, classes: Categories): Refusal {
  const labels = levelLabels(classes).map(quoted);
  if (labels.length < 2) {
    const ifRare = gappy.length > 0 ? "" : msg` If the other is rare, use --stratify with --split.`;
    const message = msg`${quoted(target.name)} has only one class, ${labels[0]}, in the ${counted(training.length, "training row")} of ${placeOf(table.source)}, and a classifier needs two.${ifRare}`;
    return new Refusal("one-class", message, "target");
  }
  const orNumber = target.type === "number" ? " To predict it as a number, use one of the predict commands." : "";
  const message = msg`${quoted(target.name)} has ${counted(labels.length, "class", "classes")} (${listed(labels, { most: 5 })}), and a classifier takes at most ${counted(MOST_CLASSES, "class", "classes")}.${orNumber}`;
  return new Refusal("too-many-classes", message, "target");
}

/** Beyond this, tables by class outgrow memory, and the column is hardly one of classes. */
const MOST_CLASSES = 1000;

/** The last class in order is a poor guess at the class of interest where it is the commoner of two. */
function successWarnings({ name, classes, success }: ClassTarget, actual: Float64Array): Warning[] {
  const share = mean(indicatorOf(actual, success));
  if (classes.levels.length > 2 || share <= 0.5 || levelFinder(classes, "number")("1") >= 0) return [];
  const [own, other] = [success, 1 - success].map((index) => levelLabel(classes, index));
  const message = msg`The success class is ${quoted(own)}, only because it is the last in order, and it makes up ${percentage(share)} of ${name}. If the rarer ${quoted(other)} is what you are looking for, make it the --success.`;
  return [warning("success-is-commoner", message, { options: { success: other } })];
}

/** The target's own classes. With `oneAgainstRest` and more than two, a success class that was named, and the rest. */
export function classTarget(prepared: Targeted, options: ClassSettings, oneAgainstRest: boolean): Classes {
  const { target: column, training, usable } = prepared;
  const [name, { cutoff }] = [column.name, options];
  const classes = categoriesOf(column, training);
  const count = classes.levels.length;
  const isPooled = oneAgainstRest && count > 2 && options.success !== undefined;
  if (count < 2 || (count > MOST_CLASSES && !isPooled)) throw refuseClassCount(prepared, classes);
  const success = findSuccess(name, classes, options.success);
  if (isPooled) {
    const label = levelLabel(classes, success);
    const pooled: Categories = { type: "text", levels: [`not ${label}`, label] };
    const actual = levelIndexes(classes, column).map((level) => Number(level === success));
    return { target: { name, classes: pooled, success: 1, cutoff }, all: pooled, actual, warnings: [] };
  }

  const absent = (usable.length === training.length ? classes : categoriesOf(column, usable)).levels.filter(
    (level) => !classes.levels.includes(level),
  );
  const all = { ...classes, levels: [...classes.levels, ...absent] };
  const message = msg`No training row has ${name} ${listed(absent.map(String).map(quoted), { joiner: "or" })}, so the model never predicts it, and such rows count as errors. --stratify ${quoted(name)} shares a rare class out.`;
  const warnings = absent.length > 0 ? [warning("class-not-in-training", message)] : [];
  if (count > 2 && cutoff !== classOptions.cutoff.default) {
    warnings.push(
      warning("option-unused", msg`--cutoff has no effect with ${count} classes: the likeliest one is predicted.`),
    );
  }
  if (column.type === "number" && count > 10 && count * 5 > training.length) {
    const advice = `${name} has ${counted(count, "class", "classes")} in ${counted(training.length, "training row")}. If it is an amount, use one of the predict commands.`;
    warnings.push({ code: "many-classes", message: advice });
  }
  const [target, actual] = [{ name, classes, success, cutoff }, levelIndexes(all, column)];
  if (options.success === undefined) warnings.push(...successWarnings(target, inRows(actual, training)));
  return { target, all, actual, warnings };
}

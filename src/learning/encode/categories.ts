import { CROSS_FITTING_FOLDS, differsAmong, randomFolds, targetMeans } from "../../algorithms/target-encoding.ts";
import { gather, indexesWhere, plainNumbers, range } from "../../base/arrays.ts";
import { nameGiver } from "../../base/names.ts";
import type { CategoricalInput, Input } from "../../models/inputs.ts";
import { sum } from "../../numeric/statistics.ts";
import { type Categories, categoriesOf, levelIndexes, levelLabels } from "../../table/categories.ts";
import type { Column } from "../../table/column.ts";
import { assignFolds, NEVER_HELD } from "../assign-folds.ts";
import type { Accepts } from "../learner.ts";
import type { RawData } from "../training-data.ts";
import { commonestOf, countLevels, type Feature, featureOf, targetColumnsOf } from "./feature.ts";

/** Up to this many categories are always kept as they are, however rare some may be. */
const FEW_LEVELS = 12;
/** A category is rare with fewer training rows than this, and under this share of them. */
const RARE = { rows: 5, share: 0.01 };
/** Pooling alone serves a column of many categories only if it pools at most this share of the rows. */
const MOST_POOLED_SHARE = 0.1;
/** More than `levels` categories are too many for any learner, unless they average `rowsEach` rows. */
const THIN = { levels: 24, rowsEach: 10 };

export function areManyLevels(levels: number, rows: number, accepts: Accepts): boolean {
  return levels > accepts.categories || (levels > THIN.levels && rows < THIN.rowsEach * levels);
}

/** A column's categories in the training rows. */
interface LevelCounts {
  readonly column: Column;
  readonly categories: Categories;
  /** For each training row, its level, or one past the last for a blank. */
  readonly positions: Float64Array;
  /** With the blanks last. */
  readonly counts: Float64Array;
}

/** The column's own levels, less the `rare` ones, which are pooled, and with one for blanks where that is needed. */
function levelInput(
  { column, categories, counts }: LevelCounts,
  rare: ReadonlySet<number>,
  data: RawData,
  accepts: Accepts,
): CategoricalInput {
  const [labels, { name }] = [levelLabels(categories), column];
  const kept = [...labels.keys()].filter((level) => !rare.has(level));
  const hasBlankLevel = counts[labels.length] > 0 && accepts.missing !== "all";
  const other = rare.size > 0 ? kept.length : undefined;
  const ofMissing = (): number | null => {
    if (hasBlankLevel) return kept.length + Number(rare.size > 0);
    return accepts.missing ? null : (other ?? commonestOf(counts));
  };
  const fill = data.missing === "use" ? { fill: ofMissing() } : {};
  if (other === undefined && !hasBlankLevel) return { name, type: "category", categories, ...fill };

  const freeName = nameGiver(labels);
  const added = [...(other === undefined ? [] : ["(other)"]), ...(hasBlankLevel ? ["(blank)"] : [])].map(freeName);
  const positions = new Map(kept.map((level, at) => [level, at]));
  const values = labels.map((_, level) => positions.get(level) ?? kept.length);
  return {
    name,
    type: "category",
    categories: { type: "text", levels: [...kept.map((level) => labels[level]), ...added] },
    lookup: { categories, values, ...(other !== undefined && { unseen: other }) },
    ...fill,
  };
}

/** With groups, a row sees the target of no row in its own. Those that are never held out make a last fold. */
function crossFittingFolds(data: RawData): Uint32Array[] {
  if (!data.groups) return randomFolds(data.training.rows.length, data.seed);
  const folds = assignFolds(data, CROSS_FITTING_FOLDS);
  return [...range(CROSS_FITTING_FOLDS), NEVER_HELD].map((fold) =>
    indexesWhere(folds.length, (at) => folds[at] === fold),
  );
}

/** Target encoding: a feature for each target column whose mean differs by category. `mustGive` forces one. */
function meanFeatures(
  { column, categories, positions }: LevelCounts,
  data: RawData,
  accepts: Accepts,
  mustGive: boolean,
): Feature[] {
  const [all, blank] = [targetColumnsOf(data), categories.levels.length];
  const significant = all.filter(({ values }) => differsAmong(positions, values, all.length));
  return (significant.length === 0 && mustGive ? all.slice(0, 1) : significant).map(({ values: target, meaning }) => {
    const { means, overall, crossFitted } = targetMeans(positions, blank + 1, target, crossFittingFolds(data));
    const input: Input = {
      name: column.name,
      type: "number",
      label: `${column.name} (${meaning})`,
      lookup: { categories, values: plainNumbers(means.subarray(0, blank)), unseen: overall },
      ...(data.missing === "use" && { fill: accepts.missing === "all" ? null : means[blank] }),
    };
    const feature = featureOf(input, column);
    data.training.rows.forEach((row, at) => {
      if (!Number.isNaN(feature.values[row])) feature.values[row] = crossFitted[at];
    });
    return feature;
  });
}

/** The features of a column of categories, or why it has none. */
export function categoryFeatures(
  column: Column,
  data: RawData,
  accepts: Accepts,
  mustGive: boolean,
): Feature[] | "constant" | "noise" {
  const { rows } = data.training;
  const categories = categoriesOf(column, rows);
  const levels = categories.levels.length;
  const positions = gather(levelIndexes(categories, column), rows).map((level) => (level >= 0 ? level : levels));
  const counts = countLevels(positions, levels + 1);
  if (levels === 0 || (levels === 1 && (counts[levels] === 0 || accepts.missing === "all"))) return "constant";
  const found = { column, categories, positions, counts };

  const isMany = data.prepare === "auto" && areManyLevels(levels, rows.length, accepts);
  const mayPool = isMany || (data.prepare === "auto" && data.missing === "use" && levels > FEW_LEVELS);
  const rare = range(mayPool ? levels : 0).filter(
    (level) => counts[level] < Math.min(RARE.rows, RARE.share * rows.length),
  );
  const pooled = new Set(rare.length > 1 ? rare : []);
  const poolsFewRows = sum(gather(counts, [...pooled])) <= MOST_POOLED_SHARE * rows.length;
  if (isMany && !(poolsFewRows && pooled.size > 0 && !areManyLevels(levels - pooled.size + 1, rows.length, accepts))) {
    const features = meanFeatures(found, data, accepts, mustGive);
    return features.length > 0 ? features : "noise";
  }
  return [featureOf(levelInput(found, pooled, data, accepts), column)];
}

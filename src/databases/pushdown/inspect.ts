import type { Warning } from "../../base/problems.ts";
import { type RunControl, startStep } from "../../base/task.ts";
import { counted } from "../../base/words.ts";
import { describeColumns, type Profile } from "../../methods/inspect.ts";
import { mean } from "../../numeric/statistics.ts";
import { BOOLEAN_LABELS } from "../../table/column.ts";
import { formatDate } from "../../table/dates.ts";
import { typeOfField } from "../cells.ts";
import type { DatabaseFindings } from "./job.ts";
import { alias, type Attribute, type Relation } from "./relation.ts";
import { aggregate, countAll, countRows, countWhere, middleOf, selectRows } from "./select.ts";
import { valueOf, withLongNumbersAsText } from "./values.ts";

const VALUE = alias("value");

async function profileOf(relation: Relation, attribute: Attribute, rowCount: number): Promise<Profile> {
  const [{ syntax }, { isFilled, sql }, type] = [relation, valueOf(relation, attribute), typeOfField(attribute.field)];
  const pass = { where: [isFilled], layers: [[[VALUE, sql] as const]] };
  const [all, comparable] = [countAll(relation), type === "text" ? syntax.exact(VALUE) : VALUE];
  const moments = type === "text" ? [] : ["MIN", "MAX", "AVG"].map((call) => `${call}(${VALUE})`);
  const counts = [all, `${syntax.count}(DISTINCT ${comparable})`];
  const [count, distinct, min, max, center] = await aggregate(relation, pass, [...counts, ...moments]);
  const profile = { name: attribute.name, type, missing: rowCount - (count || 0), distinct: distinct || 0 };
  if (!count) return profile;

  if (type === "text" || type === "boolean") {
    if (distinct === count) return profile;
    const shown = comparable === VALUE ? VALUE : `MIN(${VALUE})`;
    const ending = `ORDER BY ${all} DESC, ${shown} ${syntax.limit(1)}`;
    const [[commonest]] = await selectRows(relation, { ...pass, groupBy: [comparable], ending }, [shown]);
    return { ...profile, commonest: type === "text" ? String(commonest) : BOOLEAN_LABELS[Number(commonest)] };
  }
  const median = mean(await middleOf(relation, sql, [isFilled], count));
  if (type === "date") return { ...profile, min: formatDate(min), median: formatDate(median), max: formatDate(max) };
  // A second pass, about the mean, loses no digits to cancellation and takes out the rounding of the first.
  const gap = `(${VALUE} - (${syntax.float(center)}))`;
  const [excess, squares] = await aggregate(relation, pass, [`SUM(${gap})`, `SUM(${gap} * ${gap})`]);
  const sd = Math.sqrt(Math.max(0, squares - excess ** 2 / count) / (count - 1));
  return { ...profile, mean: center + excess / count, sd, min, median, max };
}

/** The condition that a cell is not empty, whether or not it is usable. */
export const holdsCell = ({ dialect }: Relation, { sql }: Attribute): string =>
  dialect === "sqlite" ? `TRIM(${sql}) <> ''` : `${sql} IS NOT NULL`;

export function strayWarning({ name, field }: Attribute, count: number): Warning {
  const message = `${name} has ${counted(count, "value that is", "values that are")} not a usable ${typeOfField(field)}, counted as missing.`;
  return { code: "stray-cells", message };
}

async function unparsedWarnings(
  relation: Relation,
  profiles: readonly Profile[],
  rowCount: number,
): Promise<Warning[]> {
  const gappy = [...profiles.keys()].filter((at) => profiles[at].missing > 0 && profiles[at].type !== "text");
  const held = await aggregate(
    relation,
    {},
    gappy.map((at) => countWhere(relation, holdsCell(relation, relation.attributes[at]))),
  );
  return gappy.flatMap((at, position) => {
    const unparsed = held[position] - (rowCount - profiles[at].missing);
    return unparsed > 0 ? strayWarning(relation.attributes[at], unparsed) : [];
  });
}

export async function inspectInEngine(given: Relation, control: RunControl): Promise<DatabaseFindings> {
  const pace = startStep(control, "Summarising columns in the database");
  const [rowCount, relation] = [await countRows(given), await withLongNumbersAsText(given)];
  const profiles: Profile[] = [];
  for (const attribute of relation.attributes) {
    profiles.push(await profileOf(relation, attribute, rowCount));
    await pace(profiles.length / relation.attributes.length);
  }
  const read = { ...relation.schema, rowCount };
  return {
    read,
    findings: { ...describeColumns(read, profiles), warnings: await unparsedWarnings(relation, profiles, rowCount) },
  };
}

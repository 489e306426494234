import { msg } from "../../base/message.ts";
import { detailOf, warning } from "../../base/problems.ts";
import { placeOf, type ReadingWarning, type Table } from "../../table/table.ts";
import { warningsFor } from "./findings.ts";

/** A table that an earlier step made has no file to be named by. */
export const nameOf = ({ source }: Table, otherwise: string): string => (source ? placeOf(source) : otherwise);

/** Its reading warnings, saying which table they are about. Their fixes would change how the first table is read. */
export function warningsOfSecond(table: Table, place: string, names: ReadonlyMap<string, string>): ReadingWarning[] {
  return warningsFor(table, names).map((one) => ({
    ...warning(one.code, msg`In ${place}: ${detailOf(one)}`),
    ...(one.column !== undefined && { column: one.column }),
  }));
}

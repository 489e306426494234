import { Refusal } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { flagOf } from "../base/words.ts";
import { databaseOptionsOf, shapeOptions } from "../databases/options.ts";
import type { DatabaseResult } from "../databases/pushdown/job.ts";
import type { DatabaseRun } from "../databases/run.ts";
import { refuseNoDatabase } from "../node/database-library.ts";
import { databaseAt } from "../node/inputs.ts";
import { optionsAmong, type Unchecked } from "../options/resolve.ts";
import { isTablePath, type Outputs } from "./outputs.ts";

/** Runs a command inside the input's database if that is asked for, or saves fetching the rows. Else undefined. */
export async function tryInDatabase(
  { input, flags, ...run }: Omit<DatabaseRun, "database"> & { readonly input?: string; readonly flags: Unchecked },
  { out = [], json, append }: Outputs,
  control: RunControl,
): Promise<DatabaseResult | undefined> {
  const { command } = run.method;
  const known = databaseOptionsOf(command);
  if (!known) return undefined;
  const [own, database] = [optionsAmong(flags, known), input === undefined ? undefined : await databaseAt(input)];
  const [typed, asked] = [Object.keys(own).at(0), ["into", "intoTable", "inDatabase"].find((key) => key in own)];
  if (!database) {
    if (typed === undefined) return undefined;
    throw refuseNoDatabase(flagOf(asked ?? typed), asked ?? typed);
  }
  const table = out.find(isTablePath);
  if (asked !== undefined && (table !== undefined || flags.after !== undefined)) {
    const fault =
      table === undefined
        ? "does not go with --after"
        : `leaves the records in the database, so there are none for ${table}`;
    throw new Refusal("conflicting-options", `${flagOf(asked)} ${fault}. Leave one of the two out.`, asked);
  }
  if (known === shapeOptions) {
    if (flags.after !== undefined) return undefined;
    const [{ method, options, reading }, wantsRows] = [run, out.length > 0 || json];
    const { shapeInDatabase } = await import("../databases/shape/run.ts");
    return shapeInDatabase({ database, reading, steps: [{ method, options }], options: own, wantsRows }, control);
  }
  if (asked === undefined && command !== "sample") {
    if (typed !== undefined)
      throw new Refusal(
        "bad-option",
        `${flagOf(typed)} needs ${command === "score" ? "--into or --into-table" : "--in-database"}.`,
        typed,
      );
    // For score, only the terminal's report can do without the records.
    const needsRecords =
      command === "score"
        ? out.length > 0 || json || append || flags.after !== undefined
        : command !== "inspect" || table !== undefined || flags.detail === true;
    if (needsRecords) return undefined;
  }
  const { runInEngine } = await import("../databases/run.ts");
  return runInEngine({ ...run, database, options: { ...run.options, ...own } }, control);
}

import { NotInEngine } from "../databases/shape/refusal.ts";
import type { SourceShaper } from "../recipes/at-source.ts";
import { methodOf } from "../recipes/steps.ts";
import { databaseAt } from "./inputs.ts";

/** Runs a recipe's steps inside its databases. `locate` gives the URL or the path of a step's input, if it has one. */
export function databaseShaper(locate: (input: string) => string | undefined): SourceShaper {
  return async ({ read, steps: chain }, wantsRows, control) => {
    const location = locate(read.input);
    const database = location === undefined ? undefined : await databaseAt(location);
    if (!database) return undefined;
    const { shapeInDatabase } = await import("../databases/shape/run.ts");
    const steps = chain.map((step) => ({ method: methodOf(step), options: step.options }));
    try {
      return await shapeInDatabase({ database, reading: read.reading ?? {}, steps, options: {}, wantsRows }, control);
    } catch (error) {
      if (error instanceof NotInEngine) return { reason: error.reason };
      throw error;
    }
  };
}

/**
 * Each file in cases/ exports a list of cases, one for each command:
 *
 * - `command`, and `table()` and `options` (or a function that gives them) for a small run that works.
 * - `changes`: for every option, further options that change the result. Where it needs others to have an effect,
 *   give a pair: those others, then the change. Values may be functions, and `table` among the others replaces the table.
 * - `heldBack`: whether the table's `Partition` column keeps rows from the model. "unseen" means that validation rows
 *   do not affect it, and "chooses" that they make a stated choice. Test rows never affect it.
 * - `newRecords()`: what to score with its model, if not the table itself.
 */
const files = Object.values(import.meta.glob("./cases/*.ts", { eager: true }));
export const cases = files.flatMap((file) => file.cases);

/** Further cases without `changes`, for options under which a command fits another model. Each has a `variant` name. */
export const variants = files.flatMap((file) => file.variants ?? []);

/** Options with their functions called. */
export async function resolved(options = {}) {
  const entries = Object.entries(typeof options === "function" ? await options() : options);
  return Object.fromEntries(
    await Promise.all(entries.map(async ([key, value]) => [key, typeof value === "function" ? await value() : value])),
  );
}

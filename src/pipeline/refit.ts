import { indexesWhere } from "../base/arrays.ts";
import { namesOf } from "../base/names.ts";
import type { RunControl } from "../base/task.ts";
import type { EarlierSteps, Roles } from "../learning/earlier-steps.ts";
import { groupsOf } from "../learning/groups.ts";
import { type Column, takeCells } from "../table/column.ts";
import { columnNames, findColumn, type Table } from "../table/table.ts";
import { ancestryOf, isFitted, isFixed } from "./fitted-steps.ts";
import { lineageOf, type LineageStep } from "./lineage.ts";
import { notRefittedWarnings, ownTargetWarnings, unknownStepWarnings } from "./refit-warnings.ts";
import { alignerFor, namesMade, numbered, type Replay, replayOf, sourceRows } from "./replay.ts";

/** A step of the lineage, with what it did to its table. */
interface ReplayedStep {
  readonly step: LineageStep;
  readonly replay: Replay;
  readonly output: Table;
  readonly made: ReadonlySet<string>;
  /** Whether the learner's inputs depend on a column that it made. */
  readonly isNeeded: boolean;
}

/** The columns that differ in a fold, by name. One that the fold lacks is undefined. */
type Changes = ReadonlyMap<string, Column | undefined>;

/** Works back from the inputs, as far as the steps ran in this process. */
function stagesOf(
  table: Table,
  inputs: readonly string[],
): { stages: ReplayedStep[]; elsewhere: LineageStep[]; read: ReadonlySet<string> } {
  const [{ steps }, needed] = [lineageOf(table), new Set(inputs)];
  const stages: ReplayedStep[] = [];
  let output = table;
  for (const step of steps.toReversed()) {
    const replay = replayOf(step);
    if (!replay) break;
    const made = namesMade(replay.input, { table: output, transforms: step.transforms });
    const isNeeded = [...made].some((name) => needed.has(name));
    const own = isFitted(step) && step.model ? namesOf(step.model.inputs) : columnNames(replay.input);
    if (isNeeded) for (const name of own) needed.add(name);
    stages.unshift({ step, replay, output, made, isNeeded });
    output = replay.input;
  }
  return { stages, elsewhere: steps.slice(0, steps.length - stages.length), read: needed };
}

function withChanges(table: Table, changes: Changes): Table {
  const known = new Set(columnNames(table));
  const columns = [
    ...table.columns.flatMap((column) => (changes.has(column.name) ? (changes.get(column.name) ?? []) : column)),
    ...[...changes].flatMap(([name, column]) => (column && !known.has(name) ? column : [])),
  ];
  return { ...table, columns };
}

/** Marks the rows of a step's input that held-out rows came from, and the others of their groups. */
function heldBefore(input: Table, sources: Uint32Array, isHeld: Uint8Array, group: string | undefined): Uint8Array {
  const before = new Uint8Array(input.rowCount);
  const column = group === undefined ? undefined : findColumn(input, group);
  const groups = column ? groupsOf(column) : indexesWhere(input.rowCount);
  sources.forEach((source, row) => isHeld[row] && (before[groups[source]] = 1));
  return before.map((_, row) => before[groups[row]]);
}

/**
 * Runs a step again on a fold's columns. The rows that it selected stay as they were, even where a filter would now
 * choose others, so each fold has the very rows of the learner's table.
 */
async function changesAfter(
  { step, replay, output, made, isNeeded }: ReplayedStep,
  { sources, isHeld }: { readonly sources: Uint32Array; readonly isHeld: Uint8Array },
  changes: Changes,
  control: RunControl,
): Promise<Changes> {
  const [before, after] = [replay.input, output].map((table) => new Set(columnNames(table)));
  const next = new Map<string, Column | undefined>();
  for (const [name, column] of changes) {
    if (made.has(name) || (before.has(name) && !after.has(name))) continue;
    next.set(name, column && (output.rowIds === replay.input.rowIds ? column : takeCells(column, sources)));
  }
  if (!isNeeded || isFixed(step, replay.input)) return next;
  const input: Table = { ...numbered(withChanges(replay.input, changes)), heldOut: isHeld };
  const found = await replay.run(input, control);
  const [own, aligned] = [namesMade(input, found), alignerFor(found.table, sources)];
  for (const name of made) next.set(name, undefined);
  for (const column of found.table.columns)
    if (own.has(column.name) || made.has(column.name)) next.set(column.name, aligned(column));
  return next;
}

/** Scoring with a stored transform stands for the command that fitted it. */
const commandsOf = ({ method, transforms }: LineageStep): string[] =>
  method === "score" && transforms.length > 0 ? transforms.map(({ stored }) => stored.method) : [method];

/** The steps behind a learner's inputs, for cross-validation to fit again. */
export function earlierSteps(table: Table, inputs: readonly string[], { target, group }: Roles): EarlierSteps {
  const [{ stages: all, elsewhere, read }, { origin }] = [stagesOf(table, inputs), lineageOf(table)];
  const needed = all.filter(({ isNeeded }) => isNeeded).map(({ step }) => step);
  const first = all.findIndex(({ step, isNeeded }) => isNeeded && isFitted(step));
  const stages = first < 0 ? [] : all.slice(first);
  const sources: Uint32Array[] = [];
  return {
    refitted: [...new Set(needed.filter(isFitted).map(({ method }) => method))],
    warnings: [
      ...notRefittedWarnings(
        [...elsewhere, ...needed.filter((step) => isFixed(step, table))]
          .flatMap(commandsOf)
          .concat(ancestryOf(table).fitted),
        elsewhere.length > 0,
      ),
      ...(origin ? unknownStepWarnings(origin, read) : []),
    ],
    leaks: all.flatMap(({ step, made }) =>
      ownTargetWarnings(
        step,
        inputs.filter((name) => made.has(name)),
        target,
      ),
    ),
    async refit(isHeld, control) {
      for (const [at, { replay, output }] of stages.entries())
        sources[at] ??= await sourceRows(replay, output, control);
      const held = [isHeld];
      for (const [at, { replay }] of [...stages.entries()].toReversed())
        held.unshift(heldBefore(replay.input, sources[at], held[0], group));
      let changes: Changes = new Map();
      for (const [at, stage] of stages.entries())
        changes = await changesAfter(stage, { sources: sources[at], isHeld: held[at] }, changes, control);
      return withChanges(table, changes);
    },
  };
}

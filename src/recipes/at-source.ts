// Steps that filter, compute and group the rows of a database run inside it, as long as nothing else needs those rows.

import { msg, type Text } from "../base/message.ts";
import { warning } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import type { Model } from "../models/model.ts";
import type { Report } from "../report/report.ts";
import { withHeadline } from "../report/sections.ts";
import type { Table } from "../table/table.ts";
import type { MethodStep, ReadStep, Recipe, Step } from "./recipe.ts";
import { dependenciesOf } from "./steps.ts";

interface Outcome {
  readonly report?: Report;
  readonly table?: Table;
  readonly model?: Model;
}

/** A read step, and the steps that have followed it inside its database. */
export interface SourceChain {
  readonly read: ReadStep;
  readonly steps: readonly MethodStep[];
}

/**
 * Runs a chain where its rows are, and reports on its last step. Undefined if the input is no database that can, and
 * the `reason` if it cannot run that step.
 */
export type SourceShaper = (
  chain: SourceChain,
  wantsTable: boolean,
  control: RunControl,
) => Promise<Outcome | { readonly reason: Text } | undefined>;

const isGroup = (step: Step): boolean => "method" in step && step.method === "shape group";

const runsAtSource = (step: Step): boolean =>
  "method" in step &&
  (/^shape (filter|compute)$/.test(step.method) || (isGroup(step) && step.options.keepRows !== true));

/** Whether its rows can stay where they are. Groups always come back. */
function isOnlyShaped({ steps }: Recipe, step: Step): boolean {
  const consumers = steps.filter((consumer) => dependenciesOf(consumer).includes(step.id));
  return !isGroup(step) && consumers.length > 0 && consumers.every(runsAtSource);
}

export class SourceSteps {
  private readonly recipe: Recipe;
  private readonly shaper: SourceShaper | undefined;
  /** By the id of each step whose rows were left in the database. */
  private readonly chains = new Map<string, SourceChain>();

  constructor(recipe: Recipe, shaper: SourceShaper | undefined) {
    this.recipe = recipe;
    this.shaper = shaper;
  }

  private chainOf(step: Step): SourceChain | undefined {
    if ("input" in step) return isOnlyShaped(this.recipe, step) ? { read: step, steps: [] } : undefined;
    const before = "method" in step && step.from !== undefined ? this.chains.get(step.from) : undefined;
    return before && "method" in step ? { ...before, steps: [...before.steps, step] } : undefined;
  }

  /** Runs a step at its source if it can, and else by `runHere`, which is given its input if that had to be fetched. */
  async run<Result extends Outcome>(
    step: Step,
    runHere: (step: Step, input?: Table) => Promise<Result>,
    control: RunControl,
  ): Promise<Result | Outcome> {
    const [chain, wantsTable] = [this.chainOf(step), !isOnlyShaped(this.recipe, step)];
    const outcome = chain && (await this.shaper?.(chain, wantsTable, control));
    if (!chain || (!outcome && chain.steps.length === 0)) return runHere(step);
    if (outcome && !("reason" in outcome)) {
      if (!wantsTable) this.chains.set(step.id, chain);
      return outcome;
    }
    const before = { ...chain, steps: chain.steps.slice(0, -1) };
    const input = before.steps.length > 0 ? await this.shaper?.(before, true, control) : await runHere(chain.read);
    const result = await runHere(step, input && "table" in input ? input.table : undefined);
    if (!outcome || !result.report) return result;
    const note = warning("not-in-database", msg`${outcome.reason} So the rows were read, and this step ran here.`);
    return { ...result, report: { ...result.report, warnings: [withHeadline(note), ...result.report.warnings] } };
  }
}

import { groupBy } from "../base/arrays.ts";
import { commandName, msg, optionName } from "../base/message.ts";
import { detailOf, Refusal } from "../base/problems.ts";
import type { RunControl } from "../base/task.ts";
import { quoted } from "../base/words.ts";
import { EXAMPLE_PREFIX, exampleSource } from "../examples/examples.ts";
import { readModelSource } from "../formats/model-file.ts";
import { readOptions } from "../formats/options.ts";
import { readSource } from "../formats/read.ts";
import type { ByteSource } from "../formats/source.ts";
import { inspect } from "../methods/inspect.ts";
import type { Model } from "../models/model.ts";
import { resolveOptions, type Unchecked } from "../options/resolve.ts";
import { withPipeline } from "../pipeline/run.ts";
import type { Report } from "../report/report.ts";
import { createTable, type Table } from "../table/table.ts";
import { type SourceShaper, SourceSteps } from "./at-source.ts";
import { combinedReport, mainModel, stepLabel } from "./combine.ts";
import { type MethodStep, type ReadStep, type Recipe, type Step, stepName } from "./recipe.ts";
import { linksOf, methodOf, dependenciesOf } from "./steps.ts";

export { combinedReport, dependenciesOf };

/** Where a recipe's files come from. Examples are found without it. */
export interface Sources {
  open(input: string): Promise<ByteSource>;
  readonly shapeAtSource?: SourceShaper;
}

export interface StepResult {
  readonly table?: Table;
  readonly report?: Report;
  /** Includes the transforms applied since the table was read. */
  readonly model?: Model;
  /** The step that read the table, which a method may need to read in another way. */
  readonly readBy?: ReadStep;
}

type Results = ReadonlyMap<string, StepResult>;

function open(input: string, sources: Sources): Promise<ByteSource> {
  return input.startsWith(EXAMPLE_PREFIX) ? exampleSource(input.slice(EXAMPLE_PREFIX.length)) : sources.open(input);
}

async function read(step: ReadStep, sources: Sources, control: RunControl, implied: Unchecked = {}): Promise<Table> {
  return readSource(await open(step.input, sources), { ...implied, ...step.reading }, control);
}

function refuseMissing(what: "table" | "model", id: string, earlier: Results, option?: string): Refusal {
  const subject = option === undefined ? "This step" : optionName(option);
  const fault = earlier.has(id) ? `makes no ${what}` : "is no earlier step";
  const message = msg`${subject} needs the ${what} of ${quoted(id)}, which ${fault}. Choose an earlier step that makes one.`;
  return new Refusal("no-such-step", message, option);
}

function tableOf(id: string, earlier: Results, option?: string): Table {
  const table = earlier.get(id)?.table;
  if (table) return table;
  throw refuseMissing("table", id, earlier, option);
}

async function inputOf(step: MethodStep, earlier: Results, sources: Sources, control: RunControl): Promise<Table> {
  const method = methodOf(step);
  if (step.from === undefined) {
    if (method.mayLackInput) return createTable([], 0);
    throw new Refusal(
      "no-such-step",
      msg`"${commandName(method.command)}" needs a table. Name the step that makes it in "from".`,
    );
  }
  const [readBy, implied] = [earlier.get(step.from)?.readBy, method.impliedReading?.(step.options) ?? {}];
  const readsOtherwise = readBy && Object.keys(implied).some((key) => readBy.reading?.[key] === undefined);
  return readsOtherwise ? read(readBy, sources, control, implied) : tableOf(step.from, earlier);
}

/** Runs one step, given the results of those that it needs. */
export async function runStep(
  step: Step,
  earlier: Results,
  sources: Sources,
  control: RunControl = {},
): Promise<StepResult> {
  if ("input" in step) {
    const { report, table } = await inspect.execute(await read(step, sources, control), {}, control);
    return { report, table, readBy: step };
  }
  if ("model" in step) return { model: await readModelSource(await open(step.model, sources), step.sheet) };

  const options = { ...step.options };
  for (const [key, links] of groupBy(linksOf(step), (link) => link.key)) {
    const linked = links.map(({ kind, id }) => {
      const result = kind === "table" ? tableOf(id, earlier, key) : earlier.get(id)?.model;
      if (!result) throw refuseMissing(kind, id, earlier, key);
      return result;
    });
    options[key] = Array.isArray(options[key]) ? linked : linked[0];
  }
  const input = await inputOf(step, earlier, sources, control);
  return withPipeline(await methodOf(step).execute(input, options, control), input);
}

/** The checks of a step that need no data. */
function checkStep(step: Step, earlier: readonly Step[]): void {
  if ("input" in step) resolveOptions(readOptions, step.reading ?? {});
  if (!("method" in step)) return;
  const links = linksOf(step);
  const dangling = links.find(({ id }) => !earlier.some((one) => one.id === id));
  if (dangling) throw refuseMissing(dangling.kind, dangling.id, new Map(), dangling.key);
  const plain = <T>(all: Readonly<Record<string, T>>): Record<string, T> =>
    Object.fromEntries(Object.entries(all).filter(([key]) => !links.some((link) => link.key === key)));
  resolveOptions(plain(methodOf(step).options), plain(step.options));
}

async function withStepLabel<T>(recipe: Recipe, step: Step, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(error.code, msg`${stepLabel(recipe, step)}: ${detailOf(error)}`, error.option);
  }
}

/** Reads with the options that all consumers imply: a file used only as baskets need not be readable as records. */
function readAsUsed(step: Step, { steps }: Recipe): Step {
  if (!("input" in step)) return step;
  const [first = {}, ...others] = steps
    .filter((consumer) => dependenciesOf(consumer).includes(step.id))
    .map(
      (consumer) =>
        ("method" in consumer && consumer.from === step.id && methodOf(consumer).impliedReading?.(consumer.options)) ||
        {},
    );
  const isAgreed = others.every((other) => JSON.stringify(other) === JSON.stringify(first));
  return isAgreed ? { ...step, reading: { ...first, ...step.reading } } : step;
}

export interface RecipeResult {
  /** The reports of all the steps, as one. */
  readonly report: Report;
  /** From the last step that makes a table. */
  readonly table?: Table;
  /** From the last step that makes a model. */
  readonly model?: Model;
  /** What each step made, by its id. */
  readonly steps: ReadonlyMap<string, Pick<StepResult, "report" | "table" | "model">>;
}

/** Runs every step in order. A refusal names its step. */
export async function runRecipe(recipe: Recipe, sources: Sources, control: RunControl = {}): Promise<RecipeResult> {
  const { steps } = recipe;
  if (steps.length === 0)
    throw new Refusal("empty-recipe", "The recipe has no steps. Start it with one that reads data.");
  // Check all steps first, so that a mistake in the last is found before the others run.
  for (const [at, step] of steps.entries())
    await withStepLabel(recipe, step, () => checkStep(step, steps.slice(0, at)));

  const [results, atSource] = [new Map<string, StepResult>(), new SourceSteps(recipe, sources.shapeAtSource)];
  for (const [at, step] of steps.entries()) {
    const place = `${at + 1}/${steps.length} ${stepName(step)}`;
    const within: RunControl = {
      ...control,
      onProgress: (progress) => control.onProgress?.({ ...progress, step: `${place}: ${progress.step}` }),
    };
    const runHere = (one: Step, table?: Table): Promise<StepResult> => {
      const fetched = table && "method" in one && one.from !== undefined ? [[one.from, { table }] as const] : [];
      return runStep(readAsUsed(one, recipe), new Map([...results, ...fetched]), sources, within);
    };
    results.set(step.id, await withStepLabel(recipe, step, () => atSource.run(step, runHere, within)));
  }
  const all = [...results.values()];
  return {
    report: combinedReport(recipe, results),
    table: all.findLast(({ table }) => table)?.table,
    model: mainModel(recipe, results),
    steps: results,
  };
}

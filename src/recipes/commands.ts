import { nameGiver } from "../base/names.ts";
import { capitalized, flagOf } from "../base/words.ts";
import { isLimit, readOptions } from "../formats/options.ts";
import type { Option, Options } from "../options/option.ts";
import type { Unchecked } from "../options/resolve.ts";
import { startsTable } from "../pipeline/run.ts";
import { fileOf, type MethodStep, type Recipe, type Step } from "./recipe.ts";
import { leadingTo, type Link, linksOf, methodOf, stepOf } from "./steps.ts";

/** Double quotes where nothing in them is special, since every shell takes those. Otherwise the POSIX single ones. */
export function shellWord(text: string): string {
  if (/^[\w./:+-][\w./:=,+-]*$/.test(text)) return text;
  return /["$`\\!\n]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** A file whose name starts with a dash would be taken for a flag. */
const asArgument = (file: string): string => (file.startsWith("-") ? `./${file}` : file);

function flagWords(key: string, option: Option | undefined, value: unknown): string[] {
  if (value === undefined || value === null) return [];
  const kind = option?.value.kind;
  if (kind === "switch") {
    if (value === option?.default) return [];
    return [flagOf(value === false ? `no-${key}` : key)];
  }
  const texts = [value].flat().map(String);
  const isRepeated = kind === "list" || (kind === "columns" && texts.some((text) => text.includes(",")));
  return (isRepeated ? texts : [texts.join()]).flatMap((text) => [flagOf(key), text]);
}

/** With a prefix, `sheet` is given as `--score-sheet`. */
function flagsFor(options: Options, rawOptions: Unchecked = {}, prefix = ""): string[] {
  return Object.entries(rawOptions).flatMap(([key, value]) => {
    return flagWords(prefix === "" || isLimit(key) ? key : prefix + capitalized(key), options[key], value);
  });
}

/** Whether it stores a transform that later models carry. */
function isTransform(step: Step): boolean {
  if (!("method" in step) || !/^(transform|shape) /.test(step.method) || !methodOf(step).makesModel) return false;
  return step.method !== "shape columns" || [step.options.rename ?? []].flat().length > 0;
}

/** The steps whose models may have transformed a step's table, in order. */
export function transformersOf(recipe: Recipe, id: string | undefined): string[] {
  const step = id === undefined ? undefined : stepOf(recipe, id);
  if (!step || !("method" in step) || startsTable(methodOf(step), step.options)) return [];
  const linked = (key: string): string | undefined => linksOf(step).find((link) => link.key === key)?.id;
  const maker = step.method === "score" ? linked("model") : step.id;
  const made = maker === undefined ? undefined : stepOf(recipe, maker);
  const transforms = made !== undefined && (isTransform(made) || ("model" in made && made.sheet === undefined));
  return [...transformersOf(recipe, linked("score") ?? step.from), ...(transforms ? [made.id] : [])];
}

/** Writes shell commands for steps, passing tables and models in files. Parquet, unlike CSV, keeps column types. */
class Script {
  private readonly recipe: Recipe;
  private readonly freeName: (name: string) => string;
  private readonly files = { table: new Map<string, string>(), model: new Map<string, string>() };

  constructor(recipe: Recipe) {
    this.recipe = recipe;
    const taken = recipe.steps.flatMap((step) => fileOf(step) ?? []);
    this.freeName = nameGiver(taken, (name, copy) => name.replace(/\.\w+$/, `-${copy}$&`));
  }

  private fileFor(id: string, kind: "table" | "model"): string {
    const step = stepOf(this.recipe, id);
    const name = `step-${this.recipe.steps.indexOf(step) + 1}${kind === "table" ? ".parquet" : "-model.json"}`;
    const file = fileOf(step) ?? this.files[kind].get(id) ?? this.freeName(name);
    if ("method" in step) this.files[kind].set(id, file);
    return asArgument(file);
  }

  private readingOf(id: string | undefined, prefix?: string): string[] {
    const step = id === undefined ? undefined : stepOf(this.recipe, id);
    if (step && "model" in step) return step.sheet === undefined ? [] : ["--model-sheet", step.sheet];
    return step && "input" in step ? flagsFor(readOptions, step.reading, prefix) : [];
  }

  private secondTableWords({ key, id }: Link): string[] {
    return [flagOf(key), this.fileFor(id, "table"), ...this.readingOf(id, key)];
  }

  /** The `--after` flags. A transform needs the earlier ones only if it is later used to score other records. */
  private lineageWords(step: MethodStep): string[] {
    const isScoredWith = this.recipe.steps.some(
      (consumer) =>
        "method" in consumer && linksOf(consumer).some(({ kind, id }) => kind === "model" && id === step.id),
    );
    if (step.method.startsWith("shape ") && !isScoredWith) return [];
    if (step.method !== "score" && !(isTransform(step) ? isScoredWith : methodOf(step).makesModel)) return [];
    const after = (flag: string, id: string | undefined): string[] =>
      transformersOf(this.recipe, id).flatMap((maker) => [flag, this.fileFor(maker, "model")]);
    return [
      ...after("--after", step.from),
      ...after("--score-after", linksOf(step).find(({ key }) => key === "score")?.id),
    ];
  }

  private methodWords(step: MethodStep): string[] {
    const links = linksOf(step);
    const plain = Object.entries(step.options).filter(([key]) => !links.some((link) => link.key === key));
    const [models, tables] = [
      links.filter(({ kind }) => kind === "model"),
      links.filter(({ kind }) => kind === "table"),
    ];
    return [
      ...step.method.split(" "),
      ...models.map(({ id }) => this.fileFor(id, "model")),
      ...(step.from === undefined ? [] : [this.fileFor(step.from, "table")]),
      ...models.flatMap(({ id }) => this.readingOf(id)),
      ...this.readingOf(step.from),
      ...flagsFor(methodOf(step).options, Object.fromEntries(plain)),
      ...tables.flatMap((link) => this.secondTableWords(link)),
      ...this.lineageWords(step),
    ];
  }

  /** Call it for later steps first: they determine which files a step must write. */
  wordsFor(step: Step): string[] {
    if ("input" in step) return ["inspect", asArgument(step.input), ...this.readingOf(step.id)];
    if ("model" in step) return [];
    const [table, model] = [this.files.table.get(step.id), this.files.model.get(step.id)];
    return [
      ...this.methodWords(step),
      ...(table === undefined ? [] : ["--out", table]),
      ...(model === undefined ? [] : ["--save-model", model]),
    ];
  }
}

/** The shell commands that give a step's result, after those for the steps that lead to it. A step that only reads a model has none. */
export function commandLines(recipe: Recipe, stepId: string): string[] {
  const script = new Script(recipe);
  return leadingTo(recipe, stepId)
    .steps.filter((step) => "method" in step || (step.id === stepId && "input" in step))
    .toReversed()
    .map((step) => ["sheetminer", ...script.wordsFor(step).map(shellWord)].join(" "))
    .toReversed();
}

// The workbench spells an option as the label of its field, and a command as the title of its button.

import { headlineOf, joined, optionName, type Phrase, phrasesOf, type Text } from "../../base/message.ts";
import type { Rerun } from "../../base/problems.ts";
import { exportOptions } from "../../export/options.ts";
import { readOptions } from "../../formats/options.ts";
import { allMethods, methodNamed } from "../../methods/catalogue.ts";
import { defaultInWords, type Option, type Options } from "../../options/option.ts";
import type { Step } from "../../recipes/recipe.ts";
import { formOf, labelOf } from "./methods.ts";

export interface ShownPhrase {
  readonly text: string;
  /** It is the label of an option, or the title of a method. */
  readonly isName?: boolean;
  /** The field of the step's own form that it names. */
  readonly key?: string;
}

/** The label of an option of another form. Where the forms differ on it, its key in ordinary words. */
function labelElsewhere(key: string): string {
  const declaring = [readOptions, exportOptions, ...allMethods.map(({ options }) => options)];
  const labels = declaring.flatMap((options: Options) =>
    Object.hasOwn(options, key) ? labelOf(key, options[key]) : [],
  );
  return new Set(labels).size === 1 ? labels[0] : headlineOf(optionName(key));
}

function shown(phrase: Phrase, step: Step | undefined): ShownPhrase {
  if (typeof phrase === "string") return { text: phrase };
  if ("command" in phrase) return { text: methodNamed(phrase.command)?.title ?? phrase.command, isName: true };
  const [own, { option: key, isOff }] = [step ? formOf(step).options : {}, phrase];
  const option = Object.hasOwn(own, key) ? own[key] : undefined;
  const label = option ? labelOf(key, option) : labelElsewhere(key);
  // The field of a switch that is on by default already asks for its opposite.
  const isOpposite = option ? option.default === true : label.startsWith("No ");
  return { text: label + (isOff && !isOpposite ? ": no" : ""), isName: true, key: option && key };
}

export const shownPhrases = (text: Text, step?: Step): ShownPhrase[] =>
  phrasesOf(text).map((phrase) => shown(phrase, step));

/** As plain text, for where names cannot be styled. */
export const shownText = (text: Text, step?: Step): string =>
  shownPhrases(text, step)
    .map((phrase) => phrase.text)
    .join("");

/** Without the sentences that hold only for the command line: on repeating a flag, or on options that have no field. */
export function helpOf({ help }: Option, step: Step): Text {
  const sentences: Phrase[][] = [[]];
  for (const phrase of phrasesOf(help)) {
    const [first, ...later] = typeof phrase === "string" ? phrase.split(/(?<=\.) /) : [phrase];
    sentences[sentences.length - 1].push(first);
    sentences.push(...later.map((start) => [start]));
  }
  const fields = { ...readOptions, ...formOf(step).options };
  const applies = (phrase: Phrase): boolean =>
    typeof phrase === "string"
      ? !phrase.startsWith("Repeat it for ")
      : "command" in phrase || Object.hasOwn(fields, phrase.option);
  return joined(
    sentences.filter((phrases) => phrases.every(applies)).map((phrases) => ({ phrases })),
    " ",
  );
}

/** What applies while a field is empty. */
export const defaultOf = (option: Option, step: Step): string => shownText(defaultInWords(option), step);

/** "K: 5; Normalize". A setting that is cleared is left out. */
export function settingsInWords(declared: Options, { options }: Rerun): string {
  const settings = Object.entries(options).flatMap(([key, value]) => {
    if (value === null) return [];
    return value === true ? labelOf(key, declared[key]) : changesInWords(declared, { options: { [key]: value } });
  });
  return settings.join("; ");
}

/** "Split: 60,40; Tick Normalize". */
export function changesInWords(declared: Options, { options }: Rerun): string {
  const changes = Object.entries(options).map(([key, value]) => {
    const option = declared[key];
    const label = labelOf(key, option);
    if (typeof value === "boolean" && option.need !== "optional")
      return `${value === option.default ? "Untick" : "Tick"} ${label}`;
    if (value === null) return `Clear ${label}`;
    return `${label}: ${typeof value === "boolean" ? (value ? "yes" : "no") : [value].flat().map(String).join()}`;
  });
  return changes.join("; ");
}

import { joined, msg, optionName, plainText, type Text } from "../base/message.ts";
import { flagOf, listed } from "../base/words.ts";
import type { OptionType } from "./values.ts";

export interface Hints {
  /** What it does, as one or two sentences. */
  readonly help: Text;
  /** Its name in a form, where its flag would not do. */
  readonly label?: string;
  /** The heading that it stands under in help and in forms. */
  readonly group: string;
  /** Describes the default, where that is not a fixed value. */
  readonly otherwise?: Text;
  /** Help leaves it out, since another option's help covers it. */
  readonly isMinor?: boolean;
  /** A form shows it at once. Required options are shown so too, and all others are folded away. */
  readonly isMain?: boolean;
  /** What a new form starts with, where the default is the textbook's and would mislead a newcomer. */
  readonly proposed?: number | string | boolean;
  /** It has an effect only while another option is on, or has one of these values. */
  readonly when?: { readonly option: string; readonly is?: readonly string[] };
}

type Presence = "required" | "optional" | "defaulted";

/** One option. Flags, help, forms, types and reference pages all come from this. */
export interface Option<T = unknown, N extends Presence = Presence> extends Hints {
  readonly value: OptionType<T>;
  readonly need: N;
  readonly default?: T;
}

export type Options = Readonly<Record<string, Option>>;

export function required<T>(value: OptionType<T>, hints: Hints): Option<T, "required"> {
  return { ...hints, value, need: "required" };
}

export function optional<T>(value: OptionType<T>, hints: Hints): Option<T, "optional"> {
  return { ...hints, value, need: "optional" };
}

export function defaulted<T>(value: OptionType<T>, byDefault: NoInfer<T>, hints: Hints): Option<T, "defaulted"> {
  return { ...hints, value, need: "defaulted", default: byDefault };
}

type TypeOf<O> = O extends Option<infer T> ? T : never;

/** Option values by key. Only those whose presence is in `Guaranteed` are required. */
type OptionValues<O extends Options, Guaranteed extends Presence> = {
  readonly [K in keyof O as O[K]["need"] extends Guaranteed ? K : never]: TypeOf<O[K]>;
} & {
  readonly [K in keyof O as O[K]["need"] extends Guaranteed ? never : K]?: TypeOf<O[K]>;
};

/** What a caller passes. */
export type RawOptions<O extends Options> = OptionValues<O, "required">;

/** What a method receives: checked, and with the defaults filled in. */
export type Resolved<O extends Options> = OptionValues<O, "required" | "defaulted">;

/** A switch that is on by default is turned off by its `--no-` form. */
export function flagFor(key: string, option: Option): string {
  return option.default === true ? flagOf(`no-${key}`) : flagOf(key);
}

/** The flag with what it takes: `--cutoff SHARE`. */
export function usageOf(key: string, option: Option): string {
  if (option.value.kind === "switch" && option.need === "optional") return `${flagOf(key)}, ${flagOf(`no-${key}`)}`;
  return `${flagFor(key, option)} ${option.value.placeholder}`.trimEnd();
}

/** What applies when the option is not given, in words. Empty where there is nothing to say. */
export function defaultInWords(option: Option): Text {
  if (option.need === "required") return "required";
  if (option.otherwise !== undefined) return option.otherwise;
  const shown = option.value.kind === "switch" ? [] : [option.default ?? []].flat();
  return shown.map(String).join(",");
}

export function conditionInWords(when: NonNullable<Hints["when"]>): Text {
  return joined([optionName(when.option), ...(when.is ? [listed(when.is, { joiner: "or" })] : [])], " ");
}

/** The help, with the choices and the condition. */
export function helpInWords(option: Option): string {
  const choices = option.value.choices ? [`One of ${option.value.expects}.`] : [];
  return plainText(
    joined([option.help, ...choices, ...(option.when ? [msg`With ${conditionInWords(option.when)}.`] : [])], " "),
  );
}

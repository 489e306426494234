import { call, derived, either, equals, holds, minus, named, sum } from "../build.ts";
import type { Expression } from "../graph.ts";
import { valueOf } from "./conversions.ts";
import { anything, type Fallible, type FormulaFunction, optional, setting, strict, text, whole } from "./definition.ts";
import { fixed, Mistake, needsOf, resultOf, textIn, truth } from "./operand.ts";
import { caseless, joined } from "./operators.ts";
import { chosen } from "./presence.ts";
import { formatted } from "./text-format.ts";

const ONE = fixed("number", 1);

const lengthOf = (of: Expression): Expression => (typeof of === "string" ? Array.from(of).length : call("length", of));
const slice = (of: Expression, start: Expression, count: Expression): Expression => call("slice", of, start, count);
const from = (of: Expression, start: Expression): Expression => (start === 1 ? of : slice(of, start, lengthOf(of)));

/** `ofEmpty` where the part is empty, which the languages treat in different ways. */
function unlessEmpty(part: Expression, ofEmpty: Expression, otherwise: Expression): Expression {
  if (typeof part === "string") return part === "" ? ofEmpty : otherwise;
  return either(equals(lengthOf(part), 0), ofEmpty, otherwise);
}

/** Occurrences up to this one are found one after another, which every language can do. */
const MOST_STEPS = 5;

/** The position of an occurrence of a part that is not empty, or 0. */
function nthPosition(within: Expression, part: Expression, nth: Expression): Expression {
  if (typeof nth !== "number" || nth < 1 || nth > MOST_STEPS) return call("findNth", within, part, nth);
  if (nth === 1) return call("find", within, part);
  const earlier = derived("Position", nthPosition(within, part, nth - 1));
  const start = sum([earlier, lengthOf(part)]);
  const next = derived("Position", either(equals(earlier, 0), 0, call("find", from(within, start), part)));
  return either(equals(next, 0), 0, sum([start, next, -1]));
}

function position(part: Expression, within: Expression, start: Expression, how: "find" | "findPattern"): Fallible {
  const rest = from(within, start);
  const found = derived("Position", unlessEmpty(part, 1, call(how, rest, part)));
  return {
    value: start === 1 ? found : sum([found, start, -1]),
    failures: [
      [holds(start, "<", 1), "domain"],
      ...(start === 1 ? [] : [[holds(start, ">", sum([lengthOf(within), 1])), "domain"] as const]),
      [equals(found, 0), "search"],
    ],
  };
}

function search(part: Expression, within: Expression, start: Expression): Fallible {
  const isPlain = typeof part === "string" && !/[*?~]/.test(part);
  const lower = named("In lower case", caseless(within, part));
  return position(caseless(part), lower, start, isPlain ? "find" : "findPattern");
}

function substitute(of: Expression, part: Expression, other: Expression, nth?: Expression): Expression | Fallible {
  if (nth === undefined) return unlessEmpty(part, of, call("replace", of, part, other));
  const at = derived("Position", unlessEmpty(part, 0, nthPosition(of, part, nth)));
  const changed = call("concat", slice(of, 1, minus(at, 1)), other, from(of, sum([at, lengthOf(part)])));
  return { value: either(equals(at, 0), of, changed), failures: [[holds(nth, "<", 1), "domain"]] };
}

function textBeside(side: "before" | "after"): FormulaFunction {
  const OFF = fixed("number", 0);
  const build: FormulaFunction["build"] = (args, name) => {
    const [of, part, nth, ignoresCase, matchesEnd] = args.map(({ value }) => value);
    if (nth === 0) throw new Mistake("Occurrences count from 1, or from -1 at the end.", 2);
    const [within, sought] = ignoresCase === 0 ? [of, part] : [caseless(of, part), caseless(part)];
    const edge = either(holds(nth, ">", 0), 1, sum([lengthOf(of), 1]));
    const at = derived("Position", unlessEmpty(part, edge, nthPosition(within, sought, nth)));
    const cut = side === "before" ? slice(of, 1, minus(at, 1)) : from(of, sum([at, lengthOf(part)]));
    let [value, found]: Expression[] = [cut, at];
    if (matchesEnd !== 0) {
      // The far end of the text counts as one more occurrence.
      const nearer =
        typeof nth === "number" ? nth - Math.sign(nth) : either(holds(nth, ">", 0), sum([nth, -1]), sum([nth, 1]));
      const earlier = nearer === 0 ? 1 : either(equals(nearer, 0), 1, nthPosition(within, sought, nearer));
      value = either(equals(at, 0), either(holds(nth, side === "before" ? ">" : "<", 0), of, ""), cut);
      found = derived("Is found", sum([at, earlier]));
    }
    const given = args.slice(0, 3);
    const result = resultOf(name, "text", value, given, [
      [equals(nth, 0), "domain"],
      [equals(found, 0), "search"],
    ]);
    if (args.length < 6) return result;
    return chosen(name, [truth(equals(found, 0), resultOf(name, "number", found, given).needs)], [args[5], result]);
  };
  return {
    parameters: [
      text("text"),
      text("delimiter"),
      { ...optional(whole("occurrence"), ONE), blank: ONE },
      optional(setting(whole("ignore_case")), OFF),
      optional(setting(whole("match_end")), OFF),
      optional(anything("if_not_found")),
    ],
    help: `The text ${side} a delimiter. An occurrence of -1 is the last.`,
    build,
  };
}

const counted = (value: Expression, count: Expression): Fallible => ({
  value,
  failures: [[holds(count, "<", 0), "domain"]],
});

const CONCAT: FormulaFunction = {
  parameters: [text("text")],
  repeats: 1,
  help: "Joins texts, as & does. A missing value adds nothing.",
  build: joined,
};

const SOUGHT = [text("part"), text("text"), optional(whole("start"), ONE)];

export const TEXT: Readonly<Record<string, FormulaFunction>> = {
  LEFT: strict("text", [text("text"), optional(whole("count"), ONE)], "The first characters of a text.", (of, count) =>
    counted(slice(of, 1, count), count),
  ),
  RIGHT: strict("text", [text("text"), optional(whole("count"), ONE)], "The last characters of a text.", (of, count) =>
    counted(slice(of, sum([minus(lengthOf(of), count), 1]), count), count),
  ),
  MID: strict(
    "text",
    [text("text"), whole("start"), whole("count")],
    "Characters from the middle of a text. The first is at 1.",
    (of, start, count) => ({
      value: slice(of, start, count),
      failures: [
        [holds(start, "<", 1), "domain"],
        [holds(count, "<", 0), "domain"],
      ],
    }),
  ),
  LEN: strict("number", [text("text")], "The number of characters.", lengthOf),
  UPPER: strict("text", [text("text")], "A text in capitals.", (of) => call("upper", of)),
  LOWER: strict("text", [text("text")], "A text in lower case.", (of) => call("lower", of)),
  PROPER: strict("text", [text("text")], "A text with a capital at the start of each word.", (of) =>
    call("proper", of),
  ),
  TRIM: strict("text", [text("text")], "A text without outer spaces, and with one between words.", (of) =>
    call("trim", of),
  ),
  SUBSTITUTE: strict(
    "text",
    [text("text"), text("old"), text("new"), optional(whole("occurrence"))],
    "Replaces a part of a text everywhere, or at one occurrence. Case matters.",
    substitute,
  ),
  FIND: strict("number", SOUGHT, "The position of a part in a text. Case matters.", (part, within, start) =>
    position(part, within, start, "find"),
  ),
  SEARCH: strict(
    "number",
    SOUGHT,
    "The position of a part in a text, whatever its case. ? and * are wildcards.",
    search,
  ),
  EXACT: {
    parameters: [text("text1"), text("text2")],
    help: "TRUE where two texts are the same, in their case too.",
    build: (args) => truth(equals(args[0].value, args[1].value), needsOf(args)),
  },
  CONCAT,
  CONCATENATE: { ...CONCAT, help: "The older name of CONCAT." },
  TEXTBEFORE: textBeside("before"),
  TEXTAFTER: textBeside("after"),
  VALUE: {
    parameters: [anything("text")],
    help: "The number that a text spells, such as 1,250.50, $3 or 12%.",
    build: ([of]) => valueOf(of),
  },
  TEXT: {
    parameters: [anything("value"), setting(text("format"))],
    help: 'A number or a date as text, in a format such as "#,##0.00", "0%", "yyyy-mm" or "ddd".',
    build: ([of, format]) => formatted(of, textIn(format.value)),
  },
};

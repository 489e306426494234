import { msg } from "../../base/message.ts";
import { namesOf, suggestNames } from "../../base/names.ts";
import { Refusal, type Warning, warning } from "../../base/problems.ts";
import { counted, listed, quoted, roughly } from "../../base/words.ts";
import { type Arithmetic, isReading } from "../../expression/graph.ts";
import { foldsBeyondAscii } from "../../expression/spellings.ts";
import { layersOf } from "../../expression/walk.ts";
import { readPair, splitPairs } from "../../models/matching.ts";
import type { Model } from "../../models/model.ts";
import { usageOf } from "../../options/option.ts";
import { arithmeticOf } from "../arithmetic/describe.ts";
import { type ExportOptions, exportOptions } from "../options.ts";
import { changesUnknownCase } from "./calls.ts";
import type { Dialect } from "./dialect.ts";
import { DIALECTS } from "./dialects.ts";
import { scoringSelect, type SourceColumn } from "./select.ts";

/** The names between separators. One in quotation marks may hold them, and a doubled mark for each of its own. */
function namesIn(list: string, separator: "." | ",", option: string): string[] {
  const pattern = new RegExp(`\\s*(?:"((?:[^"]|"")*)"\\s*|([^${separator}]*))[${separator}]`, "gy");
  const names = Array.from((list + separator).matchAll(pattern), ([, inQuotes, bare]) => {
    return bare === undefined ? inQuotes.replaceAll('""', '"') : bare.trim();
  });
  if (!names.includes("")) return names;
  throw new Refusal("bad-option", `--${option} has an empty name in ${quoted(list)}.`, option);
}

function mappedColumns(names: readonly string[], map: readonly string[]): SourceColumn[] {
  const mapped = new Map<number, string>();
  for (const pair of map.flatMap((entry) => splitPairs(entry, names))) {
    const [input, column] = readPair(pair, names) ?? [];
    if (input === undefined || !column) {
      const [typed] = pair.split("=");
      const fault = /=./.test(pair)
        ? `The model has no input ${quoted(typed)}. ${suggestNames(names, typed, "inputs")}`
        : `${quoted(pair)} names no column.`;
      throw new Refusal("bad-map", msg`--map takes INPUT=COLUMN. ${fault}`, "map");
    }
    if (mapped.has(input)) throw new Refusal("bad-map", msg`--map names ${quoted(names[input])} twice.`, "map");
    mapped.set(input, column);
  }
  return names.map((name, at) => ({ name: mapped.get(at) ?? name }));
}

function refuseWithout(key: "dialect" | "table"): Refusal {
  const option = exportOptions[key];
  const choices = option.value.choices ? ` One of ${option.value.expects}.` : "";
  return new Refusal("option-needed", msg`--as sql needs ${usageOf(key, option)}. ${option.help}${choices}`, key);
}

/** The columns in which the engine would miss some spellings that `score` takes for a category. */
export function partlyFoldedColumns({ inputs, features }: Arithmetic, dialect: Dialect): string[] {
  if (dialect.lowersOnlyAscii !== "always") return [];
  const names = (layersOf(features)[0] ?? []).flatMap(({ definition: read }) =>
    isReading(read) && read.op === "text" && foldsBeyondAscii(read) ? inputs[read.input].name : [],
  );
  return [...new Set(names)];
}

function caseWarnings(arithmetic: Arithmetic, dialect: Dialect): Warning[] {
  const names = partlyFoldedColumns(arithmetic, dialect);
  const message = `${dialect.title} knows the case of only A to Z. Categories of ${listed(names)} with other letters match as trained, in lower case, in capitals and with capital initials. In another mix of cases they count as unseen, although "score" would match them.`;
  const where = dialect.lowersOnlyAscii === "always" ? "" : " in a database with the C locale";
  const ofFormulas = `${dialect.title} knows the case of only A to Z${where}. A formula of this model changes the case of text, or compares two columns of it, so with other letters its result may differ from that of "score".`;
  const messages = [names.length > 0 && message, changesUnknownCase(arithmetic.features, dialect) && ofFormulas];
  return messages.flatMap((one) => (one ? warning("case-partly-matched", one) : []));
}

function lengthWarnings(sql: string, { title, longestQuery }: Dialect): Warning[] {
  const [most, settings] = longestQuery ?? [Infinity];
  const { length } = new TextEncoder().encode(sql);
  const message = `The query has ${counted(length, "byte")}, and by default ${title} may take only ${roughly(most)}. Raise ${settings} to run it.`;
  return length > most ? [warning("query-too-long", message)] : [];
}

/** The scoring SELECT, from the options as a user gives them. */
export function sqlExport(
  model: Model,
  { dialect, table, keep, map = [] }: ExportOptions,
): { content: string; warnings: Warning[] } {
  const arithmetic = arithmeticOf(model);
  // A mapping may name an input that the model never uses.
  const names = [...new Set(namesOf(model.inputs))];
  if (dialect === undefined) throw refuseWithout("dialect");
  if (table === undefined) throw refuseWithout("table");
  const from = namesIn(table, ".", "table")
    .map((name) => DIALECTS[dialect].quoteName(name))
    .join(".");
  const kept = keep?.flatMap((entry) => (names.includes(entry) ? entry : namesIn(entry, ",", "keep")));
  const mapped = mappedColumns(names, map);
  const columns = arithmetic.inputs.map(({ name }) => mapped[names.indexOf(name)]);
  const content = `${scoringSelect(model, { dialect, from, keep: kept && [...new Set(kept)], columns }).sql}\n`;
  const warnings = [...caseWarnings(arithmetic, DIALECTS[dialect]), ...lengthWarnings(content, DIALECTS[dialect])];
  return { content, warnings };
}

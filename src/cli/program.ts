import { Command, Option as Flag } from "commander";
import { groupBy } from "../base/arrays.ts";
import { flagOf } from "../base/words.ts";
import { EXAMPLE_PREFIX, EXAMPLES } from "../examples/examples.ts";
import { allMethods, groupOf } from "../methods/catalogue.ts";
import type { Method } from "../pipeline/method.ts";
import { flagFor, type Option, type Options } from "../options/option.ts";
import { wrapped } from "../writers/text-width.ts";
import { EXAMPLES_PURPOSE, groupHelp, methodHelp, programHelp, toolHelp } from "./help.ts";
import { flagsOf, type Invocation, modelKey } from "./options.ts";
import { run } from "./run.ts";
import { TOOLS } from "./tools.ts";

function flagsFor(key: string, option: Option): Flag[] {
  const { kind, combine, fromText = (typed: string): unknown => typed } = option.value;
  if (kind === "switch")
    return option.need === "optional"
      ? [new Flag(flagOf(key)), new Flag(flagOf(`no-${key}`))]
      : [new Flag(flagFor(key, option))];
  const isList = kind === "list" || kind === "columns";
  const parse = (typed: string, earlier: unknown): unknown =>
    isList
      ? [earlier ?? [], fromText(typed)].flat()
      : fromText(combine && typeof earlier === "string" ? combine(earlier, typed) : typed);
  return [new Flag(`${flagOf(key)} <value>`).argParser(parse)];
}

/** Returns a function that gives the flags that were typed, with their values. */
function addFlags(command: Command, options: () => Options): () => Pick<Invocation, "flags" | "flagsInOrder"> {
  const flagsInOrder: [string, unknown][] = [];
  const add = (key: string, flag: Flag): void => {
    command.addOption(flag).on(`option:${flag.name()}`, () => {
      const value: unknown = command.getOptionValue(key);
      flagsInOrder.push([key, Array.isArray(value) ? value.slice(-1) : value]);
    });
  };
  // All commands together have thousands of flags, so only the one that is run gets its own.
  command.parent?.hook("preSubcommand", (_, chosen) => {
    if (chosen !== command) return;
    for (const [key, option] of Object.entries(options())) for (const flag of flagsFor(key, option)) add(key, flag);
  });
  return () => {
    const typed = Object.entries(command.opts()).filter(([key]) => command.getOptionValueSource(key) === "cli");
    return { flags: Object.fromEntries(typed), flagsInOrder };
  };
}

function examplesText(width: number): string {
  const entries = EXAMPLES.flatMap(({ name, holds, suits, credit }) => {
    return [
      EXAMPLE_PREFIX + name,
      ...wrapped(`${holds}. For ${suits}. ${credit}.`, width - 4).map((line) => `    ${line}`),
    ];
  });
  return `${entries.join("\n")}\n\nAn example stands wherever a file can:\n  sheetminer inspect example:cars --out cars.csv\n`;
}

/** Builds the commands from the catalogue and the tools. */
export function buildProgram(version: string, width: number, signal: AbortSignal): Command {
  const withHelp = (command: Command, text: () => string): Command => command.configureHelp({ formatHelp: text });
  const program = new Command("sheetminer").version(version).exitOverride().enablePositionalOptions();
  program.configureOutput({
    outputError: (message, write) =>
      write(message.replace(/^error: (.)/, (_, first: string) => `Error: ${first.toUpperCase()}`)),
  });
  withHelp(program, () => programHelp(width)).showHelpAfterError("Add --help to see what it takes.");

  const addMethod = (parent: Command, name: string, method: Method): void => {
    const command = withHelp(parent.command(name), () => methodHelp(method, width));
    const takesModel = modelKey(method) !== undefined;
    if (takesModel) command.argument("<MODEL>");
    command.argument(method.mayLackInput ? "[INPUT]" : "<INPUT>");
    const typed = addFlags(command, () => flagsOf(method));
    command.action(async () => {
      const [model, input] = [takesModel ? command.args[0] : undefined, command.args.at(Number(takesModel))];
      await run({ method, ...typed(), model, input }, signal);
    });
  };
  for (const [name, methods] of groupBy(allMethods, groupOf)) {
    const group =
      methods[0].command === name ? undefined : withHelp(program.command(name), () => groupHelp(name, width));
    for (const method of methods)
      addMethod(group ?? program, group ? method.command.slice(name.length + 1) : name, method);
  }
  for (const tool of TOOLS) {
    const command = withHelp(program.command(tool.name), () => toolHelp(tool, width));
    for (const name of tool.args) command.argument(name.startsWith("[") ? name : `<${name}>`);
    const typed = addFlags(command, () => tool.options);
    command.action(async () => (await tool.load())(command.args, typed().flags, signal));
  }
  const examples = withHelp(program.command("examples"), () => `${EXAMPLES_PURPOSE}.\n\nUsage: sheetminer examples\n`);
  examples.action(() => void process.stdout.write(examplesText(width)));
  return program;
}

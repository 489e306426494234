import type { MessagePort } from "node:worker_threads";
import { CommanderError } from "commander";
import { Refusal } from "../base/problems.ts";
import { useThreads } from "../base/thread-pool.ts";
import { nodeThreads } from "../node/threads.ts";
import { EXIT, tellBug, tellCancelled } from "./exit.ts";
import { buildProgram } from "./program.ts";
import { cancelThrough } from "./signals.ts";
import { tell, widthFor } from "./terminal.ts";

export interface CommandLine {
  readonly args: readonly string[];
  readonly version: string;
  /** Leads to the supervisor. */
  readonly port: MessagePort;
}

/** Runs one command line, and returns its exit status. */
export async function runCommand({ args, version, port }: CommandLine): Promise<number> {
  useThreads(nodeThreads);
  const signal = cancelThrough(port);
  try {
    const program = buildProgram(version, widthFor(process.stdout), signal);
    await program.parseAsync(args.length === 0 ? ["--help"] : args, { from: "user" });
    return EXIT.done;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.refused;
    if (signal.aborted) return tellCancelled();
    if (!(error instanceof Refusal)) return tellBug(error);
    tell("Error", error.message);
    return EXIT.refused;
  }
}

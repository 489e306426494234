// The command runs on a thread of its own, so that this one is free to answer signals whatever the command is doing.
import { once } from "node:events";
import { MessageChannel, Worker } from "node:worker_threads";
import { codeOf } from "../files/errors.ts";
import { hasAddressLimit } from "../node/threads.ts";
import type { ThreadData } from "./command-thread.ts";
import type { CommandLine } from "./command.ts";
import { EXIT, tellBug } from "./exit.ts";
import { loadCommand } from "./load-command.ts";
import { Supervisor } from "./supervisor.ts";
import { hasColors, tell } from "./terminal.ts";

/** Nothing, where threads are forbidden. */
function startThread(line: CommandLine): Worker | undefined {
  if (hasAddressLimit()) return undefined;
  const terminals = [process.stdout, process.stderr].map((stream) =>
    stream.isTTY ? { columns: stream.columns, isColored: hasColors(stream) } : undefined,
  );
  try {
    const workerData: ThreadData = { line, terminals };
    return new Worker(new URL("command-thread.js", import.meta.url), { workerData, transferList: [line.port] });
  } catch {
    return undefined;
  }
}

async function statusOf(thread: Worker): Promise<number> {
  try {
    return Number((await once(thread, "exit"))[0]);
  } catch (error) {
    if (codeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") return tellBug(error);
    tell("Error", "Out of memory. Use fewer rows or columns, or allow more with NODE_OPTIONS=--max-old-space-size=MB.");
    return EXIT.refused;
  }
}

/** Runs one command line, and returns its exit status. */
export async function main(args: readonly string[], version: string): Promise<number> {
  const { port1, port2 } = new MessageChannel();
  const line = { args, version, port: port2 };
  const thread = startThread(line);
  const supervisor = new Supervisor(port1, () => void thread?.terminate());
  // A reader such as `head` that has seen enough is no failure.
  process.stdout.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") tell("Error", `Cannot write to standard output: ${error.message}`);
    process.exit(codeOf(error) === "EPIPE" ? EXIT.done : EXIT.refused);
  });
  // A terminal that has hung up takes no more messages, and the thread must not wait for it.
  process.stderr.on("error", () => thread?.stderr.resume());
  const status = await (thread ? statusOf(thread) : (await loadCommand()).runCommand(line));
  supervisor.release();
  return supervisor.hasStopped ? EXIT.cancelled : status;
}

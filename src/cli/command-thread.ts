// The thread that runs the command. Node passes its output on to the main thread's, but gives it no terminal or input.
import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import { workerData } from "node:worker_threads";
import type { CommandLine } from "./command.ts";
import { loadCommand } from "./load-command.ts";

export interface ThreadData {
  readonly line: CommandLine;
  /** For standard output and standard error, where they are terminals. */
  readonly terminals: readonly ({ readonly columns: number; readonly isColored: boolean } | undefined)[];
}

/** As Node opens it for the main thread. */
function openStandardInput(): Readable {
  const [tty, net] = [process.getBuiltinModule("node:tty"), process.getBuiltinModule("node:net")];
  if (tty.isatty(0)) return new tty.ReadStream(0);
  try {
    return new net.Socket({ fd: 0, readable: true, writable: false });
  } catch {
    // It is neither a pipe nor a socket.
    return createReadStream("", { fd: 0, autoClose: false });
  }
}

const { line, terminals }: ThreadData = workerData;
let input: Readable | undefined;
Object.defineProperty(process, "stdin", { get: () => (input ??= openStandardInput()) });
for (const [at, stream] of [process.stdout, process.stderr].entries()) {
  const terminal = terminals[at];
  if (terminal) Object.assign(stream, { isTTY: true, columns: terminal.columns, hasColors: () => terminal.isColored });
}
process.exitCode = await (await loadCommand()).runCommand(line);

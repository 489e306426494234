import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { removeTemporary } from "../files/temporary.ts";
import { tellCancelled } from "./exit.ts";
import type { Notice } from "./signals.ts";
import { clearLine } from "./terminal.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** How long a cancelled command has to end by itself. */
const GRACE_MILLISECONDS = 500;
/** A thread inside native code, such as `JSON.parse`, cannot be stopped, and `process.exit` would wait for it. */
const STOP_MILLISECONDS = 200;

/**
 * Answers signals for the command at the other end of a port. The first asks it to cancel, and stops it if it does
 * not. A second ends the process. Temporary files are removed however it ends.
 */
export class Supervisor {
  /** Whether the command was stopped by force. */
  hasStopped = false;
  private readonly port: MessagePort;
  private readonly stopThread: () => void;
  private readonly paths: string[] = [];
  private connections = 0;
  private deadline: NodeJS.Timeout | undefined;

  constructor(port: MessagePort, stopThread: () => void) {
    this.port = port;
    this.stopThread = stopThread;
    port.on("message", (notice: Notice) => this.hear(notice)).unref();
    for (const name of SIGNALS) process.on(name, this.onSignal);
    process.once("exit", () => this.cleanUp());
  }

  /** Gives signals back their own effect. */
  release(): void {
    clearTimeout(this.deadline);
    for (const name of SIGNALS) process.off(name, this.onSignal);
  }

  private hear(notice: Notice): void {
    if (notice === "printing") this.release();
    else if ("path" in notice) this.paths.push(notice.path);
    else if ((this.connections += notice.connections) === 0) this.deadline?.refresh();
  }

  private readonly onSignal = (name: NodeJS.Signals): void => {
    if (this.deadline) return this.kill(name);
    // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a thread has no origin
    this.port.postMessage("cancel");
    this.deadline = setTimeout(() => this.stop(name), GRACE_MILLISECONDS).unref();
  };

  private stop(name: NodeJS.Signals): void {
    // Only the command can stop its query and undo its work on a server, so that is waited for.
    if (this.connections > 0 || this.hasStopped) return;
    this.hasStopped = true;
    this.stopThread();
    clearLine();
    tellCancelled();
    setTimeout(() => this.kill(name), STOP_MILLISECONDS).unref();
  }

  private kill(name: NodeJS.Signals): void {
    this.cleanUp();
    this.release();
    process.kill(process.pid, name);
  }

  private cleanUp(): void {
    for (let next; (next = receiveMessageOnPort(this.port));) this.hear(next.message);
    this.paths.forEach(removeTemporary);
  }
}

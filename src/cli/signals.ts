// The command's side of cancelling. Signals themselves reach only the main thread: see supervisor.ts.
import type { MessagePort } from "node:worker_threads";
import { onUnfinished, type Unfinished } from "../files/temporary.ts";

/** What the command tells its supervisor. */
export type Notice = Unfinished | "printing";

let notify: ((notice: Notice) => void) | undefined;

/** Aborted by the supervisor's message. */
export function cancelThrough(port: MessagePort): AbortSignal {
  const cancel = new AbortController();
  // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a thread has no origin
  notify = (notice) => port.postMessage(notice);
  onUnfinished(notify);
  port.once("message", () => {
    cancel.abort();
    // Standard input may never end by itself.
    process.stdin.destroy();
  });
  port.unref();
  return cancel.signal;
}

/** Gives signals back their own effect, which ends the process at once, whatever it is doing. */
export function endOnSignal(): void {
  notify?.("printing");
}

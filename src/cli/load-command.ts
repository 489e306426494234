import module from "node:module";
import type * as Command from "./command.ts";

/** The command is built apart, so that only the thread that runs it loads it. */
export function loadCommand(): Promise<typeof Command> {
  // From Node 22 on, compiled code is kept for the next run.
  if ("enableCompileCache" in module && typeof module.enableCompileCache === "function") module.enableCompileCache();
  return import(new URL("command.js", import.meta.url).href);
}

import { tell } from "./terminal.ts";

export const EXIT = { done: 0, bug: 1, refused: 2, cancelled: 130 };

export function tellCancelled(): number {
  tell("", "Cancelled. No file was written.");
  return EXIT.cancelled;
}

export function tellBug(error: unknown): number {
  tell("Error", "This is a bug in Sheetminer. Please report it, with what follows.");
  console.error(error);
  return EXIT.bug;
}

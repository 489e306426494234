import { moveInHistory } from "../project/current.ts";
import { openFiles, openPasted } from "../project/opening.ts";

const isTyping = ({ target }: Event): boolean =>
  target instanceof HTMLElement &&
  (target.isContentEditable || target.matches("textarea, input:not([type=checkbox], [type=range])"));

/** Dropping files, pasting cells, and the keys for undo work anywhere on the page. */
export function listenForGestures(): void {
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    openFiles(event.dataTransfer.files);
  });
  addEventListener("paste", (event) => {
    if (!event.clipboardData || isTyping(event)) return;
    // Excel puts a picture of the cells beside their text.
    const text = event.clipboardData.getData("text/plain");
    if (text.trim().includes("\n")) openPasted(text);
    else openFiles(event.clipboardData.files);
  });
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || isTyping(event) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    void moveInHistory(key === "z" && !event.shiftKey ? "past" : "future");
  });
}

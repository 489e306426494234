import type { Slices } from "../base/task.ts";

const SLICE_LENGTH = 1_000_000;
const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"\\,[]{}', (sign) =>
  sign.charCodeAt(0),
);

/** Parses the list that opens at `start`, some items at a time. Also gives the position of its closing bracket. */
function* listAt(
  text: string,
  start: number,
  parse: (json: string) => unknown,
  sliceLength: number,
): Slices<[unknown[], number]> {
  const items: unknown[] = [];
  for (let at = start, from = start + 1, depth = 0; at < text.length; at++) {
    const sign = text.charCodeAt(at);
    if (sign === QUOTE) at = endOfString(text, at);
    else if (sign === OPEN_LIST || sign === OPEN_OBJECT) depth++;
    else if (sign === CLOSE_LIST || sign === CLOSE_OBJECT) depth--;
    if (depth > 0 && (depth > 1 || sign !== COMMA || at - from < sliceLength)) continue;
    const slice = parse(`[${text.slice(from, at)}${depth === 0 ? text[at] : "]"}`);
    // A slice is empty beside a cut only if a comma is stray.
    if (!Array.isArray(slice) || (slice.length === 0 && (depth > 0 || items.length > 0))) break;
    for (const item of slice) items.push(item);
    if (depth === 0) return [items, at];
    from = at + 1;
    yield at / text.length;
  }
  throw new SyntaxError("A list is not well formed.");
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at;
}

/**
 * What `parse` gives for a document, whose outermost lists are parsed in slices, so that reading it can be cancelled.
 * The positions in its errors are not those of the document.
 */
export function* parseInSlices(
  text: string,
  parse: (json: string) => unknown,
  sliceLength = SLICE_LENGTH,
): Slices<unknown> {
  const lists: unknown[][] = [];
  // The document with each of those lists replaced by a list of its number.
  let [outline, from] = ["", 0];
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) === QUOTE) at = endOfString(text, at);
    else if (text.charCodeAt(at) === OPEN_LIST) {
      const [items, end] = yield* listAt(text, at, parse, sliceLength);
      outline += `${text.slice(from, at)}[${lists.push(items) - 1}]`;
      [at, from] = [end, end + 1];
    }
  }
  const filled = (value: unknown): unknown => {
    if (Array.isArray(value)) return lists[value[0]];
    if (typeof value !== "object" || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, filled(member)]));
  };
  const document = parse(outline + text.slice(from));
  return lists.length === 0 ? document : filled(document);
}

import { type Column, type ColumnType, holdsNothing, textAt, type TextColumn, textColumn, typedAt } from "./column.ts";

/** Some rows of a longer column. Without a column they are empty. */
export interface ColumnPart {
  readonly column?: Column;
  readonly rowCount: number;
}

/** The types of the columns that hold anything. An empty column says nothing of its type. */
export function typesAmong(parts: readonly ColumnPart[]): ColumnType[] {
  return [...new Set(parts.flatMap(({ column }) => (column && !holdsNothing(column) ? column.type : [])))];
}

function asTyped(column: Column, rowCount: number): TextColumn {
  if (column.type === "text") return column;
  return textColumn(
    column.name,
    rowCount,
    (row) => textAt(column, row) && (typedAt(column, row)?.trim() ?? textAt(column, row)),
  );
}

function stackTexts(name: string, parts: readonly ColumnPart[], total: number): Column {
  const [codes, codeOf] = [new Int32Array(total).fill(-1), new Map<string, number>()];
  let start = 0;
  for (const { column, rowCount } of parts) {
    if (column) {
      const own = asTyped(column, rowCount);
      const ofLevel = own.levels.map((level) => codeOf.get(level) ?? codeOf.set(level, codeOf.size).size - 1);
      for (let row = 0; row < rowCount; row++) if (own.codes[row] >= 0) codes[start + row] = ofLevel[own.codes[row]];
    }
    start += rowCount;
  }
  return { name, type: "text", codes, levels: [...codeOf.keys()] };
}

/** One column under another. Where their types differ, all cells become text, as they were typed. */
export function stackColumns(name: string, parts: readonly ColumnPart[]): Column {
  const total = parts.reduce((rows, { rowCount }) => rows + rowCount, 0);
  const types = typesAmong(parts);
  const type = types.length > 1 ? "text" : (types.at(0) ?? parts.find(({ column }) => column)?.column?.type ?? "text");
  if (type === "text") return stackTexts(name, parts, total);
  const [values, unparsed] = [new Float64Array(total).fill(NaN), new Map<number, string>()];
  let [start, labels]: [number, (readonly [string, string])?] = [0];
  for (const { column, rowCount } of parts) {
    if (column?.type === type) {
      values.set(column.values, start);
      for (const [row, text] of column.unparsed ?? []) unparsed.set(start + row, text);
      labels ??= column.labels;
    }
    start += rowCount;
  }
  return { name, type, values, ...(unparsed.size > 0 && { unparsed }), ...(labels && { labels }) };
}

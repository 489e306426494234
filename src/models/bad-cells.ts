// The wording for cells that are empty or cannot be used, in a record's Note and in warnings.
import { counted, listed } from "../base/words.ts";
import { locate, MOST_PLACES } from "../table/address.ts";
import type { Column } from "../table/column.ts";
import type { Table } from "../table/table.ts";

/** The most that are kept to be named. */
export const MOST_VALUES = 10;
const MOST_GAPS_IN_NOTE = 3;

/** `fault` is what is wrong with the values, and is absent where the cells are empty. */
export function problemText(name: string, fault: string | undefined, values: string): string {
  return fault === undefined ? `${name} is empty` : `${name} has ${values} (${fault})`;
}

/** One record's Note. Every bad value is named, but only the first few empty cells. */
export class RecordNote {
  private readonly phrases: string[] = [];
  private gaps = 0;

  add(phrase: string, isGap: boolean): void {
    if (!isGap || ++this.gaps <= MOST_GAPS_IN_NOTE) this.phrases.push(phrase);
  }

  text(): string | null {
    const more = this.gaps - MOST_GAPS_IN_NOTE;
    const rest = more > 0 ? [`${counted(more, "more cell is", "more cells are")} empty`] : [];
    return [...this.phrases, ...rest].join("; ") || null;
  }
}

/** The cells of one column that have the same fault, over one table or over many batches of one. */
export class BadCells {
  readonly name: string;
  count = 0;
  private readonly fault: string | undefined;
  private readonly places: string[] = [];
  private readonly values = new Set<string>();

  constructor(name: string, fault: string | undefined) {
    this.name = name;
    this.fault = fault;
  }

  add(table: Table, column: Column, rows: Iterable<number>, valueAt: (row: number) => string): void {
    for (const row of rows) {
      this.count++;
      if (this.places.length < MOST_PLACES) this.places.push(locate(table, column, row));
      if (this.fault !== undefined && this.values.size <= MOST_VALUES) this.values.add(valueAt(row));
    }
  }

  /** "Fuel has "Hydrogen" (not seen in training) in B3 and B9". It names at most `most` values. */
  phrase(most: number): string {
    const named = [...this.values].slice(0, most + 1).map((value, at) => (at < most ? value : "others"));
    const values = listed(named, { most: named.length });
    return `${problemText(this.name, this.fault, values)} in ${listed(this.places, { total: this.count })}`;
  }
}

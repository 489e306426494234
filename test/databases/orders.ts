import { Random } from "../../src/numeric/random.ts";

export const ORDER_COLUMNS = {
  id: "whole",
  customer: "text",
  region: "text",
  placed: "stamp",
  day: "day",
  units: "whole",
  returns: "whole",
  price: "number",
  note: "text",
};

const CUSTOMERS = [
  "Item 2",
  "item 10",
  "ITEM 10",
  "O'Neil",
  "Émile",
  "émile",
  "a  b",
  "A B",
  " pad ",
  "back\\slash",
  "東京",
];
const REGIONS = ["North", "north", "South", "West ", "", null];
const NOTES = ["12", "3.5", "late, again", "'); DROP TABLE sm_orders; --", "sm__v0", "2024-02-29", "100%", null];

/** Made-up rows with gaps, zeros to divide by, and keys in several spellings. August 2023 has none. */
export function orderRows(count) {
  const random = new Random(3);
  const pick = (items) => items[random.below(items.length)];
  const orNull = (value) => (random.below(15) === 0 ? null : value);
  return Array.from({ length: count }, (_, at) => {
    const moment = new Date(
      Date.UTC(2023, pick([5, 6, 8, 11, 12, 13]), 1 + random.below(30), 0, 0, random.below(86_400)),
    );
    return [
      3 * at + 7,
      orNull(pick(CUSTOMERS)),
      pick(REGIONS),
      orNull(moment.toISOString().slice(0, 19)),
      moment.toISOString().slice(0, 10),
      orNull(random.below(9) - 1),
      random.below(3),
      orNull(1e6 + random.below(99_999) / 100),
      pick(NOTES),
    ];
  });
}

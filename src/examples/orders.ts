import { range } from "../base/arrays.ts";
import { Random } from "../numeric/random.ts";
import { dateFromParts, DAY, formatDate } from "../table/dates.ts";
import { pick } from "./made-up.ts";

// A made-up supplier of office furniture: its customers, three years of their orders, and the month after.

const CUSTOMER_COUNT = 300;
const [FIRST_DAY, NEW_MONTH, END] = [dateFromParts(2023, 1, 1), dateFromParts(2026, 1, 1), dateFromParts(2026, 2, 1)];

const PRODUCTS = [
  { name: "Lamp", price: 39 },
  { name: "Shelf", price: 85 },
  { name: "Chair", price: 149 },
  { name: "Desk", price: 320 },
];

const HABITS = [
  { type: "Home office", ordersAYear: 3, units: 1.2 },
  { type: "Company", ordersAYear: 5, units: 7 },
  { type: "Reseller", ordersAYear: 18, units: 4 },
];

/** How busy each month is. */
const SEASON = [0.9, 0.9, 1.05, 1, 0.95, 0.85, 0.65, 0.7, 1.3, 1.25, 1.35, 1.1];

function customers(): { id: string; region: string; habit: (typeof HABITS)[number]; since: number; until: number }[] {
  const random = new Random(7);
  return range(CUSTOMER_COUNT).map((index) => {
    const since = FIRST_DAY + (random.below(2400) - 1500) * DAY;
    const leaves = Math.max(since, FIRST_DAY) + (150 + random.below(500)) * DAY;
    return {
      id: `C${101 + index}`,
      region: pick(random, ["North", "South", "East", "West"], [3, 3, 2, 2]),
      habit: pick(random, HABITS, [5, 3, 2]),
      since,
      until: random.uniform() < 0.2 ? leaves : END,
    };
  });
}

export function accounts(): string {
  const lines = customers().map(({ id, region, habit, since }) => [id, region, habit.type, formatDate(since)].join());
  return ["Customer ID,Region,Type,Since", ...lines].join("\n");
}

function ordersBetween(first: number, end: number): string {
  const [random, all] = [new Random(8), customers()];
  const lines = ["Order,Date,Customer,Product,Units,Unit price,Status"];
  for (let [day, order] = [FIRST_DAY, 10_000]; day < end; day += DAY) {
    const busy = SEASON[new Date(day).getUTCMonth()] / 365;
    for (const { id, habit, since, until } of all) {
      if (day < since || day >= until || random.uniform() >= busy * habit.ordersAYear) continue;
      const { name, price } = pick(random, PRODUCTS, [3, 2, 3, 2]);
      const units = Math.max(1, Math.round(habit.units * Math.exp(0.4 * random.normal())));
      const status = pick(random, ["Delivered", "Cancelled"], [24, 1]);
      const line = [++order, formatDate(day), id, name, units, (price * (units >= 5 ? 0.9 : 1)).toFixed(2), status];
      if (day >= first) lines.push(line.join());
    }
  }
  return lines.join("\n");
}

export const orders = (): string => ordersBetween(FIRST_DAY, NEW_MONTH);
export const newOrders = (): string => ordersBetween(NEW_MONTH, END);

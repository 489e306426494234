import { range } from "../base/arrays.ts";
import { Random } from "../numeric/random.ts";
import { logistic, sum } from "../numeric/statistics.ts";

// None of this is real. Each table comes from a fixed seed, so it is the same everywhere.

type ExampleRow = Readonly<Record<string, string | number>>;

function csvOf(seed: number, count: number, rowAt: (random: Random, index: number) => ExampleRow): string {
  const random = new Random(seed);
  const rows = range(count).map((index) => rowAt(random, index));
  return [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))].map((fields) => fields.join()).join("\n");
}

export function pick<Choice>(random: Random, choices: readonly Choice[], weights: readonly number[]): Choice {
  let left = random.uniform() * sum(weights);
  return choices.find((_, at) => (left -= weights[at]) < 0) ?? choices[0];
}

const between = (value: number, least: number, most: number): number =>
  Math.round(Math.min(most, Math.max(least, value)));
const yesOrNo = (isTrue: boolean): string => (isTrue ? "Yes" : "No");

function car(random: Random): { features: ExampleRow; price: number } {
  const fuel = pick(random, ["Petrol", "Diesel", "Hybrid"], [6, 3, 1.5]);
  const age = 6 + random.below(90);
  const km = between(age * (fuel === "Diesel" ? 1700 : 1100) * Math.exp(0.35 * random.normal()), 1000, 300_000);
  const power = pick(random, [75, 90, 110, 130, 160], [2, 4, 4, 2, 1]);
  const weight = between(950 + 2.6 * power + (fuel === "Petrol" ? 0 : 90) + 55 * random.normal(), 900, 1800);
  const isAutomatic = fuel === "Hybrid" ? random.uniform() < 0.8 : random.uniform() < 0.25;
  const doors = pick(random, [3, 4, 5], [2, 2, 5]);
  const colour = pick(random, ["Black", "Blue", "Grey", "Red"], [3, 2, 4, 1]);
  const extras = (fuel === "Hybrid" ? 2300 : fuel === "Diesel" ? 700 : 0) + (isAutomatic ? 900 : 0);
  const price = 17_500 - 120 * age - 0.026 * km + 52 * power + extras + 1150 * random.normal();
  const features = {
    Age: age,
    KM: km,
    Fuel: fuel,
    HP: power,
    Automatic: yesOrNo(isAutomatic),
    Doors: doors,
    Weight: weight,
    Colour: colour,
  };
  return { features, price: 10 * between(price / 10, 150, 5000) };
}

export function cars(): string {
  return csvOf(1, 600, (random) => {
    const { features, price } = car(random);
    return { Price: price, ...features };
  });
}

export const newCars = (): string => csvOf(2, 12, (random) => car(random).features);

function loan(random: Random): { features: ExampleRow; defaults: boolean } {
  const age = between(42 + 11 * random.normal(), 21, 75);
  const income = between(52 * Math.exp(0.4 * random.normal()), 15, 250);
  const amount = between(income * 0.3 * Math.exp(0.55 * random.normal()), 1, 120);
  const score = between(680 + 0.8 * (age - 42) + 62 * random.normal(), 420, 850);
  const late = pick(random, [0, 1, 2, 3, 4], score < 640 ? [4, 3, 2, 1, 1] : [14, 3, 1, 0.4, 0.1]);
  const home = pick(random, ["Mortgage", "Own", "Rent"], [4, 2, 4]);
  const purpose = pick(random, ["Business", "Car", "Education", "Home"], [2, 4, 1.5, 3]);
  const risk =
    (home === "Rent" ? 0.5 : 0) +
    (purpose === "Business" ? 0.8 : 0) +
    0.6 * late +
    (3.2 * amount) / income -
    0.017 * (score - 680) -
    3.9;
  const features = {
    Age: age,
    Income: income,
    Amount: amount,
    "Credit score": score,
    "Late payments": late,
    Home: home,
    Purpose: purpose,
  };
  return { features, defaults: random.uniform() < logistic(risk) };
}

export function loans(): string {
  return csvOf(3, 2000, (random) => {
    const { features, defaults } = loan(random);
    return { ...features, Default: yesOrNo(defaults) };
  });
}

export const newLoans = (): string => csvOf(4, 12, (random) => loan(random).features);

const SEGMENTS = [
  { age: 27, visits: 24, basket: 28, online: 80 },
  { age: 42, visits: 40, basket: 85, online: 35 },
  { age: 64, visits: 12, basket: 45, online: 10 },
];

export function customers(): string {
  return csvOf(5, 1000, (random, index) => {
    const segment = pick(random, SEGMENTS, [3, 4, 3]);
    const visits = between(segment.visits + 5 * random.normal(), 1, 99);
    const online = between(segment.online + 10 * random.normal(), 0, 100);
    const income = between((25 + 0.4 * segment.basket) * Math.exp(0.3 * random.normal()), 10, 200);
    const region = pick(random, ["North", "South", "East", "West", "Islands", "Abroad"], [30, 28, 20, 17, 3, 2]);
    return {
      "Customer ID": `C${1001 + index}`,
      Age: between(segment.age + 6 * random.normal(), 18, 90),
      Income: random.uniform() < 0.06 ? "" : income,
      Region: random.uniform() < 0.03 ? "" : region,
      Visits: visits,
      Basket: between(segment.basket * Math.exp(0.2 * random.normal()), 5, 300),
      Online: online,
      Responded: yesOrNo(random.uniform() < logistic(0.04 * online + 0.04 * visits - 6)),
    };
  });
}

const ERRANDS = [
  ["bread", "butter", "jam"],
  ["pasta", "tomatoes", "parmesan", "wine"],
  ["coffee", "milk", "sugar"],
  ["beer", "crisps"],
  ["cereal", "milk", "bananas"],
];
const ODDMENTS = ["eggs", "apples", "soap", "rice", "tea", "bread", "milk", "chocolate"];

/** A basket a row, with no header. */
export function baskets(): string {
  const random = new Random(6);
  const rows = range(1000).map(() => {
    const errands = range(1 + random.below(2)).flatMap(() => pick(random, ERRANDS, [4, 3, 3, 2, 2]));
    const items = errands.filter((_, at) => at === 0 || random.uniform() < 0.75);
    return [...new Set([...items, ...ODDMENTS.filter(() => random.uniform() < 0.08)])].join();
  });
  return rows.join("\n");
}

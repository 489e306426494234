import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { utils, write } from "@e965/xlsx";

/** Seeded uniform numbers on [0, 1), from a 32-bit xorshift. */
export function uniforms(seed) {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export const normalFrom = (uniform) => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());

/** Writes `count` lines after the header, if there is one. */
export function writeLines(path, header, count, lineAt) {
  const file = openSync(path, "w");
  if (header) writeSync(file, `${header}\n`);
  for (let start = 0; start < count; start += 10_000) {
    writeSync(
      file,
      Array.from({ length: Math.min(10_000, count - start) }, (_, at) => `${lineAt(start + at)}\n`).join(""),
    );
  }
  closeSync(file);
}

const CLUSTERS = 10;

/**
 * x1, x2 and so on in ten clusters, with four decimals; a number `y`; and a `class` of 0 or 1. The seed changes only the
 * rows. With no `spread`, the clusters coincide.
 */
export function writeNumbers(path, rows, { seed = 1, columns = 20, spread = 1.5 } = {}) {
  const fixed = uniforms(20_240);
  const names = Array.from({ length: columns }, (_, at) => `x${at + 1}`);
  const centres = Array.from({ length: CLUSTERS }, () => names.map(() => spread * normalFrom(fixed)));
  const slopes = names.map(() => 0.3 * normalFrom(fixed));
  const uniform = uniforms(seed * 7919);
  writeLines(path, [...names, "y", "class"].join(), rows, () => {
    const x = centres[Math.floor(uniform() * CLUSTERS)].map((centre) => centre + normalFrom(uniform));
    const signal = x.reduce((total, value, at) => total + value * slopes[at], 0);
    const isSuccess = uniform() < 1 / (1 + Math.exp(-signal));
    return `${[...x, signal + normalFrom(uniform)].map((value) => value.toFixed(4)).join()},${Number(isSuccess)}`;
  });
}

/** A column `y`: a wandering level, a season that changes slowly, and errors that depend on each other. */
export function writeSeries(path, count, period) {
  const uniform = uniforms(2024);
  const season = Array.from({ length: period }, (_, at) => 20 * Math.sin((2 * Math.PI * at) / period));
  let [level, error] = [1000, 0];
  writeLines(path, "y", count, (at) => {
    level += 0.1 + normalFrom(uniform);
    season[at % period] += 0.5 * normalFrom(uniform);
    error = 0.6 * error + 2 * normalFrom(uniform);
    return (level + season[at % period] + error).toFixed(3);
  });
}

/** A file of `writeNumbers` as a workbook, from a writer that is neither ours nor a peer's. */
export function writeWorkbook(path, csvPath) {
  const [names, ...rows] = readFileSync(csvPath, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  const sheet = utils.aoa_to_sheet([names, ...rows.map((row) => row.map(Number))], { dense: true });
  writeFileSync(path, write(utils.book_new(sheet, "Data"), { type: "buffer", bookType: "xlsx", compression: true }));
}

const REGIONS = ["North", "South", "East", "West", "Central"];
const CHANNELS = ["Web", "Store", "Phone", "Partner"];
const SEGMENTS = ["Consumer", "Small business", "Corporate"];
const [PRODUCTS, DAYS] = [500, 1096];
const dayText = (day) => new Date(Date.UTC(2022, 0, 1 + day)).toISOString().slice(0, 10);
const customerKey = (at) => `C${String(at + 1).padStart(6, "0")}`;

/** Orders of three years, in no order of time: a running number, a date, a customer's key, categories and amounts. */
export function writeOrders(path, rows, customers) {
  const uniform = uniforms(4242);
  const below = (count) => Math.floor(uniform() * count);
  const days = Array.from({ length: DAYS }, (_, day) => dayText(day));
  const header = "OrderID,Date,Customer,Region,Channel,Product,Quantity,Price,Discount";
  writeLines(path, header, rows, (row) =>
    [
      100_001 + row,
      days[below(DAYS)],
      customerKey(below(customers)),
      REGIONS[below(REGIONS.length)],
      CHANNELS[below(CHANNELS.length)],
      `Product ${1 + below(PRODUCTS)}`,
      1 + below(20),
      Math.exp(3 + normalFrom(uniform)).toFixed(2),
      below(5) / 20,
    ].join(),
  );
}

/** The customers of `writeOrders`. */
export function writeCustomers(path, count) {
  const uniform = uniforms(77);
  const below = (limit) => Math.floor(uniform() * limit);
  writeLines(path, "Customer,Segment,City,Since,Limit", count, (at) =>
    [
      customerKey(at),
      SEGMENTS[below(3)],
      `City ${1 + below(200)}`,
      dayText(-below(3000)),
      500 * (1 + below(40)),
    ].join(),
  );
}

/** Ten numbers, a `Region`, and a `City` of many, some of them rare; a number `y`; and a `class` of 0 or 1. */
export function writeCities(path, rows, cities) {
  const uniform = uniforms(515);
  const names = Array.from({ length: 10 }, (_, at) => `x${at + 1}`);
  const effects = Array.from({ length: cities }, () => normalFrom(uniform));
  writeLines(path, [...names, "Region", "City", "y", "class"].join(), rows, (row) => {
    const [x, city] = [names.map(() => normalFrom(uniform)), row < cities ? row : Math.floor(cities * uniform() ** 2)];
    const signal = effects[city] + x[0] - x[1] / 2;
    const cells = [...x.map((value) => value.toFixed(4)), REGIONS[city % REGIONS.length], `City ${city + 1}`];
    return [
      ...cells,
      (signal + normalFrom(uniform)).toFixed(4),
      Number(uniform() < 1 / (1 + Math.exp(-signal))),
    ].join();
  });
}

/** Monthly series of 50 to 126 values, as in the M3 competition, each with its own trend, season and noise. */
export function writeMonthlySeries(path, count) {
  const uniform = uniforms(2025);
  const lines = Array.from({ length: count }, (_, series) => {
    const length = series % 4 === 0 ? 50 : 110 + (series % 17);
    const [growth, wander, swing, phase, noise] = [0.01, 0.04, 0.3, 6, 0.12].map((most) => most * uniform());
    let level = 8;
    return Array.from({ length }, (_one, at) => {
      level += growth - 0.003 + wander * normalFrom(uniform);
      const value = Math.exp(level + swing * Math.sin(phase + (Math.PI * at) / 6) + noise * normalFrom(uniform));
      return `S${series},${new Date(Date.UTC(2024, at - length)).toISOString().slice(0, 10)},${value.toFixed(1)}`;
    });
  }).flat();
  writeLines(path, "series,date,value", lines.length, (at) => lines[at]);
}

/** A reading every five minutes, with a daily season. */
export function writeReadings(path, count) {
  const uniform = uniforms(2026);
  let error = 0;
  writeLines(path, "date,value", count, (at) => {
    error = 0.8 * error + 2 * normalFrom(uniform);
    const value = 100 + 30 * Math.sin((2 * Math.PI * at) / 288) + error;
    return `${new Date(Date.UTC(2024, 0, 1, 0, 5 * at)).toISOString().slice(0, 19)},${value.toFixed(2)}`;
  });
}

import { indexOfName, suggestNames } from "../base/names.ts";
import { Refusal } from "../base/problems.ts";
import { quoted } from "../base/words.ts";
import { type ByteSource, bytesSource } from "../formats/source.ts";

export interface Example {
  readonly name: string;
  readonly holds: string;
  readonly suits: string;
  readonly credit: string;
  readonly csv: () => Promise<string>;
}

export const EXAMPLE_PREFIX = "example:";

const credit = "Made up";
const madeUp = (name: Exclude<keyof typeof import("./made-up.ts"), "pick">) => async (): Promise<string> =>
  (await import("./made-up.ts"))[name]();
const ofSupplier = (name: keyof typeof import("./orders.ts")) => async (): Promise<string> =>
  (await import("./orders.ts"))[name]();

export const EXAMPLES: readonly Example[] = [
  { name: "cars", holds: "Prices of 600 used cars (Age is in months)", suits: "predict", credit, csv: madeUp("cars") },
  { name: "new-cars", holds: "12 more cars, with no price", suits: "score", credit, csv: madeUp("newCars") },
  {
    name: "loans",
    holds: "2,000 loans (in thousands) and their defaults",
    suits: "classify",
    credit,
    csv: madeUp("loans"),
  },
  { name: "new-loans", holds: "12 applications for a loan", suits: "score", credit, csv: madeUp("newLoans") },
  {
    name: "customers",
    holds: "1,000 shoppers, with gaps and a rare response",
    suits: "sample, transform, cluster",
    credit,
    csv: madeUp("customers"),
  },
  {
    name: "orders",
    holds: "Three years of orders for office furniture",
    suits: "shape",
    credit,
    csv: ofSupplier("orders"),
  },
  { name: "new-orders", holds: "The next month's orders", suits: "shape append", credit, csv: ofSupplier("newOrders") },
  {
    name: "accounts",
    holds: "The 300 customers behind those orders",
    suits: "shape join",
    credit,
    csv: ofSupplier("accounts"),
  },
  { name: "baskets", holds: "1,000 shopping baskets", suits: "associate", credit, csv: madeUp("baskets") },
  {
    name: "iris",
    holds: "150 flowers of three species, in centimetres",
    suits: "classify, cluster",
    credit: "Anderson (1935), Fisher (1936)",
    csv: async () => (await import("./iris.ts")).IRIS,
  },
  {
    name: "wine",
    holds: "The chemistry of 178 wines from three cultivars",
    suits: "classify, transform",
    credit: "Forina and others, through UCI",
    csv: async () => (await import("./wine.ts")).WINE,
  },
  {
    name: "airline",
    holds: "Monthly passengers (thousands), 1949 to 1960",
    suits: "forecast",
    credit: "Box and Jenkins (1976)",
    csv: async () => (await import("./airline.ts")).AIRLINE,
  },
];

/** An example is a CSV file like any other, so every reading option works on it. */
export async function exampleSource(name: string): Promise<ByteSource> {
  const names = EXAMPLES.map((example) => example.name);
  const example = EXAMPLES[indexOfName(names, name)];
  if (!example)
    throw new Refusal(
      "no-such-example",
      `There is no example ${quoted(name)}. ${suggestNames(names, name, "examples")}`,
    );
  return bytesSource(EXAMPLE_PREFIX + example.name, new TextEncoder().encode(await example.csv()));
}

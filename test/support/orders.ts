// Made-up orders and their customers, as rows under a header.

export const customerRows = (count = 40) => [
  ["Region", "Id"],
  ...Array.from({ length: count }, (_, at) => [["East", "West", "North"][at % 3], `C${at + 1}`]),
];

/** Ten a month from January 2022 on. Customers 41 and 42 are not among the 40. */
export const orderRows = (months = 36) => [
  ["Order", "Date", "Customer", "Units", "Unit price", "Status"],
  ...Array.from({ length: months * 10 }, (_, at) => [
    1001 + at,
    new Date(Date.UTC(2022, Math.floor(at / 10), 1 + 3 * (at % 10))).toISOString().slice(0, 10),
    `C${1 + ((at * 11) % 42)}`,
    1 + (at % 7),
    20 + ((at * 13) % 50) + Math.floor(at / 10),
    at % 9 === 0 ? "Cancelled" : at % 31 === 0 ? null : "Paid",
  ]),
];

/** The sums of units times price, without the cancelled orders. */
export function salesBy(keyOf, rows) {
  const sales = {};
  for (const [, date, customer, units, price, status] of rows.slice(1)) {
    const key = keyOf({ date, customer });
    if (status !== "Cancelled") sales[key] = (sales[key] ?? 0) + units * price;
  }
  return sales;
}

import { type CountOrShare, countOrShare, shareFromText } from "../../options/values.ts";

const shareIn = (support: CountOrShare): number =>
  typeof support === "number" ? support : Number(shareFromText(support));

export const supportType = countOrShare("a count of baskets, such as 100, or a share above 0, such as 5% or 0.05", 100);

/** The minimum support as a count of baskets. */
export function leastBaskets(support: CountOrShare, basketCount: number): number {
  if (typeof support === "number" && support >= 1) return support;
  // Compare as shares: 0.07 * 100 is a little over 7, but 7 / 100 is exactly 0.07.
  const share = shareIn(support);
  const nearest = Math.round(share * basketCount);
  return Math.max(1, nearest / basketCount >= share ? nearest : nearest + 1);
}

/** Splits a command line at spaces, except between double quotes, or in a word that stands in single ones. */
export function wordsOf(line) {
  const words = line.match(/'[^']*'(?=\s|$)|(?:[^\s"]|"[^"]*")+/g) ?? [];
  return words.map((word) => (/^'[^']*'$/.test(word) ? word.slice(1, -1) : word.replaceAll('"', "")));
}

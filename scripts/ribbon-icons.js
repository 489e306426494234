// Draws the icons of the Excel add-in. Office takes no SVG.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { root } from "./set-up.js";

/** On a grid of 32: what is drawn in blue, and what in amber. A line of no length is a dot. */
const STROKES = {
  shape: ["M4 5h24L19 16h-6z", "M16 21v7"],
  sample: ["M5 6h22M5 19h22M5 26h22", "M5 12.5h22"],
  explore: ["M4 4v24h24M11 22v-6M24 22v-9", "M17.5 22V7"],
  transform: ["M5 10h21l-5-5", "M27 22H6l5 5"],
  cluster: ["M6 7v0M13 5v0M11 12v0M5 14v0M8 26v0", "M21 18v0M27 21v0M20 26v0M27 28v0M27 13v0"],
  partition: ["M4 4h24v13H4z", "M4 23h24v5H4z"],
  forecast: ["M3 26l6-10 5 5 5-8", "M23 10l6-5M22 4h7v7"],
  classify: ["M16 4v9M7 21v-8h18v8M4 23h6v5H4z", "M22 23h6v5h-6z"],
  predict: ["M6 18v0M14 26v0M16 8v0M27 16v0", "M4 28L28 4"],
  associate: ["M3 16a8 8 0 1 0 16 0a8 8 0 1 0-16 0", "M13 16a8 8 0 1 0 16 0a8 8 0 1 0-16 0"],
  score: ["M4 7h12M4 16h9M4 25h9", "M18 19l4 5 7-13"],
};

const path = (strokes, color) =>
  `<path d="${strokes}" fill="none" stroke="${color}" stroke-width="${strokes.includes("v0") ? 5 : 3}" stroke-linecap="round" stroke-linejoin="round"/>`;

export async function writeRibbonIcons(folder) {
  await initWasm(readFileSync(join(root, "node_modules/@resvg/resvg-wasm/index_bg.wasm")));
  mkdirSync(folder, { recursive: true });
  const write = (name, svg, sizes) => {
    for (const value of sizes)
      writeFileSync(
        join(folder, `${name}-${value}.png`),
        new Resvg(svg, { fitTo: { mode: "width", value } }).render().asPng(),
      );
  };
  write("sheetminer", readFileSync(join(root, "src/workbench/icon.svg"), "utf8"), [32, 64]);
  for (const [name, [blue, amber]] of Object.entries(STROKES)) {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">${path(blue, "#2583c5")}${path(amber, "#e69f00")}</svg>`;
    write(name, svg, [16, 32, 80]);
  }
}

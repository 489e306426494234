// Compiles assembly/ into a module of the source, so that bundles and tests carry the kernels with no file to fetch.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { main as asc } from "assemblyscript/asc";
import { root } from "./set-up.js";

// Warning 112 is about vectors that cross to JavaScript, and is also raised for those that only cross between files.
const FLAGS =
  "-O3 --converge --runtime stub --enable simd --importMemory --noExportMemory --noAssert --use abort= --disableWarning 112";

// Each thread starts the module again, which must not clear what another has written.
const SHARED_FLAGS = "--enable threads --sharedMemory --maximumMemory 32768 --zeroFilledMemory";

async function compile(entry, flags) {
  let binary;
  const { error, stderr } = await asc([entry, "--baseDir", root, "-o", "out", ...flags.split(" ")], {
    writeFile: (_, content) => void (binary = Buffer.from(content)),
  });
  if (error || stderr.toString() !== "") throw new Error(stderr.toString());
  return binary.toString("base64");
}

export async function compileKernels() {
  const own = await compile("assembly/index.ts", FLAGS);
  const shared = await compile("assembly/shared.ts", `${FLAGS} ${SHARED_FLAGS}`);
  const text = `export const BINARY = "${own}";\nexport const SHARED_BINARY = "${shared}";\n`;
  writeFileSync(join(root, "src/numeric/kernels/binary.js"), text);
}

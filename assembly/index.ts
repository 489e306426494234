// The kernels, in AssemblyScript. They allocate nothing: a `usize` is an address in the memory that the caller lays out.
// src/numeric/kernels/signatures.ts says what each is given.

export { absorbRows, addCrossProducts, multiply, multiplyTransposed, quadraticForms } from "./algebra";
export { scanDelimited } from "./delimited";
export { fillKnownFields, rememberField } from "./known";
export { writeRecords } from "./records";
export { squaredDistances } from "./distances";
export { layOutScreen, screenPoints } from "./screen";
export { scanSheetRows } from "./sheet";
export { crc32 } from "./checksum";
export { divide, divideEach, scanNumbers, walkTree } from "./trees";
export { filterArma } from "./arma";
export { addGains, addRows, divideByBin, greatestGain, combineHistograms } from "./boosting";
export { prepareDividing } from "./packing";

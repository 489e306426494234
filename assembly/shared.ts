// The kernels that several threads run at once, compiled for a memory that they share.

export { addGains, addRows, combineHistograms, divideByBin, greatestGain } from "./boosting";
export { prepareDividing } from "./packing";

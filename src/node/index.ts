import { useThreads } from "../base/thread-pool.ts";
import { nodeThreads } from "./threads.ts";

useThreads(nodeThreads);

export { fitInDatabase, sampleDatabase, scoreInto, shapeDatabase } from "./database-library.ts";
export { readModel, readTable } from "./inputs.ts";
export { appendReport, saveModel, writeReport, writeTable } from "./outputs.ts";
export { runRecipe } from "./recipes.ts";
export { scoreFile } from "./streaming.ts";

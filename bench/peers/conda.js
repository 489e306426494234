// Peers that Debian lacks, or has only in old releases, come from conda-forge.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../../scripts/set-up.js";

const PACKAGES = ["python", "polars", "pandas", "scikit-learn", "lightgbm", "catboost", "statsforecast"];
const FOLDER = join(root, "node_modules/.cache/peers");

/** A Python that has these modules: the one that CONDA_PYTHON names, or else the one in the folder above. */
export function condaPython(...modules) {
  const python = process.env.CONDA_PYTHON ?? join(FOLDER, "bin/python");
  if (spawnSync(python, ["-c", `import ${modules.join()}`]).status === 0) return python;
  throw new Error(
    `${python} is missing, or lacks one of ${modules.join(", ")}. Name another Python in CONDA_PYTHON, or install it:\n` +
      `micromamba create -y -p ${FOLDER} --override-channels -c conda-forge ${PACKAGES.join(" ")}`,
  );
}

# Writes the answers that the tests pin. It needs lightgbm. After a build, from the project's root:
#   python3 test/reference/boosting.py
import csv
import json
import subprocess
import tempfile

import lightgbm
import numpy as np


def in_sets(name, inputs, target, kind):
    """The training rows of an example, as `inSets` in support/tables.ts has them. Every seventh row lacks its first input."""
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/table.csv"
        subprocess.run(["node", "bin/sheetminer.js", "inspect", f"example:{name}", "--out", path], check=True, capture_output=True)
        with open(path, encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
    x = np.array([[float(row[column]) for column in inputs] for row in rows])
    x[::7, 0] = np.nan
    y = np.array([kind(row[target]) for row in rows])
    place = np.arange(len(rows)) % 5
    return x[place < 3], y[place < 3]


def fit(sample, objective, weight=None, **more):
    plan = dict(learning_rate=0.2, max_depth=3, num_leaves=8, min_data_in_leaf=15, lambda_l2=2, min_sum_hessian_in_leaf=1e-9)
    exact = dict(min_data_in_bin=1, feature_pre_filter=False, verbose=-1)
    return lightgbm.train({**plan, **exact, "objective": objective, **more}, lightgbm.Dataset(*sample, weight=weight), 20)


def shares(model):
    gains = model.feature_importance("gain")
    return sorted(gains / gains.sum(), reverse=True)


cars = in_sets("cars", ["Age", "HP", "Weight"], "Price", float)
loans = in_sets("loans", ["Age", "Late payments"], "Default", lambda cell: cell == "Yes")
purposes = in_sets("loans", ["Age", "Late payments"], "Purpose", str)
purposes = purposes[0], np.unique(purposes[1], return_inverse=True)[1]
weights = cars[0][:, 1] / cars[0][:, 1].mean()
classes = dict(num_class=int(purposes[1].max()) + 1)

# LightGBM estimates a leaf's rows from its hessians, so where those vary, the limit on rows is taken away. It also stops
# trying an input below a node where that gains nothing, which small nodes of deeper trees would show.
CALLS = {
    "cars predictions": "fit(cars, 'l2').predict(cars[0][:30])",
    "cars importance": "shares(fit(cars, 'l2'))",
    "weighted predictions": "fit(cars, 'l2', weights, min_data_in_leaf=0, max_depth=2).predict(cars[0][:30])",
    "weighted importance": "shares(fit(cars, 'l2', weights, min_data_in_leaf=0, max_depth=2))",
    "loans predictions": "fit(loans, 'binary', min_data_in_leaf=0, max_depth=2).predict(loans[0][:30])",
    "loans importance": "shares(fit(loans, 'binary', min_data_in_leaf=0, max_depth=2))",
    "purposes predictions": "fit(purposes, 'multiclass', min_data_in_leaf=0, max_depth=2, **classes).predict(purposes[0][:30])[:, 0]",
    "purposes importance": "shares(fit(purposes, 'multiclass', min_data_in_leaf=0, max_depth=2, **classes))",
}

entries = [f'"made with": "LightGBM {lightgbm.__version__}"']
for name, call in CALLS.items():
    entries.append(f'"{name}": ' + json.dumps({"call": call, "value": np.atleast_1d(eval(call)).tolist()}))
with open("test/reference/boosting.json", "w") as file:
    file.write("{\n" + ",\n".join(entries) + "\n}\n")

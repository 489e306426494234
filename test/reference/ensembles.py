# Writes the answers that the tests pin. After a build, from the project's root:
#   python3 test/reference/ensembles.py
import csv
import json
import subprocess
import tempfile

import numpy as np
import sklearn
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor
from sklearn.metrics import mean_squared_error
from sklearn.tree import DecisionTreeRegressor


def in_sets(name, inputs, target, kind):
    """The training rows of an example, as `inSets` in support/tables.ts has them."""
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/table.csv"
        subprocess.run(["node", "bin/sheetminer.js", "inspect", f"example:{name}", "--out", path], check=True, capture_output=True)
        with open(path, encoding="utf-8-sig") as file:
            rows = list(csv.DictReader(file))
    x = np.array([[float(row[column]) for column in inputs] for row in rows])
    y = np.array([kind(row[target]) for row in rows])
    place = np.arange(len(rows)) % 5
    return x[place < 3], y[place < 3]


cars = in_sets("cars", ["Age", "KM", "HP", "Weight"], "Price", float)
loans = in_sets("loans", ["Age", "Income", "Amount", "Credit score", "Late payments"], "Default", str)

CALLS = {
    "cars alphas": "DecisionTreeRegressor(min_samples_leaf=3, random_state=0).cost_complexity_pruning_path(*cars).ccp_alphas",
    "cars impurities": "DecisionTreeRegressor(min_samples_leaf=3, random_state=0).cost_complexity_pruning_path(*cars).impurities",
    "cars growth": "[mean_squared_error(cars[1], DecisionTreeRegressor(min_samples_leaf=3, max_leaf_nodes=leaves).fit(*cars).predict(cars[0])) ** 0.5 for leaves in range(2, 41)]",
    "cars out of bag": "mean_squared_error(cars[1], RandomForestRegressor(1000, max_features=2, oob_score=True, random_state=0).fit(*cars).oob_prediction_) ** 0.5",
    "loans out of bag": "1 - RandomForestClassifier(1000, oob_score=True, random_state=0).fit(*loans).oob_score_",
}

entries = [f'"made with": "scikit-learn {sklearn.__version__}"']
for name, call in CALLS.items():
    entries.append(f'"{name}": ' + json.dumps({"call": call, "value": np.atleast_1d(eval(call)).tolist()}))
with open("test/reference/ensembles.json", "w") as file:
    file.write("{\n" + ",\n".join(entries) + "\n}\n")

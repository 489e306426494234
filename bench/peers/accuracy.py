# The peers of bench/peers/accuracy.js. `errors TARGET` prints each one's error on new.csv, and `boost` fits data.csv.
import sys


def errors(target):
    import catboost
    import lightgbm
    import numpy as np
    import pandas as pd

    train, new = (pd.read_csv(f"{name}.csv", keep_default_na=False, na_values=[""]) for name in ("train", "new"))
    inputs = pd.concat([train, new]).drop(columns=target)
    texts = [name for name in inputs if not pd.api.types.is_numeric_dtype(inputs[name])]
    inputs[texts] = inputs[texts].fillna("").astype(str).astype("category")
    is_number = pd.api.types.is_numeric_dtype(train[target])
    kind = "Regressor" if is_number else "Classifier"
    for model in (
        getattr(catboost, f"CatBoost{kind}")(cat_features=texts, verbose=0, allow_writing_files=False),
        getattr(lightgbm, f"LGBM{kind}")(verbose=-1),
    ):
        model.fit(inputs[: len(train)], train[target])
        records, actual = inputs[len(train) :], np.array(new[target].tolist())
        if is_number:
            squares = (model.predict(records) - actual) ** 2
        else:
            squares = ((model.predict_proba(records) - (actual[:, None] == model.classes_)) ** 2).sum(axis=1)
        print(np.sqrt(squares.mean()))


def boost():
    import lightgbm
    import polars

    table = polars.read_csv("data.csv")
    inputs, target = table.drop("y", "class").to_numpy(), table["class"].to_numpy()
    plan = dict(objective="binary", max_depth=6, num_leaves=64, verbose=-1)
    model = lightgbm.train(plan, lightgbm.Dataset(inputs, target), 200)
    print(((model.predict(inputs) >= 0.5) != target).mean())


{"errors": errors, "boost": boost}[sys.argv[1]](*sys.argv[2:])

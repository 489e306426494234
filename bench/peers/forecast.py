# statsforecast's AutoETS on all cores, from a CSV file to another. `check` compares its forecasts with ours.
import sys

import pandas as pd

if sys.argv[1] == "check":
    ours = pd.read_csv("ours.csv", parse_dates=["date"])
    both = pd.read_csv("theirs.csv", parse_dates=["date"]).merge(ours, on=["series", "date"], how="left")
    difference = (both["Forecast of value"] / both["AutoETS"] - 1).abs()
    assert difference.notna().all() and difference.median() < 0.03, difference.describe()
    print(f"The forecasts differ by {difference.median():.2%} at the median.")
else:
    import statsforecast
    from statsforecast.models import AutoETS

    series = pd.read_csv("series.csv", parse_dates=["date"])
    forecaster = statsforecast.StatsForecast([AutoETS(season_length=12)], freq="MS", n_jobs=-1)
    columns = {"id_col": "series", "time_col": "date", "target_col": "value"}
    forecaster.forecast(df=series, h=18, level=[95], **columns).to_csv("theirs.csv", index=False)
    print(f"statsforecast {statsforecast.__version__}")

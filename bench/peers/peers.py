"""`python3 peers.py WORKLOAD` does in Python what Sheetminer does, on the files of the working folder, and prints its
answers. Each workload imports only what it needs."""

import sys

import pandas


def read(target=None, path="data.csv"):
    data = pandas.read_csv(path, usecols=lambda name: name.startswith("x") or name == target)
    return (data, data.pop(target)) if target else data


def least_squares(inputs, target):
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tools import add_constant

    fit = OLS(target, add_constant(inputs)).fit()
    return [*fit.params, *fit.bse]


def linear_xlsx():
    data = pandas.read_excel("data.xlsx").drop(columns="class")
    return least_squares(data, data.pop("y"))


def linear():
    return least_squares(*read("y"))


def logistic():
    from statsmodels.discrete.discrete_model import Logit
    from statsmodels.tools import add_constant

    inputs, target = read("class")
    fit = Logit(target, add_constant(inputs)).fit(disp=False)
    return [*fit.params, *fit.bse]


def tree():
    from sklearn.tree import DecisionTreeClassifier

    inputs, target = read("class")
    return [DecisionTreeClassifier(min_samples_leaf=5, random_state=1).fit(inputs, target).score(inputs, target)]


def knn():
    from sklearn.neighbors import KNeighborsClassifier

    fit = KNeighborsClassifier(10).fit(*read("class"))
    return fit.predict_proba(read(path="new.csv"))[:, 1]


def kmeans():
    from sklearn.cluster import KMeans

    return [KMeans(10, n_init=5, random_state=1).fit(read()).inertia_]


def ward_scipy():
    from scipy.cluster.hierarchy import linkage

    return linkage(read(), "ward")[:, 2]


def ward_fastcluster():
    from fastcluster import linkage_vector

    return linkage_vector(read(), "ward")[:, 2]


def single_fastcluster():
    from fastcluster import linkage_vector

    return linkage_vector(read(), "single")[:, 2]


def arima():
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    series = pandas.read_csv("series.csv").y
    fit = SARIMAX(series, order=(2, 1, 2), seasonal_order=(1, 1, 1, 12), simple_differencing=True).fit(disp=False)
    fit.forecast(12)
    return [fit.llf]


def forest():
    from sklearn.ensemble import RandomForestClassifier

    return [RandomForestClassifier(100, oob_score=True, n_jobs=-1, random_state=1).fit(*read("class")).oob_score_]


def versions():
    from importlib import import_module

    from threadpoolctl import threadpool_info

    names = ["pandas", "openpyxl", "statsmodels", "sklearn", "scipy", "fastcluster"]
    found = [f"{name} {import_module(name).__version__}" for name in names]
    blas = {f"OpenBLAS {pool['version']} ({pool['architecture']})" for pool in threadpool_info() if "architecture" in pool}
    return [", ".join([f"Python {sys.version.split()[0]}", *found, *blas])]


print(*globals()[sys.argv[1]]())

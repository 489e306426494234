"""`python shape.py WORKLOAD eager|streaming` does with polars what Sheetminer's `shape` does, into theirs.csv.
`python shape.py check` compares that file with ours.csv."""

import sys

import polars
from polars import col


def compute(read):
    return read("orders.csv").with_columns(Total=col("Quantity") * col("Price") * (1 - col("Discount")))


def group(read):
    totals = {"Revenue": (col("Quantity") * col("Price")).sum(), "Price": col("Price").mean(), "Orders": polars.len()}
    return read("orders.csv").group_by("Customer").agg(**totals).sort("Customer")


def lookup(read):
    return read("orders.csv").join(read("customers.csv"), on="Customer", how="left", maintain_order="left")


def compute_wide(read):
    return read("numbers.csv").with_columns(z=col("x1") * col("x2") + col("x3"))


def check():
    from polars.testing import assert_frame_equal

    ours, theirs = (polars.read_csv(name, infer_schema_length=10_000) for name in ["ours.csv", "theirs.csv"])
    assert_frame_equal(ours.drop("Row ID"), theirs, check_dtypes=False, rel_tol=1e-12, abs_tol=1e-12)


name = sys.argv[1]
if name == "versions":
    print(f"Python {sys.version.split()[0]}, polars {polars.__version__}")
elif name == "check":
    check()
elif sys.argv[2] == "eager":
    globals()[name](polars.read_csv).write_csv("theirs.csv")
else:
    globals()[name](polars.scan_csv).sink_csv("theirs.csv")

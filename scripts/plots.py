#!/usr/bin/python3
"""Draws docs/plots/ from docs/data/. Needs: scripts/packages.sh plots"""
import csv
import math
import statistics
from pathlib import Path
from typing import Any

from matplotlib import rcParams
from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parents[1] / "docs"
HERTZ = 2.1e9
Row = dict[str, str]


def read(name: str, **wanted: str) -> list[Row]:
    with open(DOCS / "data" / f"{name}.csv", newline="") as file:
        return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]


def medians(rows: list[Row], x: str, y: str) -> tuple[list[float], list[float]]:
    xs = sorted({float(row[x]) for row in rows})
    return xs, [statistics.median(float(row[y]) for row in rows if float(row[x]) == at)
                for at in xs]


def label(axes: Any, x: str, y: str) -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)
    axes.legend()


def job(figure: Any) -> None:
    time, size = figure.subplots(1, 2)
    for scheme, colour in ("bits", "C0"), ("kem", "C1"):
        rows = read("job", flag="security", scheme=scheme, kernel="ifma", budget="")
        rows = [row for row in rows if row["threads"] == "2" or row["ranks"] == "2"]
        time.semilogy(*medians(rows, "level", "seconds"), f"{colour}o-",
                      label=f"{scheme}: encrypt")
        time.semilogy(*medians(rows, "level", "decrypt_seconds"), f"{colour}o:",
                      label=f"{scheme}: decrypt")
        size.semilogy(*medians(rows, "level", "file_bytes"), f"{colour}o-", label=scheme)
    label(time, "security level S", "seconds on two cores")
    label(size, "security level S", "bytes in the file")


def lattice(figure: Any) -> None:
    axes = figure.subplots()
    for reducer in "fplll", "flatter":
        levels, seconds = medians(read("lattice", reducer=reducer), "lambda", "lattice_seconds")
        axes.plot(levels, [math.log2(each * HERTZ) for each in seconds], "o-",
                  label=f"{reducer}, measured")
    axes.plot([20, 40], [20, 40], "k--", label="2^S, the level's claim")
    label(axes, "security level S", "log2 of the cycles")


def projection(figure: Any) -> None:
    axes = figure.subplots()
    rows = read("projection")
    parts = {"disk": "writing and reading back", "repeated": "work that every rank repeats",
             "network": "exchanges", "divided": "divided work"}
    below = [0.0] * len(rows)
    for part, name in parts.items():
        minutes = [float(row[f"{part}_seconds"]) / 60 for row in rows]
        axes.bar([row["cores"] for row in rows], minutes, bottom=below, label=name)
        below = [low + more for low, more in zip(below, minutes)]
    label(axes, "cores", "minutes, projected")


def main() -> None:
    # Text stays text, and the same data gives the same file.
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "witlock"})
    (DOCS / "plots").mkdir(exist_ok=True)
    for draw, width in (job, 9), (lattice, 6), (projection, 6):
        figure = Figure(figsize=(width, 3.6), layout="constrained")
        draw(figure)
        figure.savefig(DOCS / "plots" / f"{draw.__name__}.svg", metadata={"Date": None})


if __name__ == "__main__":
    main()

#!/usr/bin/python3
"""Runs an audit on one core, and prints a line of CSV for each RUN.

A RUN is the audit's options, as in security=24 or eta=24,slots=220. WITLOCK_LLL chooses the reducer
of the lattice audit. witlock comes from the PATH."""
import argparse
import json
import os
import subprocess
import sys

from table import print_table


def audit(name, run):
    options = [f"--{pair}" for pair in run.split(",")]
    done = subprocess.run(["witlock", "audit", name, "--json", *options], stdout=subprocess.PIPE,
                          env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"})
    if done.returncode > 1:
        sys.exit(done.returncode)
    reducer = os.path.basename(os.environ.get("WITLOCK_LLL", "fplll"))
    return {"run": run, **({"reducer": reducer} if name == "lattice" else {}),
            **json.loads(done.stdout)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=1, help="fresh instances for each RUN")
    parser.add_argument("name", choices=["lattice", "gcd"])
    parser.add_argument("runs", metavar="RUN", nargs="+")
    arguments = parser.parse_args()
    print_table(audit(arguments.name, run)
                for run in arguments.runs for _ in range(arguments.repeat))


if __name__ == "__main__":
    main()

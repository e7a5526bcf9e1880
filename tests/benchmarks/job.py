#!/usr/bin/python3
"""Locks a random key, opens it with a real witness, and prints one line of CSV for each RUN.

A RUN is NAME=VALUE[,NAME=VALUE...]. It names security or lambda, and may name puzzle, scheme, ranks
(0 for no mpirun), threads, kernel and memory: for example security=80,ranks=2,threads=1. Costs are
in M, the median time of one mpz_mul of two rows, sampled just before and just after the job. The
programs come from the PATH, unit_cost among them. Files go under TMPDIR and are deleted."""
import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from table import print_table

PUZZLES = Path(__file__).resolve().parents[2] / "jobs" / "puzzles"
DEFAULTS = dict(puzzle="sudoku-1.txt", scheme="bits", ranks="0", threads="2", kernel="", memory="")
PHASES = "primes tree weights transforms rows payload check publish".split()


def measure(command, launcher=()):
    """Returns the seconds, the largest peak memory of any rank in bytes, and the log."""
    Path("peaks").write_text("")
    start = time.monotonic()
    done = subprocess.run([*launcher, "time", "-a", "-o", "peaks", "-f", "%M", *command],
                          stderr=subprocess.PIPE, text=True)
    seconds = time.monotonic() - start
    if done.returncode:
        sys.exit(done.stderr)
    return seconds, 1024 * max(map(int, Path("peaks").read_text().split())), done.stderr


def sample_m(plan):
    return [float(word) for word in
            subprocess.check_output(["unit_cost", str(plan["row_bytes"] // 8)]).split()]


def run(puzzle, scheme, ranks, threads, kernel, memory, **level):
    (measured_by, bits), = level.items()
    os.environ["WITLOCK_KERNEL"] = kernel
    sizing = ["--puzzle", PUZZLES / puzzle, f"--{measured_by}", bits, "--scheme", scheme,
              "--threads", threads, *(["--memory", memory] if memory else [])]
    processes = max(1, int(ranks))
    cores = processes * int(threads)
    plan = json.loads(subprocess.check_output(
        ["witlock", "plan", "--json", "--ranks", str(processes), *sizing]))
    Path("key").write_bytes(os.urandom(32))
    samples = sample_m(plan)
    seconds, peak, log = measure(
        ["witlock", "encrypt", "--in", "key", "--out", "lock.h5", *sizing],
        ["mpirun", "--bind-to", "none", "-np", ranks] if int(ranks) else [])
    samples += sample_m(plan)
    Path("witness").write_bytes(subprocess.check_output(["witlock", "solve", "--quiet", "lock.h5"]))
    opening, opening_peak, _ = measure(["witlock", "decrypt", "lock.h5", "--witness", "witness",
                                        "--out", "opened", "--threads", str(cores)])
    if Path("opened").read_bytes() != Path("key").read_bytes():
        sys.exit("the key did not come back")
    m = statistics.median(samples)
    scale = cores / plan["rows"] / m
    took = dict(re.findall(r"\] (\w+) +100% +took ([\d.]+) s", log))
    return {
        "puzzle": puzzle, "flag": measured_by, "level": bits, "scheme": scheme,
        "kernel": plan["kernel"], "ranks": ranks, "threads": threads, "budget": memory,
        "rows": plan["rows"], "row_bytes": plan["row_bytes"],
        "m_seconds": m, "least_m_seconds": min(samples), "seconds": seconds,
        "m_a_row": seconds * scale,
        **{f"{phase}_m_a_row": float(took.get(phase, 0)) * scale for phase in PHASES},
        "peak_bytes": peak, "file_bytes": Path("lock.h5").stat().st_size,
        "decrypt_seconds": opening, "decrypt_m": opening / m, "decrypt_peak_bytes": opening_peak,
        "planned_seconds": plan["encrypt_seconds"],
        "planned_peak_bytes": round(plan["memory_bytes_per_rank"]),
        "planned_file_bytes": plan["file_bytes"],
        "planned_decrypt_seconds": plan["decrypt_seconds"]}


def run_apart(text):
    settings = dict(pair.split("=") for pair in text.split(","))
    with tempfile.TemporaryDirectory(prefix="witlock-") as folder:
        os.chdir(folder)
        return run(**{**DEFAULTS, **settings})


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", metavar="RUN", nargs="+")
    print_table(map(run_apart, parser.parse_args().runs))


if __name__ == "__main__":
    main()

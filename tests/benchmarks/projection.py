#!/usr/bin/python3
"""Projects 2,000 unmerged sets with K = 50, at --security 128 under kem, onto nodes of 16 cores
like this machine's. Prints CSV. Computing comes from witlock plan; the bandwidths are assumed."""
import argparse
import json
import random
import subprocess

THREADS, NODE_MEMORY = 16, "256G"


def puzzle():
    """Sets of four among 200 elements, of which the first fifty are a cover."""
    chance = random.Random(1)
    sets = [range(first, first + 4) for first in range(0, 200, 4)]
    sets += [chance.sample(range(200), 4) for _ in range(1950)]
    return "200\n2000\n" + "".join(" ".join(map(str, each)) + "\n" for each in sets)


def plan(ranks):
    return json.loads(subprocess.check_output(
        ["witlock", "plan", "-", "--json", "--security", "128", "--scheme", "kem", "--merge", "off",
         "--ranks", str(ranks), "--threads", str(THREADS), "--memory", NODE_MEMORY],
        input=puzzle(), text=True))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--network", type=float, default=1.25e9, help="bytes a second, each node")
    parser.add_argument("--disk", type=float, default=2e9, help="bytes a second, all nodes")
    speeds = parser.parse_args()
    print("cores,divided_seconds,repeated_seconds,network_seconds,disk_seconds,seconds,"
          "node_bytes,exchanged_bytes,file_bytes")
    for ranks in 1, 2, 4, 8, 16, 32, 64:
        found = plan(ranks)
        # In an allreduce each rank sends 2 - 2 / ranks times the bytes. The file is also read back.
        parts = [found["encrypt_seconds"] - found["repeated_seconds"], found["repeated_seconds"],
                 (2 - 2 / ranks) * found["exchanged_bytes"] / speeds.network,
                 2 * found["file_bytes"] / speeds.disk]
        print(ranks * THREADS, *map(round, (*parts, sum(parts), found["memory_bytes_per_rank"],
                                            found["exchanged_bytes"], found["file_bytes"])),
              sep=",", flush=True)


if __name__ == "__main__":
    main()

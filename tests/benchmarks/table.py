"""What the benchmarks share."""
import csv
import sys


def print_table(results):
    """Prints each dictionary as a line of CSV as soon as it comes, under the first one's keys."""
    table = csv.writer(sys.stdout, lineterminator="\n")
    for number, result in enumerate(results):
        if number == 0:
            table.writerow(result)
        table.writerow(f"{v:.4g}" if isinstance(v, float) else v for v in result.values())
        sys.stdout.flush()

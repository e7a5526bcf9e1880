"""Runs the built programs as a user would, each test in a folder of its own."""
import json
import os
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PUZZLES = ROOT / "jobs" / "puzzles"
BIN = Path(os.environ.get("WITLOCK_BIN", ROOT / "build" / "bin"))
SANITIZED = bool(os.environ.get("WITLOCK_SANITIZE"))
SEED = int(os.environ.get("WITLOCK_TEST_SEED", 1))
SUDOKU = PUZZLES / "sudoku-1.txt"
SMALL = "1.3.\n.4..\n....\n...1\n"
SMALL_SOLVED = "1234\n3412\n2143\n4321\n"

sys.path.append(str(ROOT / "docs" / "examples"))
os.environ["PATH"] = f"{BIN}:{os.environ['PATH']}"
os.environ.update(line.split("=") for line in (ROOT / "scripts/local-mpi.env").read_text().split())


def command(*words, ranks=0):
    # Open MPI leaks. The same job is checked for leaks when it runs alone.
    launcher = ["env", "LSAN_OPTIONS=detect_leaks=0", "mpirun", "-np", ranks] if ranks else []
    return [str(word) for word in (*launcher, "witlock", *words)]


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="witlock-")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        self.random = random.Random(SEED)
        self.key = self.random.randbytes(32)
        self.put("key", self.key)
        self.put("seed", self.random.randbytes(32))
        self.put("small", SMALL)
        self.put("solved", SMALL_SOLVED)

    def put(self, name, contents):
        Path(name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return name

    def witlock(self, *words, status=0, says="", ranks=0, env=None, stdin=b"", **options):
        """Returns standard output, and leaves standard error in self.log."""
        done = subprocess.run(command(*words, ranks=ranks), input=stdin, capture_output=True,
                              env={**os.environ, **(env or {})}, timeout=600, **options)
        self.log = done.stderr.decode()
        self.assertEqual(done.returncode, status, self.log)
        self.assertIn(says, self.log)
        return done.stdout

    def json(self, *words, **options):
        return json.loads(self.witlock(*words, "--json", **options))

    def job(self, *words, puzzle="small", secret="key", out="lock.h5", level=20, security=None):
        strength = ["--security", security] if security else ["--lambda", level]
        return ["encrypt", "--puzzle", puzzle, "--in", secret, "--out", out, *strength, *words]

    def encrypt(self, *words, puzzle="small", secret="key", out="lock.h5", level=20, security=None,
                **options):
        return self.witlock(*self.job(*words, puzzle=puzzle, secret=secret, out=out, level=level,
                                      security=security), **options)

    def ways(self):
        """Ranks, threads and kernels that must all give one file."""
        flags = Path("/proc/cpuinfo").read_text().split()
        kernels = [name for name, flag in (("avx2", "avx2"), ("avx512", "avx512f"))
                   if flag in flags]
        return [(0, 1, ""), (0, 3, ""), (1, 2, ""), (2, 1, ""), (9, 1, ""), (3, 2, "gmp"),
                *((0, 2, kernel) for kernel in kernels)]

    def decrypt(self, *words, lock="lock.h5", witness="solved", **options):
        return self.witlock("decrypt", lock, "--witness", witness, *words, **options)

    def solve(self, puzzle):
        return self.put("found", self.witlock("solve", puzzle))

    def count(self, puzzle):
        return int(self.witlock("solve", puzzle, "--count"))

    def fingerprint(self, lock="lock.h5"):
        """Of a file whose every row matches its digest."""
        return self.witlock("verify", lock).split()[-1]

    def assert_round_trips(self, puzzle, witness):
        for scheme, security in ("bits", None), ("kem", None), ("kem", 20):
            self.encrypt("--scheme", scheme, "--force", puzzle=puzzle, level=16, security=security)
            self.assertEqual(self.decrypt(witness=witness), self.key)

    def leftovers(self):
        return sorted(path.name for path in Path().glob("lock.h5*"))

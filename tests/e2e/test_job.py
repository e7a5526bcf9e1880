"""The main job, under a real mpirun."""
import re
import subprocess
from pathlib import Path

import h5py

from harness import BIN, PUZZLES, SANITIZED, SUDOKU, Case, command


class Job(Case):
    def test_both_sudokus_of_the_paper_round_trip(self):
        for puzzle in SUDOKU, PUZZLES / "sudoku-2.txt":
            for level in 20, 30:
                self.encrypt("--force", puzzle=puzzle, level=level, ranks=2)
                self.assertEqual(self.decrypt(witness=self.solve("lock.h5")), self.key)
        self.assertEqual(self.leftovers(), ["lock.h5"])

    def test_the_first_sudoku_at_lambda_60(self):
        if SANITIZED:
            self.skipTest("too slow")
        self.encrypt(puzzle=SUDOKU, level=60, ranks=2)
        self.assertRegex(self.log, r"rows +\d+% .* left")
        self.assertNotIn("\r", self.log)
        self.assertEqual(self.decrypt(witness=self.solve(SUDOKU)), self.key)
        facts = self.json("inspect", "lock.h5")
        self.assertEqual([facts[name] for name in "universe sets kappa eta slots rows".split()],
                         [228, 224, 58, 7158, 1213, 736])
        planned = self.json("plan", "--puzzle", SUDOKU, "--lambda", 60)
        self.assertAlmostEqual(planned["file_bytes"] / facts["file_bytes"], 1, places=4)
        self.assertEqual(planned["security"], facts["security"])

    def test_one_seed_gives_one_file_however_it_is_computed(self):
        # Six slots are fewer than nine ranks, and 33 reach the wide nodes of the tree.
        for level in 20, 33:
            files = set()
            for ranks, threads, kernel in self.ways():
                self.encrypt("--force", "--seed-file", "seed", "--threads", threads, puzzle=SUDOKU,
                             level=level, ranks=ranks, env={"WITLOCK_KERNEL": kernel})
                files.add(Path("lock.h5").read_bytes())
            self.assertEqual(len(files), 1)

    def test_a_seeded_lambda_lock_is_that_of_the_first_release(self):
        self.put("key", b"pinned")
        self.put("seed", bytes(range(32)))
        for puzzle, level, fingerprint in [
                ("sudoku-1.txt", 20,
                 b"8ba655e161d9a5493eb3f2732a339aba600b176f9e9a7b4dd5a71e408887931f"),
                ("sudoku-1.txt", 44,
                 b"ab1455f7544a04f1750e1044d0905b1a159255e2ae500bb49fc6803152a5ad35"),
                ("sudoku-4x4.txt", 66,
                 b"cf05c689ffb96804d59f6fec9fdf4287504d103fa87e0671fdbe15c578a375b8")]:
            self.encrypt("--force", "--seed-file", "seed", puzzle=PUZZLES / puzzle, level=level)
            self.assertEqual(self.fingerprint(), fingerprint)

    def test_a_reused_seed_shares_nothing_between_messages(self):
        moduli = set()
        for secret in "key", self.put("other", self.key[:31] + b"!"):
            self.encrypt("--force", "--seed-file", "seed", secret=secret)
            with h5py.File("lock.h5") as file:
                moduli.add(file["public/x0"][:].tobytes())
        self.assertEqual(len(moduli), 2)

    def test_the_secret_reaches_neither_the_log_nor_the_file(self):
        for scheme in "bits", "kem":
            self.encrypt("--force", "--scheme", scheme, "--seed-file", "seed")
            public = Path("lock.h5").read_bytes() + self.log.encode()
            for secret in self.key, Path("seed").read_bytes():
                self.assertNotIn(secret[:8], public)
                self.assertNotIn(secret.hex()[:16].encode(), public)

    def test_a_small_budget_keeps_fewer_transforms_and_gives_the_same_file(self):
        sizing = ["--puzzle", SUDOKU, "--lambda", 44, "--threads", 2]
        self.put("key", b"k")
        memory = self.json("plan", *sizing, "--message-bytes", 1)["memory_bytes_per_rank"]
        prints = set()
        for budget, says in (memory + 1e6, ""), (memory - 3e6, "memory allows keeping"):
            self.encrypt("--force", "--seed-file", "seed", "--threads", 2, "--memory", int(budget),
                         puzzle=SUDOKU, level=44, says=says)
            prints.add(self.fingerprint())
        self.assertEqual(len(prints), 1)

    def test_the_conservative_model(self):
        self.put("key", b"")
        self.encrypt("--model", "conservative", "--scheme", "kem", level=16,
                     puzzle=self.put("one", "1\n1\n0\n"))
        self.assertGreater(self.json("inspect", "lock.h5")["slots"], 2000)
        self.assertEqual(self.decrypt(witness=self.put("zero", "0")), b"")

    def test_awkward_paths_and_standard_input_under_mpirun(self):
        folder = Path("d" * 200, "é x")
        folder.mkdir(parents=True)
        for out in "ufs:a:b.h5", folder / ("f" * 100 + ".h5"), "./-$(x).h5":
            self.encrypt(out=out, secret="-", stdin=self.key, ranks=2)
            self.assertEqual(self.decrypt(lock=out), self.key)

    def test_a_job_that_cannot_fit_is_refused_at_once(self):
        self.encrypt("--memory", "1M", status=4, says="not enough memory", ranks=2)
        self.encrypt(puzzle=SUDOKU, level=256, status=4, says="not enough memory")
        self.put("wide", "9000\n9000\n" + "\n".join(map(str, range(9000))))
        self.encrypt(puzzle="wide", level=128, status=4, says="GMP and the transform")
        self.assertEqual(self.leftovers(), [])

    def test_a_limit_on_one_rank_ends_all_with_one_message(self):
        # Open MPI's shared memory is a file too, so the limit cannot be tiny.
        limits = [("-f 40000", 52, "file size limit")]
        if not SANITIZED:
            limits.append(("-v 1000000", 84, "memory"))
        for limit, level, says in limits:
            job = self.job("--quiet", "--scheme", "kem", puzzle=SUDOKU, level=level)
            done = subprocess.run(
                ["env", "LSAN_OPTIONS=detect_leaks=0", "mpirun", "-np", "3", "sh", "-c",
                 f'[ "$PMIX_RANK" != 2 ] || ulimit {limit}; exec "$@"', "sh", *command(*job)],
                capture_output=True, text=True, timeout=120)
            self.assertEqual(done.returncode, 4, done.stderr)
            self.assertEqual(len(re.findall(f"^witlock: .*{says}", done.stderr, re.M)), 1)
            self.assertEqual(self.leftovers(), [])

    def test_the_encryptor_is_found_beside_the_tool(self):
        subprocess.run([BIN / "witlock", *command(*self.job("--quiet"))[1:]], env={"PATH": "/none"},
                       check=True, capture_output=True)
        self.assertEqual(self.decrypt(), self.key)

    def test_the_workstation_tool_links_no_mpi_and_no_network_library(self):
        libraries = subprocess.check_output(["ldd", BIN / "witlock"], text=True)
        self.assertIn("libgmp", libraries)
        self.assertNotIn("libmpi", libraries)
        # Debian's HDF5 1.14 needs the network libraries even when it is static.
        if "1.10." in subprocess.check_output(["h5dump", "--version"], text=True):
            self.assertNotRegex(libraries, "libcurl|libssl|libkrb")

"""Locks made by --security, and their merged sets."""
import itertools
import math
from pathlib import Path

import h5py

from harness import PUZZLES, SANITIZED, SUDOKU, Case
import reader

QUEENS = PUZZLES / "queens-8.dlx"


class Levels(Case):
    def test_the_first_sudoku_round_trips_under_mpirun(self):
        for scheme, level in ("kem", 40 if SANITIZED else 64), ("bits", 36 if SANITIZED else 48):
            self.encrypt("--force", "--scheme", scheme, puzzle=SUDOKU, security=level, ranks=2,
                         says="a bound against known attacks")
            self.assertEqual(self.decrypt(witness=self.solve("lock.h5")), self.key)
            self.witlock("verify", "lock.h5")
            facts = self.json("inspect", "lock.h5")
            planned = self.json("plan", "--puzzle", SUDOKU, "--security", level, "--scheme", scheme)
            self.assertEqual([facts[name] for name in ("format_version", "model", "lambda")],
                             [2, "security", level])
            for name in "security", "kappa", "eta", "slots", "rho", "selector_rho", "rows":
                self.assertEqual(planned[name], facts[name])
            self.assertAlmostEqual(planned["file_bytes"] / facts["file_bytes"], 1, places=2)
            self.assertGreaterEqual(facts["security"]["log2_cost"], level)

    def test_one_seed_gives_one_file_however_it_is_computed(self):
        files = set()
        for ranks, threads, kernel in self.ways():
            self.encrypt("--force", "--seed-file", "seed", "--threads", threads, puzzle=SUDOKU,
                         security=34, ranks=ranks, env={"WITLOCK_KERNEL": kernel})
            files.add(Path("lock.h5").read_bytes())
        self.assertEqual(len(files), 1)

    def test_two_unseeded_locks_share_no_prime(self):
        for level in {"security": 30}, {"level": 30}:
            moduli = []
            for _ in range(2):
                self.encrypt("--force", "--scheme", "kem", **level)
                with h5py.File("lock.h5") as file:
                    moduli.append(reader.integer(file["public/x0"][:]))
            self.assertEqual(math.gcd(*moduli), 1)

    def test_a_level_is_given_in_one_way(self):
        for words in ["--lambda", 20], ["--model", "clt13"]:
            self.encrypt(*words, security=20, status=2, says=f"does not take {words[0]}")
        self.encrypt("--merge", "off", status=2, says="--merge needs --security")
        for level in 15, 257:
            self.encrypt(security=level, status=2, says="16 to 256")

    def test_old_locks_get_the_corrected_prices(self):
        for level, cost in (80, 76), (128, 80):
            security = self.json("plan", "--puzzle", SUDOKU, "--lambda", level, "--model",
                                 "conservative")["security"]
            self.assertAlmostEqual(security["log2_cost"], cost, delta=1)
        self.encrypt(puzzle=self.put("twice", "2\n3\n0\n0\n1\n"))
        self.assertIn(b"on repeated sets", self.witlock("inspect", "lock.h5"))

    def test_the_puzzles_strength_stands_beside_the_locks(self):
        self.encrypt(security=20, says="only as safe as the weaker")
        self.assertEqual(self.json("inspect", "lock.h5")["security"]["search"]["outcome"], "solved")
        # Fourteen pigeons in thirteen holes: the search has over 13! leaves, which is 2^32.5.
        items = [f"p{p}" for p in range(14)] + ["|"] + [f"h{h}" for h in range(13)]
        options = [f"p{p} h{h}" for p in range(14) for h in range(13)]
        self.put("pigeons.dlx", "\n".join([" ".join(items), *options]))
        search = self.json("plan", "--puzzle", "pigeons.dlx", "--lambda", 16)["security"]["search"]
        self.assertEqual(search["outcome"], "estimated")
        self.assertTrue(32.5 < search["log2_steps"] < 41, search)


class Merging(Case):
    def size(self, puzzle, *words):
        return self.json("plan", "--puzzle", puzzle, "--security", 128, "--scheme", "kem",
                         *words)["file_bytes"]

    def test_files_shrink(self):
        if SANITIZED:
            self.skipTest("too slow")
        self.assertLess(self.size(SUDOKU), 11.6e9)
        self.assertLess(self.size(PUZZLES / "sudoku-2.txt"), 3.2e9)
        self.assertLess(self.size(self.put("bare", self.witlock("reduce", SUDOKU))), 25e9)
        self.assertLess(self.size(QUEENS), self.size(QUEENS, "--merge", "off") / 2)

    def test_all_92_placements_of_eight_queens_open_one_lock(self):
        self.encrypt("--scheme", "kem", puzzle=QUEENS, security=32, says="groups make")
        opened = 0
        for columns in itertools.permutations(range(8)):
            options = [[f"r{r}", f"c{c}", f"a{r + c}", f"b{r - c + 7}"]
                       for r, c in enumerate(columns)]
            if len({item for option in options for item in option}) == 32:
                self.put("queens", "\n".join(map(" ".join, options)))
                opened += self.decrypt(witness="queens") == self.key
        self.assertEqual(opened, 92)

    def covers(self, sets, left):
        if not left:
            yield []
        for number, elements in enumerate(sets):
            if left and min(left) in elements and elements <= left:
                yield from ([number, *rest] for rest in self.covers(sets, left - elements))

    def test_every_cover_opens_in_both_readers(self):
        sets = [{e} for e in range(7)] + [{0, 1}, {0, 1}, {2, 3, 4}, {4, 5}, {0, 6}, {6}]
        self.put("sets", f"7\n{len(sets)}\n" + "".join(" ".join(map(str, s)) + "\n" for s in sets))
        self.put("key", b"k")
        for scheme, merge in ("kem", "auto"), ("bits", "auto"), ("bits", "off"):
            self.encrypt("--force", "--scheme", scheme, "--merge", merge, puzzle="sets",
                         security=32)
            facts = self.json("inspect", "lock.h5")
            self.assertEqual(facts["groups"] > 0, merge == "auto")
            self.assertTrue(merge == "auto" or facts["sets"] == len(sets) - 2)
            with h5py.File("lock.h5") as file:
                for cover in self.covers(sets, set(range(7))):
                    self.assertEqual(self.decrypt(witness=self.put("cover", str(cover))), b"k")
                    self.assertEqual(reader.decrypt(file, reader.rows_of(file, sets, cover)), b"k")

    def test_the_user_sees_only_the_puzzle(self):
        self.encrypt(security=24, says="groups make")
        for words in ["reduce"], ["solve"], ["solve", "--count"]:
            self.assertEqual(self.witlock(*words, "lock.h5"), self.witlock(*words, "small"))
        self.decrypt(witness=self.put("wrong", "1234\n3412\n2143\n3421"), status=1,
                     says="3 is twice in one column")

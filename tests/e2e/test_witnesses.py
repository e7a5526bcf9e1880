"""What real solvers print opens a lock."""
import subprocess

from harness import SMALL, SMALL_SOLVED, Case

FORMULA = "p cnf 4 4\n1 -2 0\n2 3 -4 0\n-1 -3 0\n3 4 0\n"


def output_of(command):
    return subprocess.run(command.split(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout


class Witnesses(Case):
    def test_sat_solvers(self):
        self.encrypt("--scheme", "kem", puzzle=self.put("f.cnf", FORMULA), security=20)
        for solver in ("clasp f.cnf", "clasp 0 f.cnf", "picosat f.cnf", "picosat --all f.cnf",
                       "cryptominisat5 f.cnf", "cryptominisat5 --maxsol 100 f.cnf",
                       "z3 -dimacs f.cnf", "z3 -st -dimacs f.cnf", "minisat f.cnf /dev/stdout"):
            with self.subTest(solver):
                self.assertEqual(self.decrypt(witness="-", stdin=output_of(solver)), self.key)
        self.decrypt(witness="-", stdin=output_of("minisat f.cnf"), status=2, says="/dev/stdout")

    def test_an_index_names_one_model_of_several(self):
        self.encrypt("--scheme", "kem", puzzle=self.put("f.cnf", FORMULA), security=20)
        models = self.count("f.cnf")
        self.put("all", output_of("picosat --all f.cnf"))
        self.assertEqual(self.decrypt("--index", models, witness="all"), self.key)
        self.decrypt("--index", models + 1, witness="all", status=2, says=f"holds {models}")
        self.put("mixed", "s SATISFIABLE\nv 1 2 3 4 0\ns SATISFIABLE\nv 1 2 -3 4 0\n")
        self.decrypt(witness="mixed", status=1, says="clause 3")
        self.assertEqual(self.decrypt("--index", 2, witness="mixed"), self.key)

    def test_several_solutions_of_dlx1(self):
        self.encrypt(puzzle=self.put("p.dlx", "a b c\na b\nc\na\nb c\n"), security=20)
        self.put("all", "1:\n a b (1 of 2)\n c (1 of 1)\n2:\n a (2 of 2)\n b c (1 of 1)\n"
                        "3:\n a (2 of 2)\n c (1 of 1)\n")
        self.assertEqual(self.decrypt(witness="all"), self.key)
        self.assertEqual(self.decrypt("--index", 2, witness="all"), self.key)
        self.decrypt("--index", 3, witness="all", status=1, says="'b'")

    def test_a_game_saved_as_solved(self):
        self.put("game.sdk", f"#Atest\n[Puzzle]\n{SMALL}[State]\n{SMALL_SOLVED}")
        self.encrypt(puzzle="game.sdk", security=20)
        self.assertEqual(self.decrypt(witness="game.sdk"), self.key)

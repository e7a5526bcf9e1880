"""Each attack succeeds, and fails once its precondition is taken away."""
from harness import SANITIZED, SUDOKU, Case


class Audit(Case):
    def audit(self, name, *words, status=0):
        result = self.json("audit", name, "--seed-file", "seed", *words, status=status)
        self.assertEqual(result["succeeded"], status == 0)
        return result

    def test_chlrs_recovers_every_modulus(self):
        for name in "crt-acd", "zeroizing":
            self.assertEqual(self.audit(name)["moduli_recovered"], 32)
            self.assertEqual(self.audit(name, "--slots", 48, "--kappa", 5)["moduli_recovered"], 48)
            self.assertEqual(self.audit(name, "--control", status=1)["moduli_recovered"], 0)

    def test_the_papers_bits_are_readable_and_ours_are_not(self):
        result = self.audit("shared-bits")
        self.assertGreater(result["equal_pairs_in_paper"], 4000)
        self.assertEqual(result["equal_pairs_in_bits"], 0)
        self.assertEqual(self.audit("shared-bits", "--control", status=1)["equal_pairs_in_bits"], 0)

    def test_the_lattice_attack_factors_x0(self):
        result = self.audit("lattice")
        self.assertEqual([result[name] for name in ("eta", "slots", "moduli_recovered")],
                         [2430, 6, 6])
        self.assertEqual(self.audit("lattice", "--control", status=1)["relations_found"], 0)

    def test_a_security_lock_falls_at_its_price(self):
        result = self.audit("lattice", "--security", 28)
        self.assertEqual(result["moduli_recovered"], result["slots"])
        self.assertGreaterEqual(result["priced_log2_cycles"], 28)

    def test_a_scale_model_needs_enough_encodings(self):
        model = ["--eta", 24, "--slots", 30, "--encodings"]
        self.assertEqual(self.audit("lattice", *model, 48)["relations_found"], 18)
        self.assertEqual(self.audit("lattice", *model, 31, status=1)["relations_found"], 0)

    def test_the_birthday_attack_needs_one_level(self):
        if SANITIZED:
            self.assertGreater(self.audit("gcd", "--security", 16)["factor_bits"], 0)
            return
        for words in ["--security", 16], ["--security", 16, "--on", "products"]:
            result = self.audit("gcd", *words)
            self.assertGreaterEqual(result["factor_bits"], result["eta"])
        control = self.audit("gcd", "--security", 16, "--control", status=1)
        self.assertEqual(control["factor_bits"], 0)
        self.witlock("audit", "gcd", "--security", 40, status=2, says="lower the level")
        self.witlock("audit", "zeroizing", "--security", 20, status=2, says="does not take")

    def test_no_audit_takes_a_file(self):
        self.encrypt()
        self.witlock("audit", "lattice", "lock.h5", status=2)

    def test_a_toy_is_called_a_toy(self):
        self.encrypt(says="is a toy")
        self.assertIn(b"is a toy", self.witlock("inspect", "lock.h5"))
        security = self.json("plan", "--puzzle", SUDOKU, "--lambda", 128)["security"]
        self.assertEqual((security["toy"], security["proved"]), (False, False))
        self.assertIn("lattice", security["cheapest"])

"""The file: old releases, a second reader, and files that a stranger has made."""
import shutil
import subprocess
from pathlib import Path

import h5py

from harness import ROOT, SUDOKU, Case
import reader

FIXTURES = ROOT / "tests" / "fixtures"


def reseal(file):
    for index, entry in enumerate(reader.entries(file)):
        file["integrity/digests"][index] = list(
            reader.digest(b"witlock row", reader.number(index), entry))
    file["integrity/fingerprint"][:] = list(reader.fingerprint(file))


class Format(Case):
    def test_every_released_version_still_opens(self):
        locks = sorted(FIXTURES.glob("v*/*.h5"))
        self.assertGreaterEqual(len(locks), 12)
        for lock in locks:
            witness = lock.with_suffix(".witness")
            self.assertEqual(self.decrypt(lock=lock, witness=witness), b"w", lock)

    def test_the_python_reader_opens_both_schemes(self):
        self.put("sets", self.witlock("reduce", SUDOKU))
        cover = [int(word) for word in self.witlock("solve", "sets").split()]
        for scheme, size in ("bits", 32), ("kem", 65536), ("kem", 150000):
            secret = self.random.randbytes(size)
            self.encrypt("--force", "--scheme", scheme, puzzle=SUDOKU,
                         secret=self.put("secret", secret), ranks=2)
            with h5py.File("lock.h5") as file:
                self.assertEqual(reader.decrypt(file, cover), secret)
                self.assertEqual(reader.fingerprint(file).hex().encode(), self.fingerprint())
        self.assertIn(b'DATASET "pzt"', subprocess.check_output(["h5dump", "-H", "lock.h5"]))

    def forged(self):
        shutil.copy("lock.h5", "forged.h5")
        return h5py.File("forged.h5", "r+", libver=("v108", "v108"))

    def assert_refused(self, says):
        self.decrypt(lock="forged.h5", status=3, says=says)
        self.witlock("inspect", "forged.h5", status=3, says=says)

    def test_links_filters_and_odd_storage_are_refused(self):
        self.encrypt()
        name = "encodings/bits"
        with h5py.File("lock.h5") as file:
            rows = file[name][:]
        for says, options in [
                ("filter", {"data": rows, "compression": "gzip"}),
                ("external storage", {"data": rows, "external": [("outside", 0, rows.nbytes)]}),
                ("not contiguous", {"data": rows, "chunks": True}),
                ("wrong type", {"data": rows.astype(">u8")}),
                ("wrong shape", {"data": rows.ravel()}),
                ("wrong size", {"data": rows[1:]}),
                ("outside the file", {"shape": (2**28, 2**28), "dtype": "<u8"})]:
            with self.forged() as file:
                del file[name]
                file.create_dataset(name, **options)
            self.assert_refused(says)
        for path in name, "public":
            with self.forged() as file:
                del file[path]
                file[path] = h5py.ExternalLink("lock.h5", path)
            self.assert_refused("external link")

    def test_absurd_attributes_are_refused(self):
        self.encrypt()
        for name, value, says in [
                ("format_version", 3, "later release"), ("format_version", 2, "no model"),
                ("slots", 2**62, "out of range"),
                ("slots", 0, "out of range"), ("nu", -1, "out of range"),
                ("message_bytes", 2**61, "out of range"), ("eta", [1, 2], "wrong type"),
                ("lambda", 128, "fingerprint"), ("scheme", "bits", "wrong type")]:
            with self.forged() as file:
                file.attrs[name] = value
            self.assert_refused(says)

    def test_a_forger_cannot_show_one_puzzle_and_lock_another(self):
        self.encrypt()
        with self.forged() as file:
            file["instance/elements"][0] ^= 1
            reseal(file)
        self.assert_refused("does not match the puzzle")

    def test_a_forged_grouping_is_refused(self):
        self.encrypt("--scheme", "kem", puzzle=SUDOKU, security=24)
        with h5py.File("lock.h5") as file:
            groups = file["instance/groups"][:]
        for says, forgery in [
                ("past the limits", groups * 0 + 1), ("cannot be in group", groups + 1),
                ("past the limits", [1] + [1 + index % 2 for index in range(1, len(groups))]),
                ("do not match", groups * 0), ("do not match", groups[1:])]:
            with self.forged() as file:
                del file["instance/groups"]
                file.create_dataset("instance/groups", data=forgery, dtype="<u4")
                reseal(file)
            self.witlock("inspect", "forged.h5", status=3)
            self.assertRegex(self.log, f"{says}|past the limits")

    def test_embedded_text_never_reaches_the_terminal_raw(self):
        self.encrypt(puzzle=self.put("odd.dlx", 'a"\\é bxxx\na"\\é\nbxxx\n'))
        self.assertEqual(self.json("inspect", "lock.h5")["puzzle"], Path("odd.dlx").read_text())
        with self.forged() as file:
            text = file["instance/puzzle"]
            text[:] = list(text[:].tobytes().replace(b"bxxx", b"\x1b[2J"))
            reseal(file)
        self.assert_refused("control character")
        self.assertNotIn("\x1b", self.log)

"""Damaged downloads. WITLOCK_FLIPS sets the number of random faults for each format version."""
import os
import subprocess
from pathlib import Path

import h5py

from harness import Case, command
from test_format import reseal


class Damage(Case):
    def damage(self, dataset, index):
        with h5py.File("lock.h5", "r+", libver=("v108", "v108")) as file:
            file[dataset][index] ^= file[dataset].dtype.type(1)

    def test_a_damaged_row_is_named_and_leaves_no_output(self):
        self.encrypt()
        self.damage("encodings/bits", (200, 3))
        self.damage("encodings/sets", (4, 0))
        self.assertEqual(self.witlock("verify", "lock.h5", status=3),
                         b"damaged: /encodings/sets[4]\ndamaged: /encodings/bits[200]\n")
        self.decrypt("--out", "opened", status=3, says="is damaged")
        self.decrypt("--out", self.put("kept", "old"), "--force", status=3)
        self.assertFalse(Path("opened").exists())
        self.assertEqual(Path("kept").read_text(), "old")

    def test_only_the_rows_of_the_cover_are_read(self):
        self.encrypt(puzzle=self.put("sets", "2\n3\n0\n1\n0 1\n"))
        self.damage("encodings/sets", (2, 0))
        self.assertEqual(self.decrypt(witness=self.put("cover", "0 1")), self.key)
        self.decrypt(witness=self.put("cover", "2"), status=3, says="/encodings/sets[2]")

    def test_kem_releases_nothing_of_a_damaged_payload(self):
        self.encrypt("--scheme", "kem", secret=self.put("long", self.random.randbytes(200000)))
        self.damage("payload", 199000)
        self.assertEqual(self.decrypt(status=3, says="/payload"), b"")
        self.decrypt("--out", "opened", status=3, says="chunk 3")
        self.assertFalse(Path("opened").exists())

    def test_a_payload_cut_at_a_chunk_is_caught_even_when_resealed(self):
        self.encrypt("--scheme", "kem", secret=self.put("long", bytes(2 * 65536)))
        with h5py.File("lock.h5", "r+", libver=("v108", "v108")) as file:
            payload = file["payload"][:]
            del file["payload"]
            file["payload"] = payload[:25 + 65553 + 17]
            file.attrs["message_bytes"] = 65536
            reseal(file)
        self.witlock("verify", "lock.h5")
        self.assertEqual(self.decrypt(status=3, says="damaged or cut short"), b"")

    def test_a_ciphertext_that_a_shell_re_encoded_is_explained(self):
        lock = self.encrypt(out="-")
        self.assertEqual(self.decrypt(lock="-", stdin=lock), self.key)
        for mangled in (lock.decode("cp437").encode("utf-16"), lock.decode("latin-1").encode(),
                        lock.replace(b"\n", b"\r\n"), lock.replace(b"\r\n", b"\n")):
            self.decrypt(lock=self.put("mangled.h5", mangled), status=3, says="shell redirect")

    def test_flips_and_truncations_give_the_key_or_status_3(self):
        rounds, statuses = int(os.environ.get("WITLOCK_FLIPS", 200)), set()
        for scheme, security in ("bits", None), ("kem", None), ("bits", 16), ("kem", 16):
            self.encrypt("--force", "--scheme", scheme, "--seed-file", "seed", level=16,
                         security=security)
            lock = Path("lock.h5").read_bytes()
            for _ in range(rounds // 2):
                # HDF5's own records are at the start.
                at = self.random.randrange(self.random.choice([8192, len(lock)]))
                flipped = bytes([lock[at] ^ 1 << self.random.randrange(8)]) + lock[at + 1:]
                self.put("bad.h5", lock[:at] + (flipped if self.random.randrange(5) else b""))
                done = subprocess.run(command("decrypt", "bad.h5", "--witness", "solved"),
                                      capture_output=True, timeout=60)
                self.assertIn((done.returncode, done.stdout), [(0, self.key), (3, b"")],
                              f"{scheme}, byte {at}: {done.stderr}")
                statuses.add(done.returncode)
        self.assertEqual(statuses, {0, 3})

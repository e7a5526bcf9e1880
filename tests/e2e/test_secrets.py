"""Secrets in and out, and the files around them."""
import filecmp
import os
import stat
import subprocess
from pathlib import Path

from harness import SANITIZED, Case, command

# Published with their keys: the generator point (key 1), and the Bitcoin wiki's worked examples of
# "Wallet import format" and "Technical background of version 1 Bitcoin addresses".
VECTORS = [
    ("KwDiBf89QgGbjEhKnhXJuH7LrciVrZi3qYjgd9M7rFU73sVHnoWn", f"{1:064x}",
     "1BgGZ9tcN4rm9KBzDn7KprQz87SZ26SAMH"),
    ("5HpHagT65TZzG1PH3CSu63k8DbpvD8s5ip4nEB3kEsreAnchuDf", f"{1:064x}",
     "1EHNa6Q4Jz2uvNExL497mE43ikXhwF6kZm"),
    ("cMahea7zqjxrtgAbB7LSGbcQUr1uX1ojuat9jZodMN87JcbXMTcA", f"{1:064x}",
     "mrCDrCybB6J1vRfbwM5hemdJz73FwDBC8r"),
    ("5HueCGU8rMjxEXxiPuD5BDku4MkFqeZyd4dZ1jvhTVqvbTLvyTJ",
     "0c28fca386c7a227600b2fe50b7cae11ec86d3bf1fbe471be89827e19d72aa1d",
     "1GAehh7TsJAHuUAeKZcXf5CnwuGuGgyX2S")]
HEX_VECTOR = ("18e14a7b6a307f426a94f8114701e7c8e774e7f9a47e2c2035db29a206321725",
              "1PMycacnJaSqwwJqjawXBErnLsZ7RkXUAs")


class Secrets(Case):
    def test_messages_of_every_boundary_size(self):
        for scheme, sizes in ("bits", (0, 1, 1024)), ("kem", (0, 1, 65535, 65536, 65537, 3 << 20)):
            for size in sizes:
                secret = self.random.randbytes(size)
                self.encrypt("--force", "--scheme", scheme, secret="-", stdin=secret, level=16)
                self.decrypt("--out", "opened", "--force")
                self.assertEqual(Path("opened").read_bytes(), secret)
        self.encrypt("--force", secret=self.put("long", bytes(1025)), status=2, says="--scheme kem")

    def test_different_covers_give_one_kem_key(self):
        self.put("sets", "4\n7\n0 1 2 3\n0\n1\n2\n3\n0 1\n2 3\n")
        for _ in range(5):
            self.encrypt("--force", "--scheme", "kem", puzzle="sets")
            for cover in "0", "1 2 3 4", "5 6", "5 3 4":
                self.assertEqual(self.decrypt(witness=self.put("cover", cover)), self.key)

    def test_kem_streams_a_file_larger_than_its_memory(self):
        megabytes = int(os.environ.get("WITLOCK_MEGABYTES", 100))
        with open("large", "wb") as file:
            for _ in range(megabytes):
                file.write(self.random.randbytes(1 << 20))
        # A process that held the file would pass this limit on its data. ASan needs terabytes.
        limit = [] if SANITIZED else ["prlimit", "--data=60000000"]
        for words in (self.job("--scheme", "kem", "--memory", "40M", secret="large"),
                      ["decrypt", "lock.h5", "--witness", "solved", "--out", "opened"]):
            subprocess.run([*limit, *command(*words, "--threads", 2, "--quiet")], check=True)
        self.assertTrue(filecmp.cmp("large", "opened", shallow=False))

    def test_hex_as_people_write_it(self):
        for text in self.key.hex(), "0x" + self.key.hex().upper() + "\r\n", self.key.hex(":"):
            self.encrypt("--force", "--in-format", "hex",
                         secret=self.put("hex", text.encode("utf-16")))
            self.assertEqual(self.decrypt(), self.key)
        self.assertEqual(self.decrypt("--out-format", "hex").decode(), self.key.hex() + "\n")
        for text, says in ("abc", "odd"), ("ab\ncdzz", "hex:2: character 3"):
            self.encrypt("--force", "--in-format", "hex", secret=self.put("hex", text), status=2,
                         says=says)

    def address(self, path):
        return self.witlock("wallet", "address", "--in", path).decode().strip()

    def test_wif_and_addresses_match_published_vectors(self):
        for wif, key, address in VECTORS:
            self.encrypt("--force", "--in-format", "wif", secret=self.put("wif", wif),
                         says="real funds")
            self.assertEqual(self.decrypt().hex(), key)
            self.assertEqual(self.decrypt("--out-format", "wif").decode(), wif + "\n")
            self.assertEqual(self.address("wif"), address)
        self.assertEqual(self.address(self.put("hex", HEX_VECTOR[0])), HEX_VECTOR[1])

    def test_a_bad_key_is_refused_and_not_repeated(self):
        wif = VECTORS[3][0]
        for text, says in (wif[:-1] + "K", "checksum"), ("00" * 32, "key"), ("ff" * 32, "key"):
            self.witlock("wallet", "address", "--in", self.put("bad", text), status=2, says=says)
            self.assertNotIn(text[:12], self.log)

    def test_a_new_wallet_is_private_and_never_overwritten(self):
        address = self.witlock("wallet", "new", "--out", "wallet", says="real funds")
        self.witlock("wallet", "new", "--out", "wallet", status=2, says="--force")
        self.assertEqual(stat.S_IMODE(os.stat("wallet").st_mode), 0o600)
        self.assertEqual(self.address("wallet"), address.decode().strip())

    def test_an_input_is_never_the_output(self):
        self.encrypt()
        os.link("key", "alias")
        before = {path: path.read_bytes() for path in Path().iterdir()}
        for out in "key", "alias", "./small":
            self.encrypt("--force", out=out, status=2, says="same file")
        for out in "lock.h5", "solved":
            self.decrypt("--force", "--out", out, status=2, says="same file")
        self.assertEqual({path: path.read_bytes() for path in Path().iterdir()}, before)

    def test_a_failure_touches_no_output(self):
        self.encrypt()
        self.put("wrong", "1234\n3412\n2143\n4312\n")
        self.put("nonsense", "1234\n34\n")
        self.put("kept", "old")
        before = {path: path.read_bytes() for path in Path().iterdir()}
        for out in "new", "kept":
            self.decrypt("--force", "--out", out, witness="wrong", status=1)
            self.decrypt("--force", "--out", out, witness="nonsense", status=2)
            self.decrypt("--force", "--out", out, lock="key", status=3)
            self.encrypt("--force", out=out, puzzle="nonsense", status=2)
        self.decrypt("--out", "kept", status=2, says="--force")
        self.encrypt(out="kept", status=2, says="--force")
        self.assertEqual({path: path.read_bytes() for path in Path().iterdir()}, before)

    def test_an_overwrite_leaves_no_old_bytes(self):
        self.encrypt("--force", out=self.put("lock.h5", b"old!" * 10**6))
        self.assertNotIn(b"old!old!", Path("lock.h5").read_bytes())
        self.decrypt("--force", "--out", self.put("opened", bytes(5000)))
        self.assertEqual(Path("opened").read_bytes(), self.key)

    def test_a_terminal_gets_no_binary_and_a_full_device_is_status_4(self):
        self.encrypt()
        master, terminal = os.openpty()
        for out, status in (terminal, 2), (os.open("/dev/full", os.O_WRONLY), 4):
            done = subprocess.run(command("decrypt", "lock.h5", "--witness", "solved"), stdout=out,
                                  stderr=subprocess.PIPE)
            os.close(out)
            self.assertEqual(done.returncode, status, done.stderr)
        os.close(master)

    def test_bad_usage(self):
        for level in 15, 257, 2**64 + 20, "20x", -20:
            self.encrypt(level=level, status=2, says="16 to 256")
        self.encrypt("--memory", "lots", status=2, says="800M")
        self.encrypt("--seed-file", "small", status=2, says="32")
        self.encrypt("--bogus", status=2, ranks=3)
        self.assertEqual(self.log.count("--bogus"), 1)
        self.witlock("encrypt", "--puzzle", "small", "--in", "key", "--out", "x", status=2,
                     says="--lambda")
        self.witlock("decrypt", "absent.h5", "--witness", "solved", status=2, says="absent.h5")

"""Outputs, launchers and slips of the hand."""
import os
import pty
import re
import signal
import subprocess
import time
from pathlib import Path

import h5py

from harness import PUZZLES, SANITIZED, SUDOKU, Case, command

UNCOMPRESSED_WIF = "5HpHagT65TZzG1PH3CSu63k8DbpvD8s5ip4nEB3kEsreAnchuDf"  # of the key 1


class Outputs(Case):
    def test_links_are_written_through(self):
        os.mkdir("real")
        for name in "lock.h5", "secret":
            self.put(f"real/{name}", "old")
            os.symlink(f"real/{name}", name)
        self.encrypt(status=2, says="exists already")
        self.encrypt("--force")
        self.decrypt("--out", "secret", "--force", lock="real/lock.h5")
        self.assertTrue(Path("lock.h5").is_symlink() and Path("secret").is_symlink())
        self.assertEqual(Path("real/secret").read_bytes(), self.key)
        self.assertEqual(sorted(os.listdir("real")), ["lock.h5", "secret"])

    def test_descriptors_and_pipes_are_streams(self):
        self.put("lock.h5", self.encrypt(out="/dev/stdout"))
        self.assertEqual(self.decrypt("--out", "/dev/stdout"), self.key)
        with open(self.put("log", "kept"), "ab") as log:
            subprocess.run(command("decrypt", "lock.h5", "--witness", "solved", "--out",
                                   "/dev/fd/1"), stdout=log, check=True)
        self.assertEqual(Path("log").read_bytes(), b"kept" + self.key)
        os.mkfifo("pipe")
        with subprocess.Popen(["sh", "-c", "cat pipe > piped.h5"]):
            self.encrypt(out="pipe")
        self.assertEqual(self.decrypt(lock="piped.h5"), self.key)

    def test_a_missing_folder_is_named(self):
        self.encrypt(out="none/lock.h5", status=2, says="there is no folder none")
        self.assertNotIn("resume", self.log)

    def test_the_longest_names(self):
        for name in "n" * 253, "é" * 127:
            self.encrypt(out=name)
            self.assertEqual(self.decrypt(lock=name), self.key)
        self.assertEqual([name for name in os.listdir() if "~" in name], [])

    def test_a_repacked_file_is_explained_and_mended(self):
        self.encrypt()
        subprocess.run(["h5repack", "lock.h5", "old.h5"], check=True)
        self.witlock("verify", "old.h5", status=3, says="--low=1 --high=1")
        subprocess.run(["h5repack", "--low=1", "--high=1", "old.h5", "mended.h5"], check=True)
        self.assertEqual(self.decrypt(lock="mended.h5"), self.key)


class Warnings(Case):
    def test_an_empty_secret(self):
        self.encrypt("--quiet", secret="-", says="standard input is empty")

    def test_quiet_keeps_the_fingerprint(self):
        self.encrypt("--quiet")
        self.assertIn(self.log.split()[-1].encode(), self.fingerprint())

    def test_the_form_of_a_wif(self):
        self.encrypt("--in-format", "wif", secret=self.put("wif", UNCOMPRESSED_WIF))
        self.decrypt(says="another address")
        self.decrypt("--out-format", "wif")
        self.assertEqual(self.log, "")
        self.encrypt("--in-format", "wif", "--force", status=2, says="SegWit",
                     secret=self.put("wif", "p2wpkh:" + UNCOMPRESSED_WIF))
        self.assertNotIn(UNCOMPRESSED_WIF[:8], self.log)

    def test_plan_says_what_would_stop_a_job(self):
        self.witlock("plan", PUZZLES / "sudoku-unsolvable.txt", "--security", 20,
                     says="--allow-unsolvable")
        self.witlock("plan", "small", "--security", 20, "--memory", "1M", says="within --memory")


class Usage(Case):
    def test_a_misspelt_option_gets_a_suggestion(self):
        for wrong, meant in ("--lamda", "--lambda"), ("--secruity=80", "--security"):
            self.witlock("plan", "small", wrong, status=2, says=f"did you mean {meant}?")
        self.witlock("plan", "small", "--frobnicate", status=2, says="plan --help")

    def test_a_puzzle_stands_alone_or_after_its_flag(self):
        for name in "reduce", "solve":
            self.assertEqual(self.witlock(name, "small"), self.witlock(name, "--puzzle", "small"))
        self.witlock("encrypt", "small", "--in", "key", "--out", "lock.h5", "--security", 20)
        self.assertEqual(self.decrypt(), self.key)
        self.witlock("solve", "small", "--puzzle", "small", status=2, says="too many")

    def test_one_rank_decrypts_and_one_makes_a_wallet(self):
        self.encrypt()
        printed = self.decrypt("--out-format", "hex", ranks=3, says="rank 0 alone")
        self.assertEqual(printed.split(), [self.key.hex().encode()])
        address = self.witlock("wallet", "new", "--out", "wif", "--force", ranks=3)
        self.assertEqual(address.split(), self.witlock("wallet", "address", "wif").split())

    def test_a_ranks_own_script_still_decrypts(self):
        self.encrypt()
        script = "witlock decrypt lock.h5 --witness solved --out key$PMIX_RANK; true"
        subprocess.run(["mpirun", "-np", "2", "sh", "-c", script], check=True)
        self.assertEqual(Path("key1").read_bytes(), self.key)


def busy_threads(pids):
    """Those that have computed for a fifth of a second."""
    return [int(task.name) for pid in pids for task in Path(f"/proc/{pid}/task").iterdir()
            if int((task / "stat").read_text().rsplit(")", 1)[1].split()[11])
            >= os.sysconf("SC_CLK_TCK") / 5]


class Surroundings(Case):
    def cpus_of_busy_threads(self, expected, ranks, env):
        """Starts a long job, and looks at its threads once so many are at work."""
        words = command(*self.job("--force", puzzle=SUDOKU, security=80), ranks=ranks)
        with subprocess.Popen(words, stderr=subprocess.DEVNULL, env={
                **os.environ, "OMPI_MCA_hwloc_base_binding_policy": "none",
                "PRTE_MCA_hwloc_default_binding_policy": "none", **env}) as job:
            while job.poll() is None and not list(Path().glob("*.partial")):
                time.sleep(.02)
            pids = subprocess.check_output(["pgrep", "-P", str(job.pid)]) if ranks else str(job.pid)
            pids, deadline = [int(pid) for pid in pids.split()], time.monotonic() + 30
            while len(busy_threads(pids)) < expected and time.monotonic() < deadline:
                time.sleep(.05)
            cpus = [os.sched_getaffinity(thread) for thread in busy_threads(pids)]
            job.send_signal(signal.SIGUSR1)
        for path in Path().glob("lock.h5*"):
            path.unlink()
        return cpus

    def test_openmp_binding_leaves_every_core_in_use(self):
        self.addCleanup(os.sched_setaffinity, 0, os.sched_getaffinity(0))
        cpus = set(sorted(os.sched_getaffinity(0))[:2])
        os.sched_setaffinity(0, cpus)
        for env in {"OMP_PLACES": "cores"}, {"OMP_PROC_BIND": "true"}:
            for ranks in 0, 2:
                self.assertEqual(self.cpus_of_busy_threads(max(len(cpus), ranks), ranks, env),
                                 [cpus] * max(len(cpus), ranks))

    def test_a_colon_and_forced_locks_are_no_obstacle(self):
        os.mkdir("out")
        self.encrypt(out="out/a:b.h5", ranks=2,
                     env={"OMPI_MCA_io": "romio321", "HDF5_USE_FILE_LOCKING": "TRUE"})
        self.assertEqual(self.decrypt(lock="out/a:b.h5"), self.key)
        self.assertEqual(os.listdir("out"), ["a:b.h5"])

    def test_a_virtual_dataset_opens_no_other_file(self):
        self.encrypt()
        os.mkfifo("trap")
        with h5py.File("lock.h5", "r+") as file:
            del file["public/x0"]
            space = h5py.h5s.create_simple((1,), (h5py.h5s.UNLIMITED,))
            space.select_hyperslab((0,), (h5py.h5s.UNLIMITED,), block=(1,))
            creation = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            creation.set_virtual(space, b"trap", b"data", space)
            h5py.h5d.create(file["public"].id, b"x0", h5py.h5t.STD_U64LE, space, dcpl=creation)
        done = subprocess.run(command("inspect", "lock.h5"), capture_output=True, timeout=20)
        self.assertEqual(done.returncode, 3)
        self.assertIn(b"not contiguous", done.stderr)


class Decryption(Case):
    def test_less_memory_opens_it_until_none_will_do(self):
        self.encrypt("--scheme", "kem", puzzle=PUZZLES / "sudoku-2.txt",
                     security=40 if SANITIZED else 64)
        witness = self.solve("lock.h5")
        self.decrypt("--memory", "1M", witness=witness, status=4, says="not enough memory")
        least = float(re.search(r"needs ([\d.]+) MB", self.log)[1])
        for factor in 1.01, 1.1, 1.25, 1.5, 3:
            self.assertEqual(self.decrypt("--memory", f"{least * factor}M", witness=witness),
                             self.key)

    def test_a_slow_command_shows_progress_on_a_terminal(self):
        self.encrypt(puzzle=PUZZLES / "sudoku-2.txt", security=48)
        witness = self.solve("lock.h5")
        for words in ["verify", "lock.h5"], ["decrypt", "lock.h5", "--witness", witness]:
            screen, terminal = pty.openpty()
            # Each read is delayed, so that the command is slow on any machine.
            subprocess.run(["strace", "-fo", "/dev/null", "-e", "inject=pread64:delay_exit=2000",
                            *command(*words, "--threads", 1)], stdout=subprocess.DEVNULL,
                           stderr=terminal, env={**os.environ, "LSAN_OPTIONS": "detect_leaks=0"})
            os.write(terminal, b"end")
            self.assertRegex(os.read(screen, 65536), rb"\d+%")
            os.close(screen)
            os.close(terminal)

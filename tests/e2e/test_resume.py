"""Stops, kills and resumes. WITLOCK_KILLS sets the number of random kills."""
import os
import re
import signal
import stat
import subprocess
import time
from pathlib import Path

from harness import SANITIZED, SUDOKU, Case, command


def ranks_of(launcher):
    return [int(pid) for task in Path(f"/proc/{launcher.pid}/task").glob("*/children")
            for pid in task.read_text().split()]


class Resume(Case):
    strength = {"level": 36 if SANITIZED else 46}

    def long_job(self, *words, **options):
        return self.job("--resume", "--seed-file", "seed", *words,
                        **{"puzzle": SUDOKU, **self.strength, **options})

    def start(self, *words, ranks=0):
        process = subprocess.Popen(command(*self.long_job(*words), ranks=ranks), text=True,
                                   stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        return process

    def start_until_rows(self, ranks=0):
        process = self.start(ranks=ranks)
        next(line for line in process.stderr if "transforms 100%" in line)
        time.sleep(0.2)
        return process

    def finish(self, *words, ranks=0):
        """Returns the primes and rows that were reused."""
        self.witlock(*self.long_job(*words), ranks=ranks)
        reused = re.search(r"reused +(\d+) primes and (\d+)", self.log).groups()
        self.assertEqual(self.leftovers(), ["lock.h5"])
        self.assertEqual(self.decrypt(witness=self.solve(SUDOKU)), self.key)
        return [int(n) for n in reused]

    def test_a_signal_stops_cleanly_and_the_work_is_kept(self):
        for number, ranks in (signal.SIGUSR1, 3), (signal.SIGTERM, 0):
            process = self.start_until_rows(ranks=ranks)
            process.send_signal(number)
            self.assertEqual(process.stderr.read().count("stopped by a signal"), 1)
            self.assertEqual(process.wait(), 4)
            self.assertEqual(stat.S_IMODE(os.stat("lock.h5.resume").st_mode), 0o600)
            self.witlock("verify", next(Path().glob("*.partial")), status=3, says="unfinished")
            primes, rows = self.finish(ranks=2)
            self.assertEqual(primes % self.json("inspect", "lock.h5")["slots"], 0)
            self.assertGreater(min(primes, rows), 0)
            os.remove("lock.h5")

    def test_another_job_is_refused_and_harms_nothing(self):
        process = self.start_until_rows()
        process.send_signal(signal.SIGSTOP)
        try:
            self.encrypt("--force", status=2, says="another job")
            limits = Path(f"/proc/{process.pid}/limits").read_text()
            self.assertRegex(limits, r"Max core file size +0 +0")
        finally:
            process.kill()
        process.wait()
        for change, says in [({"puzzle": "small"}, "another puzzle"),
                             ({"secret": "seed"}, "another message"),
                             ({"level": 20, "security": None}, "other parameters")]:
            self.witlock(*self.long_job(**change), status=2, says=says)
        self.encrypt(status=2, says="an unfinished job is here")
        self.assertGreater(self.finish()[1], 0)

    def test_a_kem_job_resumes(self):
        self.key = self.random.randbytes(300000)
        self.put("key", self.key)
        process = self.start("--scheme", "kem")
        next(line for line in process.stderr if "primes     100%" in line)
        process.kill()
        process.wait()
        self.assertGreater(self.finish("--scheme", "kem", ranks=2)[0], 0)

    def kill_at_random(self, seconds):
        """False if the job had finished by then."""
        ranks = self.random.choice([0, 1, 2, 3, 5])
        process = self.start("--quiet", ranks=ranks)
        try:
            self.assertEqual(process.wait(self.random.uniform(0, seconds)), 0)
            return False
        except subprocess.TimeoutExpired:
            pass
        while process.poll() is None:
            try:
                os.kill(self.random.choice(ranks_of(process)) if ranks else process.pid, 9)
                break
            except (IndexError, OSError):
                time.sleep(0.01)
        process.communicate(timeout=120)
        return process.returncode != 0

    def test_random_kills_end_in_the_same_rows(self):
        start = time.monotonic()
        self.witlock(*self.long_job(out="unbroken.h5"), ranks=2)
        seconds, expected = time.monotonic() - start, self.fingerprint("unbroken.h5")
        kills = int(os.environ.get("WITLOCK_KILLS", 4))
        while kills or self.leftovers():
            if kills:
                kills -= self.kill_at_random(seconds)
            else:
                self.witlock(*self.long_job(), ranks=2)
            if self.leftovers() == ["lock.h5"]:
                self.assertEqual(self.fingerprint(), expected)
                os.remove("lock.h5")


class ResumeMerged(Resume):
    strength = {"security": 40 if SANITIZED else 46}

"""The manual and the completion, against what the program says of itself."""
import os
import re
import subprocess
from pathlib import Path

from harness import ROOT, SUDOKU, Case


class Manual(Case):
    def test_the_man_page_has_every_command_and_option(self):
        page = (ROOT / "docs/man/witlock.1").read_text().replace("\\-", "-")
        commands = re.findall(r"^  (\w+)", self.witlock("--help").decode(), re.M)
        self.assertEqual(len(commands), 9)
        options = set()
        for name in commands:
            self.assertIn(f".B witlock {name}", page)
            options.update(re.findall(r"^  (--[\w-]+)", self.witlock("help", name).decode(), re.M))
        self.assertEqual(set(re.findall(r"^\.TP\n\.BI? (--[\w-]+)", page, re.M)), options)

    def test_every_link_leads_somewhere(self):
        links = [(page, target) for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"))
                 for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text())]
        self.assertGreater(len(links), 10)
        self.assertEqual([link for link in links if not (link[0].parent / link[1]).exists()], [])

    def test_the_walkthrough_is_what_its_script_prints(self):
        printed = subprocess.check_output([ROOT / "docs/examples/walkthrough.py"], text=True)
        self.assertEqual(printed, (ROOT / "docs/walkthrough.md").read_text())
        distances = [float(found) for found in re.findall(r"0\.\d{5}", printed)]
        self.assertEqual([distance < .001 for distance in distances], [True, False, False, False])

    def run_as_a_reader(self, command):
        """At a small level, unless the page uses one already."""
        command = re.sub(r"--security (80|128)", "--security 24", command)
        done = subprocess.run(["bash", "-eo", "pipefail", "-c", command], text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout}")
        return done.stdout

    def test_every_command_and_transcript(self):
        os.symlink(ROOT / "jobs", "jobs")
        for page in "README.md", "docs/usage.md":
            text = (ROOT / page).read_text()
            steps = re.findall(r"^    \$ (.*)\n((?:    [^$].*\n)*)", text, re.M)
            self.assertGreater(len(steps), 4)
            for command, shown in steps:
                printed = self.run_as_a_reader(command)
                for line in shown.splitlines():
                    self.assertRegex(printed, re.escape(line.strip()).replace("…", "(?s:.*)"))
            for made in "lock.h5", "opened":
                os.remove(made)

    def test_the_script_for_the_papers_locks(self):
        self.run_as_a_reader(f"{ROOT}/jobs/paper.sh paper")
        locks = sorted(Path("paper").glob("*.h5"))
        self.assertEqual(len(locks), 3)
        for lock in locks:
            self.assertIn(b"ok: fingerprint", self.witlock("verify", lock))

    def test_every_example_in_the_help(self):
        self.put("sudoku.txt", SUDOKU.read_bytes())
        for name in "plan reduce encrypt verify inspect solve decrypt wallet audit".split():
            example = re.search(r"For example:\n  (.*)", self.witlock("help", name).decode())[1]
            self.assertIn(f"witlock {name}", example)
            self.run_as_a_reader(example)

    def complete(self, *words):
        script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  '_witlock "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
        return subprocess.check_output(
            ["bash", "-c", script, ROOT / "scripts/completion.bash", "witlock", *words],
            text=True).split()

    def test_completion(self):
        self.assertEqual(self.complete("de"), ["decrypt"])
        self.assertEqual(self.complete("encrypt", "--s"),
                         ["--security", "--scheme", "--symbols", "--seed-file"])
        self.assertEqual(self.complete("plan", "--scheme", ""), ["bits", "kem"])
        self.assertEqual(self.complete("audit", "z"), ["zeroizing"])
        self.assertEqual(self.complete("decrypt", "--witness", ""), [])

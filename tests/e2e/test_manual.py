"""The manual and the completion, against what the program says of itself."""
import re
import subprocess

from harness import ROOT, Case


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

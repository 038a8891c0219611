"""The runner must notice a page that is wrong."""

import tempfile
import unittest
from pathlib import Path

from run_blocks import faults_in


def faults_of(language: str, body: str, after: str = "") -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "README.md").touch()
        Path(folder, "docs").mkdir()
        Path(folder, "docs/new.md").write_text(f"# New\n```{language}\n{body}\n```{after}")
        return list(faults_in(Path(folder), [language]))


class Pages(unittest.TestCase):
    def test_commands_continue_over_lines_and_share_a_folder(self) -> None:
        self.assertEqual(faults_of("console", "$ seq \\\n  2 >made\n$ cat made\n1\n2"), [])

    def test_wrong_output_is_reported_at_its_command(self) -> None:
        (fault,) = faults_of("console", "$ echo 1\n1\n$ echo 2.5\n2.6")
        self.assertRegex(fault, r"(?s)^docs/new\.md:5: .*-2\.6\n\+2\.5")

    def test_only_dots_elide(self) -> None:
        self.assertEqual(faults_of("console", "$ seq 9\n1\n...\n5\n..."), [])
        self.assertEqual(len(faults_of("console", "$ seq 9\n1\n...\n5")), 1)
        self.assertEqual(len(faults_of("console", "$ seq 9\n...\n5\n...\n4\n...")), 1)

    def test_any_failing_command_fails_a_script(self) -> None:
        self.assertIn("exit status 1", faults_of("sh", "false | cat\ntrue")[0])

    def test_a_text_block_is_the_output_of_the_code_above(self) -> None:
        self.assertEqual(faults_of("python", "print(6 * 7)", "\n\n```text\n42\n```"), [])
        self.assertEqual(len(faults_of("python", "print(6 * 7)", "\n\n```text\n41\n```")), 1)


if __name__ == "__main__":
    unittest.main(buffer=True)

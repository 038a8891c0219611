"""Runs the fenced blocks of README.md and docs/, and compares what they print with the page.

usage: run_blocks.py MORTLAW PROJECT LANGUAGE...     docs/development.md gives the rules.
"""

import difflib
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

SHELL = ["bash", "-e", "-o", "pipefail"]
INTERPRETERS = {
    "console": SHELL,
    "sh": SHELL,
    "r": ["Rscript", "--vanilla"],
    "python": [sys.executable],
}
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.M | re.S)
PROMPT = re.compile(r"^\$ ((?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)", re.M)
TIMEOUT_SECONDS = 120


@dataclass
class Example:
    line: int
    language: str
    code: str
    expected: Optional[str]  # None where the page shows no output


def examples_in(markdown: str) -> Iterator[Example]:
    for block in BLOCK.finditer(markdown + "\n"):
        language, body, output = block.groups()
        line = markdown.count("\n", 0, block.start()) + 2
        if language != "console":
            yield Example(line, language, body, output)
            continue
        if not body.startswith("$ "):
            raise ValueError(f"line {line}: a console block must start with '$ '")
        for prompt in PROMPT.finditer(body):
            yield Example(line + body.count("\n", 0, prompt.start()), language, *prompt.groups())


def lines_of(text: str) -> list[str]:
    return [line.rstrip() for line in text.rstrip().splitlines()]


def matches(expected: str, printed: str) -> bool:
    pattern = "".join(
        r"(?:.*\n)*" if line.strip() == "..." else re.escape(line) + "\n"
        for line in lines_of(expected)
    )
    return re.fullmatch(pattern, "".join(line + "\n" for line in lines_of(printed))) is not None


def fault_of(example: Example, folder: str) -> Optional[str]:
    script = Path(folder, ".example")
    script.write_text(example.code, encoding="utf-8")
    run = subprocess.run(
        [*INTERPRETERS[example.language], str(script)],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=TIMEOUT_SECONDS,
    )
    was_cut_short = run.returncode == 128 + signal.SIGPIPE  # as by head
    if run.returncode != 0 and not was_cut_short:
        return f"exit status {run.returncode}\n{run.stderr}"
    if example.expected is None or matches(example.expected, run.stdout):
        return None
    shown, printed = lines_of(example.expected), lines_of(run.stdout)
    return "\n".join(difflib.unified_diff(shown, printed, "shown", "printed", lineterm=""))


def faults_in(project: Path, languages: list[str]) -> Iterator[str]:
    unseen = set(languages)
    for page in [project / "README.md", *sorted(project.glob("docs/**/*.md"))]:
        with tempfile.TemporaryDirectory() as folder:
            for example in examples_in(page.read_text(encoding="utf-8")):
                if example.language in languages:
                    unseen.discard(example.language)
                    place = f"{page.relative_to(project)}:{example.line}"
                    print("running", place, flush=True)
                    if (fault := fault_of(example, folder)) is not None:
                        yield f"{place}: {fault}"
    yield from (f"found no {language} block" for language in sorted(unseen))


def main(program: str, project: str, *languages: str) -> int:
    os.environ["PATH"] = f"{Path(program).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    faults = list(faults_in(Path(project), list(languages)))
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

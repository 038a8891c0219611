"""The machine, and which of the optional peers it has."""
import os
import platform
import re
import shutil
import sys
from pathlib import Path

from measure import succeeds


def describe(build: Path) -> str:
    facts = Path("/proc/cpuinfo")
    text = facts.read_text() if facts.exists() else ""
    model = re.search(r"^model name\s*: (.*)", text, re.MULTILINE)
    vectors = " with AVX-512" if "avx512dq" in text else " with AVX2" if "avx2" in text else ""
    try:
        system = platform.freedesktop_os_release()["PRETTY_NAME"]
    except OSError:
        system = platform.system()
    compiler = (build / "bench/compiler.txt").read_text().strip().replace("GNU", "GCC")
    return f"{model[1] if model else platform.machine()}{vectors}, {os.cpu_count()} cores; {system}; {compiler}."


def has_r() -> bool:
    return succeeds("Rscript", "-e", "library(minpack.lm)")


def python_with_scipy() -> str | None:
    """This Python, or else the system's, which is where a distribution installs SciPy."""
    pythons = sys.executable, shutil.which("python3", path=os.defpath)
    return next((path for path in pythons if path and succeeds(path, "-c", "import scipy")), None)

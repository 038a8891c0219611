"""Measures mortlaw against its peers and its targets, and prints the tables of docs/benchmarks.md."""
import argparse
import itertools
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

import contest
import machine
import targets
from measure import fastest_of, print_table


def long_jobs(mortlaw: Path) -> Iterator[tuple[str, str]]:
    for loss in "poisson", "ls":
        seconds = fastest_of(3, mortlaw, "fit", "denmark-1974-2012", "--years", "2012", "--where", "sex=female",
                             "--ci", "bootstrap", "--loss", loss, "--threads", "1")
        yield f"1,000 bootstrap replicates of the seven laws on one series, {loss}", f"{seconds:.2f} s"
    each = targets.microseconds_a_series(mortlaw, "usa-1940-2014", "--ages", "0-100", "--loss", "log",
                                         "--laws", "heligman-pollard")
    yield "Heligman-Pollard on 101 ages, each US series", f"{each / 1000:.2f} ms"


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder with MORTLAW_BENCH=ON")
    parser.add_argument("--r-percent", type=int, default=5, metavar="1-100",
                        help="the share of the 7,800 series that the R script is timed on (default: 5)")
    arguments = parser.parse_args()
    if not 1 <= arguments.r_percent <= 100:
        parser.error("--r-percent must be from 1 to 100")
    return arguments


def main() -> None:
    arguments = read_arguments()
    build = arguments.build.resolve()
    mortlaw = build / "mortlaw"
    has_r, scipy_python = machine.has_r(), machine.python_with_scipy()
    print(machine.describe(build), flush=True)

    by_loss = {loss: contest.compete(build, loss, scipy_python, has_r) for loss in contest.LOSSES}
    for is_present, what in [(("cminpack", "kept") in by_loss["ls"], "cminpack (libcminpack-dev)"),
                             (scipy_python is not None, "SciPy (python3-scipy)"),
                             (has_r, "R with minpack.lm (r-cran-minpack.lm)"),
                             (shutil.which("time") is not None, "GNU time (time), for the peak memory,")]:
        if not is_present:
            print(f"\n{what} is missing, so its rows are left out.")
    contest.print_contest(by_loss)

    with tempfile.TemporaryDirectory() as scratch:
        command = targets.CommandTargets(mortlaw, Path(scratch), arguments.r_percent if has_r else 0)
        print_table(targets.HEADER, itertools.chain(targets.solver_rows(by_loss), command.rows()))
    print_table(["Job, on one core", "Time"], long_jobs(mortlaw))


if __name__ == "__main__":
    main()

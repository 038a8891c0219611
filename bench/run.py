"""Measures mortlaw against GSL and R on one core, and prints the tables of docs/benchmarks.md.

usage: run.py BUILD_FOLDER
"""
import csv
import io
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
DENMARK = HERE.parent / "datasets" / "denmark-1974-2012.csv"
DANISH_SERIES = 78
COPIES = 100


def output_of(*command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


def seconds_of(*command: object) -> float:
    began = time.perf_counter()
    output_of(*command)
    return time.perf_counter() - began


def has_r() -> bool:
    probe = ["Rscript", "-e", "library(minpack.lm)"]
    return bool(shutil.which("Rscript")) and not subprocess.run(probe, capture_output=True).returncode


def compare_solvers(build: Path) -> None:
    print("| Loss | Solver | µs a start | Against mortlaw | Reaches the best |\n|---|---|---|---|---|")
    for loss in ("ls", "log", "poisson"):
        lines = [line.split() for line in output_of(build / "bench/bench_solvers", loss).splitlines()]
        for name, microseconds, share in lines:
            ratio = float(microseconds) / float(lines[0][1])
            print(f"| {loss} | {name} | {float(microseconds):.2f} | {ratio:.1f}x | {float(share):.1%} |")


def time_bootstrap(build: Path) -> None:
    print("\n| Job | Time |\n|---|---|")
    for loss in ("poisson", "ls"):
        flags = "--years", "2012", "--where", "sex=female", "--ci", "bootstrap", "--loss", loss
        seconds = min(seconds_of(build / "mortlaw", "fit", DENMARK, *flags) for _ in range(3))
        print(f"| 1,000 bootstrap replicates of the seven laws on one series, {loss} | {seconds:.2f} s |")


def bench_time(build: Path, *arguments: object) -> float:
    """The microseconds for each series that `mortlaw bench` gives for all its laws together."""
    timings = csv.DictReader(io.StringIO(output_of(build / "mortlaw", "bench", *arguments, "--format", "csv")))
    return next(float(row["microseconds"]) for row in timings if row["law"] == "all")


def time_whole_life(build: Path) -> None:
    each = bench_time(build, "usa-1940-2014", "--ages", "0-100", "--loss", "log", "--laws", "heligman-pollard")
    print(f"| Heligman-Pollard on 101 ages, each US series | {each / 1000:.2f} ms |")


def write_copies(path: Path) -> None:
    """The Danish table many times over, each copy under years of its own."""
    header, *rows = DENMARK.read_text().splitlines()
    with path.open("w") as file:
        print(header, file=file)
        for copy in range(COPIES):
            file.writelines(f"{int(row[:4]) + 100 * copy}{row[4:]}\n" for row in rows)


def share_matched_by_r(ours: str, theirs: Path) -> tuple[float, int]:
    """The share of R's six laws in which it reaches our objective, and how often it beats it."""
    best = {(f"{row['year']} {row['sex']}", row["law"]): float(row["objective"])
            for row in csv.DictReader(io.StringIO(ours))}
    with theirs.open() as file:
        rows = list(csv.DictReader(file))
    # nls knows no bounds. Of these laws' parameters, only b and ln_c may be negative.
    outside = {(row["series"], row["law"]) for row in rows
               if float(row["estimate"]) < 0 and row["parameter"] not in ("b", "ln_c")}
    objectives = {(row["series"], row["law"]): float(row["objective"]) for row in rows}
    ratios = [objective / best[fit] for fit, objective in objectives.items() if fit not in outside]
    matched = sum(ratio <= 1 + 1e-6 for ratio in ratios)
    return matched / (6 * DANISH_SERIES), sum(ratio < 1 - 1e-6 for ratio in ratios)


def compare_with_r(build: Path, scratch: Path) -> None:
    mortlaw, script, written = build / "mortlaw", HERE / "baseline.R", scratch / "out.csv"
    theirs = min(float(output_of("Rscript", script, DENMARK, written)) for _ in range(3))
    theirs *= 1e6 / DANISH_SERIES
    ours = bench_time(build, "--loss", "ls")
    fits = output_of(mortlaw, "fit", DENMARK, "--loss", "ls", "--format", "csv")
    matched, beaten = share_matched_by_r(fits, written)
    print("\n| Measure | mortlaw | R script | Ratio |\n|---|---|---|---|")
    print(f"| Each Danish series | {ours:.0f} µs | {theirs:.0f} µs | {theirs / ours:.0f}x |")

    many = scratch / "many.csv"
    write_copies(many)
    flags = "--loss", "ls", "--threads", "1", "--format", "csv", "-o", written
    ours = min(seconds_of(mortlaw, "fit", many, *flags) for _ in range(3))
    theirs = seconds_of("Rscript", script, many, written)
    print(f"| Whole process, {COPIES * DANISH_SERIES:,} series | {ours:.2f} s | {theirs:.0f} s | {theirs / ours:.0f}x |")
    print(f"\nWithin the bounds, R reaches mortlaw's objective in {matched:.1%} of its fits, and beats it in {beaten}.")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    build = Path(sys.argv[1]).resolve()
    compare_solvers(build)
    time_bootstrap(build)
    time_whole_life(build)
    if not has_r():
        print("\nThe comparison with R needs r-base-core and r-cran-minpack.lm.")
        return
    with tempfile.TemporaryDirectory() as scratch:
        compare_with_r(build, Path(scratch))


if __name__ == "__main__":
    main()

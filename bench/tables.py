"""Large input tables, made of copies of the Danish series."""
import itertools
from pathlib import Path

from measure import BENCH

DENMARK = BENCH.parent / "datasets" / "denmark-1974-2012.csv"
DANISH_SERIES = 78
ALL_AGES = range(100)
FITTED_AGES = range(65, 99)


def write_copies(path: Path, count: int, ages: range) -> Path:
    """Writes `count` series. Each copy of the table comes under years of its own."""
    header, *lines = DENMARK.read_text().splitlines(keepends=True)
    _, *columns = header.strip().split(",")
    series: dict[tuple[int, str], list[str]] = {}
    for line in lines:
        year, rest = line.split(",", 1)
        cells = dict(zip(columns, rest.split(",")))
        if int(cells["age"].rstrip("+")) in ages:
            series.setdefault((int(year), cells["sex"]), []).append(rest)
    copies = (f"{year + 100 * copy},".join(["", *rows])
              for copy in itertools.count() for (year, _), rows in series.items())
    with path.open("w") as file:
        file.write(header)
        file.writelines(itertools.islice(copies, count))
    return path

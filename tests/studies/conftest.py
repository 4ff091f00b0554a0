import pytest


@pytest.fixture
def study(crushgauge, tmp_path):
    """Run `study NAME FILE OPTIONS` on a table of the rows given."""

    def run(line, headings, rows, *more):
        path = tmp_path / "study.csv"
        lines = [headings, *(",".join(map(str, row)) for row in rows)]
        path.write_text("\n".join(lines), encoding="utf-8")
        name, *options = line.split()
        return crushgauge("study", name, path, *options, *more)

    return run

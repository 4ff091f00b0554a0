import sqlite3
from contextlib import closing

import pytest

from crushgauge.errors import InputError
from crushgauge.records.database import Filter, open_database
from support.journal_records import measurement


def test_filters_and_marks(db):
    records = [measurement(n) | {"sequence": n} for n in range(1, 8)]
    records[0] |= {"lot": "x' OR '1'='1", "part": "other"}
    records[5] |= {"verdict": "void", "crush_height_nm": None}
    marks = [
        {"kind": "suspect", "sequence": 8, "first": 2, "last": 3},
        {"kind": "mishandled", "sequence": 9, "target": 5},
    ]
    with open_database(db, create=True) as database:
        database.add(database.journal_id("aa", "1", "one"), records + marks + records)
        database.add(database.journal_id("bb", "2", "two"), records[1:2])

        def chosen(**only):
            return [row[0] for row in database.rows(Filter(**only), ["sequence"])]

        assert chosen(valid_only=True) == [1, 4, 7, 2]
        assert chosen(gauge="two") == chosen(gauge="bb") == [2]
        assert chosen(lot="x' OR '1'='1") == chosen(part="other") == [1]
        assert chosen(since=records[2]["time"], until=records[4]["time"]) == [3, 4]
        assert [event["target"] for event in database.events(kind="mishandled")] == [5]


@pytest.mark.parametrize("kind", ["text", "sqlite"])
def test_another_kind_of_file_is_refused_untouched(db, kind):
    if kind == "text":
        db.write_text("part,value\n")
    else:
        with closing(sqlite3.connect(db)) as other:
            other.execute("CREATE TABLE measurements (x)")
    before = db.read_bytes()
    with pytest.raises(InputError, match="not a crushgauge database"), open_database(db, True):
        pass
    assert db.read_bytes() == before


def test_a_newer_database_is_refused(db):
    with open_database(db, create=True) as database:
        database.connection.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="newer crushgauge"), open_database(db):
        pass


def test_reading_makes_no_file(db):
    with pytest.raises(InputError, match="log pull"), open_database(db):
        pass
    assert not db.exists()


def test_a_truncated_database_is_explained(db):
    with open_database(db, create=True):
        pass
    db.write_bytes(db.read_bytes()[:5000])
    with pytest.raises(InputError, match="cannot be used"), open_database(db) as database:
        database.count()

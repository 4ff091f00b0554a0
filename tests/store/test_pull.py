import json
import sqlite3
from contextlib import nullcontext

import pytest

from crushgauge.errors import GaugeError, InputError
from crushgauge.records.database import Database, Filter, open_database
from crushgauge.records.pull import pull
from gaugehead.link.commands import journal as journal_commands
from support.journal_records import measurement


def column(db, *names, only=None):
    with open_database(db) as database:
        return list(database.rows(only or Filter(), names))


def expected(last):
    return [
        (n, measurement(n)["crush_height_nm"], measurement(n)["lot"]) for n in range(1, last + 1)
    ]


def pulled_rows(db):
    return column(db, "sequence", "crush_height_nm", "lot")


def test_every_field_reaches_the_database(gauge, db):
    record = measurement(1) | {"humidity_bp": 4500}
    gauge.journal.append(record)
    gauge.pull(db)
    with open_database(db) as database:
        (row,) = database.measurements()
    row |= json.loads(row["extra"]) | {"kind": "measurement"}
    row["readings_nm"] = [row["reading_1_nm"], row["reading_2_nm"]]
    row["loads_n"] = [row["load_1_n"], row["load_2_n"]]
    assert {key: row[key] for key in record} == record


def test_a_pull_is_incremental_and_repeatable(gauge, db):
    for count in (0, 1, 1, 3, 11, 1, 0, 480, 17, 0):
        gauge.measure(count)
        gauge.cable.transfers = 0
        pulled = gauge.pull(db)
        assert (pulled.records, pulled.gaps) == (count, [])
        assert count > 20 or gauge.cable.transfers <= 6
    assert pulled_rows(db) == expected(514)


def test_a_long_list_of_segments_comes_in_pages(gauge, db, monkeypatch):
    monkeypatch.setattr(journal_commands, "_SEGMENTS_LISTED", 2)
    gauge.measure(1500)
    steps = []
    with open_database(db, create=True) as database:
        assert pull(gauge.client(), database, lambda *step: steps.append(step)).gaps == []
    assert pulled_rows(db) == expected(1500)
    assert steps[-1][0] == steps[-1][1] > 90_000


def test_a_cable_pulled_at_any_point_loses_and_doubles_nothing(gauge, db):
    gauge.measure(520)
    resumed = set()
    for _ in gauge.cable_pulls(lambda: gauge.pull(db), GaugeError):
        assert gauge.journal.state["confirmed"] <= len(pulled_rows(db))
        resumed.add(gauge.pull(db).records)
        assert pulled_rows(db) == expected(520)
        db.unlink()
    assert len(resumed) == 3  # everything, the second segment, or nothing


def test_nothing_is_confirmed_if_the_database_cannot_commit(gauge, db, monkeypatch):
    gauge.pull(db)
    gauge.measure(5)

    def commit(self):
        if self.count():
            raise sqlite3.OperationalError("database or disk is full")

    with monkeypatch.context() as patch, pytest.raises(InputError, match="disk is full"):
        patch.setattr(Database, "commit", commit)
        gauge.pull(db)
    assert gauge.journal.state["confirmed"] == 0
    assert gauge.pull(db).records == 5


@pytest.mark.parametrize("overwrite", [False, True])
def test_measuring_goes_on_during_a_pull(make_gauge, db, overwrite):
    gauge = make_gauge(overwrite=overwrite)
    if overwrite:
        gauge.leave_free(96 + 90)
    gauge.measure(600)
    bursts = [0, 0, 500]
    gauge.cable.on_request = lambda data: gauge.measure(bursts.pop(0) if bursts else 0) or data
    gaps = gauge.pull(db).gaps + gauge.pull(db).gaps
    assert [gap["cause"] for gap in gaps] == ["overwritten"] * overwrite
    assert pulled_rows(db) == expected(1100)[gaps[0]["last"] if gaps else 0 :]


def test_a_second_database_gets_what_the_gauge_still_holds(gauge, db, tmp_path):
    gauge.leave_free(96 + 110)
    gauge.measure(800)
    gauge.pull(db)
    assert gauge.pull(tmp_path / "second.db").records == 800
    gauge.measure(700)
    gauge.pull(db)
    third = gauge.pull(tmp_path / "third.db")
    (gap,) = third.gaps
    assert (gap["first"], gap["cause"], gap["last"] + third.records) == (1, "reclaimed", 1500)


def test_gauges_merge_and_a_wiped_gauge_starts_a_new_journal(make_gauge, db):
    for seed, gauge_id in enumerate(("aa", "bb", "aa")):
        gauge = make_gauge(gauge_id=gauge_id, seed=seed)
        gauge.measure(3)
        assert gauge.pull(db).records == 3
    assert len(set(column(db, "journal", "sequence"))) == 9
    assert len(column(db, "sequence", only=Filter(gauge="aa"))) == 6


@pytest.mark.parametrize("since", [1, 40, 200])
def test_a_flash_put_back_to_an_earlier_copy_is_noticed(gauge, db, since):
    gauge.measure(2)
    image = bytes(gauge.flash.image)
    gauge.measure(35)
    gauge.pull(db)
    gauge.boot(image)
    for _ in range(since):
        gauge.record("start")
    with pytest.raises(GaugeError, match="earlier copy"):
        gauge.pull(db)
    assert gauge.journal.state["confirmed"] == 0


def test_the_command_counts_void_strokes_apart_and_names_gaps(gauge, db, crushgauge, monkeypatch):
    monkeypatch.setattr("crushgauge.device.connect.connect", lambda _: nullcontext(gauge.client()))
    gauge.measure(3)
    gauge.journal.append(measurement(4) | {"verdict": "void", "crush_height_nm": None})
    gauge.put("journal/ring/3", b"damaged")
    gauge.boot()
    outcome = crushgauge("log", "pull", "--db", db)
    assert "strokes with a result: 2, void: 1" in outcome.out
    assert "Missing record 3: damaged" in outcome.out
    assert crushgauge("log", "pull", "--db", db, "--json").json["records"] == 0

import pytest

from gaugehead.store import files
from gaugehead.store.journal import Journal, JournalFull
from support.journal_records import measurement


def flip(gauge, name, offset):
    data = bytearray(gauge.get(name))
    data[offset] ^= 0x10
    gauge.put(name, data)


def fill(gauge):
    while not gauge.journal.is_full():
        gauge.measure()


def test_any_record_comes_back_as_it_was(gauge):
    records = [
        measurement(1) | {"crush_height_nm": None, "verdict": "void", "fault": "no-part"},
        measurement(2) | {"readings_nm": [0], "loads_n": [None, 1], "time": None, "trial": 1},
        measurement(3) | {"crush_height_nm": -(2**40), "later": {"x": [1]}, "lot": '"\\\n🙂'},
        measurement(4) | {"readings_nm": [1, "odd"], "loads_n": list(range(9))},
        {"kind": "setting", "datum_nm": [1, -2], "tool": "轴瓦", "due_checked": True},
    ]
    assert [gauge.journal.append(record) for record in records] == [1, 2, 3, 4, 5]
    gauge.boot()
    held = list(gauge.held().values())
    assert held == records
    assert held[1]["trial"] is not True


def test_an_oversized_record_is_refused_and_takes_no_sequence(gauge):
    with pytest.raises(ValueError, match="too long"):
        gauge.record("change", value="x" * 3000)
    assert gauge.record("change", value="x" * 2900) == 1


@pytest.mark.parametrize("chip", ["rp2040", "esp32"])
def test_a_measurement_costs_under_a_quarter_of_an_erase(make_gauge, chip):
    gauge = make_gauge(chip=chip)
    erases = gauge.flash.erases
    gauge.measure(600)
    assert gauge.flash.erases - erases <= 150


def test_a_pico_holds_10000_beside_the_firmware_then_warns_refuses_and_recovers(gauge, db):
    gauge.leave_free(1408 - 500)
    gauge.measure(10_000)
    assert gauge.journal.used_bp() > 8000
    assert not gauge.journal.is_full()
    fill(gauge)
    gauge.record("fault", fault="journal-full")
    with pytest.raises(JournalFull):
        gauge.measure(200)
    gauge.boot()
    assert gauge.journal.is_full()
    gauge.put("settings.new", bytes(90_000))
    files.remove("settings.new")
    pulled = gauge.pull(db)
    assert (pulled.records, pulled.gaps) == (gauge.journal.next_sequence - 1, [])
    assert gauge.journal.used_bp() < 500
    gauge.measure(600)


def test_a_journal_smaller_than_a_segment_is_freed_by_a_pull(gauge, db):
    gauge.leave_free(96 + 24)
    for _ in range(3):
        fill(gauge)
        assert gauge.pull(db).measurements > 100
        assert not gauge.journal.is_full()


def test_a_flash_filled_by_other_files_is_a_full_journal_not_a_crash(gauge):
    status = gauge.fs.statvfs("data")
    gauge.put("ballast", bytes((status[4] - 2) * 4088))
    with pytest.raises(JournalFull):
        gauge.measure(300)
    assert gauge.journal.is_full()
    count = gauge.journal.next_sequence - 1
    gauge.boot()
    assert list(gauge.held()) == list(range(1, count + 1))


def test_overwriting_loses_only_the_oldest_and_the_pull_says_which(make_gauge, db):
    gauge = make_gauge(overwrite=True)
    gauge.leave_free(96 + 100)
    gauge.measure(100)
    gauge.pull(db)
    gauge.measure(2000)
    assert not gauge.journal.is_full()
    oldest = min(gauge.held())
    pulled = gauge.pull(db)
    assert pulled.gaps == [{"first": 101, "last": oldest - 1, "cause": "overwritten"}]
    assert pulled.measurements == 2101 - oldest > 400


def test_a_damaged_record_costs_only_itself_even_if_it_carries_the_shared_fields(gauge, tmp_path):
    gauge.measure(40)
    name = gauge.journal.segment_name(1)
    image, size = bytes(gauge.flash.image), files.size(name)
    last_in_segment = gauge.journal.ring_from - 1
    lost = set()
    for offset in [0, 1, 2, *range(3, 800, 23), size - 11, size - 1]:
        gauge.boot(image)
        flip(gauge, name, offset)
        gauge.boot()
        assert gauge.journal.next_sequence == 41
        held = gauge.held()
        assert len(held) >= 39
        assert all(record == measurement(n) for n, record in held.items())
        lost |= set(range(1, 41)) - set(held)
    assert {1, 2, 3, last_in_segment} <= lost


def test_a_wiped_page_costs_only_the_records_on_it_and_is_reported(gauge, db):
    gauge.measure(100)
    name = gauge.journal.segment_name(1)
    gauge.put(name, b"\xff" * 512 + gauge.get(name)[512:])
    assert gauge.pull(db).gaps == [{"first": 1, "last": 2, "cause": "damaged"}]


def test_the_sequence_of_a_damaged_newest_record_is_not_used_again(gauge, db):
    gauge.measure(21)
    flip(gauge, "journal/ring/5", 20)
    gauge.boot()
    assert gauge.record("start") == 22
    assert gauge.pull(db).gaps == [{"first": 21, "last": 21, "cause": "damaged"}]


def test_a_sequence_that_a_pc_has_is_not_used_again_when_the_ring_is_lost(gauge, db):
    gauge.measure(21)
    gauge.pull(db)
    for slot in range(16):
        files.remove(f"journal/ring/{slot:x}")
    gauge.boot()
    assert gauge.record("start") == 22


def test_a_damaged_state_file_loses_neither_identity_nor_records(gauge):
    gauge.measure(500)
    identity = gauge.journal.identity
    flip(gauge, "journal/state", 30)
    gauge.boot()
    gauge.measure()
    assert gauge.journal.identity == identity
    assert list(gauge.held()) == list(range(1, 502))


def test_a_journal_from_newer_firmware_is_refused(gauge):
    files.save("journal/state", gauge.journal.state | {"format": 2})
    with pytest.raises(files.Damaged, match="newer firmware"):
        gauge.boot()


def test_start_up_reads_no_more_files_when_the_journal_is_long(gauge, monkeypatch):
    def files_opened():
        opened = []
        upkeep = "gaugehead.store.journal_upkeep"
        monkeypatch.setattr(f"{upkeep}.open", lambda *a: opened.append(a) or gauge.fs.open(*a))
        Journal()
        return len(opened)

    gauge.measure(20)
    short = files_opened()
    gauge.measure(1000)
    monkeypatch.setattr(gauge.fs, "listdir", None)
    monkeypatch.setattr(gauge.fs, "statvfs", None)
    assert files_opened() == short > 0

"""The commands against the whole firmware, which is switched off between them."""

import pytest

from crushgauge import gaugefile
from crushgauge.device.client import Refusal
from crushgauge.device.connect import connect
from support.gauge_files import largest_data, rig_data, rig_text


@pytest.fixture
def port(tmp_path):
    return f"sim:{tmp_path / 'gauge'}?rig=bench-a"


def test_a_push_lasts_and_pull_then_push_changes_nothing(crushgauge, port, tmp_path):
    file, back = tmp_path / "gauge.toml", tmp_path / "back.toml"
    file.write_text(rig_text().replace("Conrod 54", "Вкладыш 轴瓦 =1+1"), encoding="utf-16")
    pushed = crushgauge("config", "push", file, "--port", port, "--json").json
    assert pushed["changed"] is True
    assert crushgauge("config", "pull", "--port", port, "--out", back).status == 0
    assert 'name = "Вкладыш 轴瓦 =1+1"' in back.read_text(encoding="utf-8")
    again = crushgauge("config", "push", back, "--port", port, "--json").json
    assert (again["changed"], again["version"]) == (False, pushed["version"])


def test_the_gauge_refuses_for_itself_and_keeps_its_settings(port):
    with connect(port) as client:
        for keys, expected in (
            ({"uper_um": 70}, "did you mean upper_um. Allowed: -2000 to 2000"),
            ({"wall_mm": 0}, "wall_mm = 0 is out of range; allowed: 0.3 to 30"),
            ({"load_n": 9500}, "load_n = 9500 is beyond the cell.*allowed: 100 to 9090"),
        ):
            unchecked = gaugefile.from_data(rig_data(gauge={"name": "other"}))
            unchecked.tables["parts"][0].update(keys)
            with pytest.raises(Refusal, match=expected):
                gaugefile.push(client, unchecked)
    with connect(port) as client:
        assert gaugefile.pull(client).entries == gaugefile.from_data(rig_data()).entries


def test_the_largest_settings_go_there_and_back(port):
    largest = gaugefile.from_data(largest_data())
    with connect(port) as client:
        assert gaugefile.push(client, largest)["version"] == largest.version
        assert gaugefile.pull(client).entries == largest.entries

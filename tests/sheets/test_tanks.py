"""What a vendor is told of a tank's devices."""

import math
import re

import pytest

from discalc import sheets
from discalc.sheets import Heading, Layout, Purchase
from sizing.engine.study.device import solve_device
from tests.engine.tanks import AIR_IN, BREATHER, BREATHING_IN, BREATHING_OUT, DISC, FIRE, SHORT, TANK, VENT, fitted_with

TWO_WAY = DISC | {"burst_tolerance": "1 mbar", "vacuum_burst_pressure": "5 mbar"}


@pytest.fixture
def datasheets(poppler):
    def pages(devices, *scenarios):
        cases = [TANK | devices | each for each in scenarios]
        results = [each.as_dict() for each in solve_device(cases).results]
        return poppler.text(sheets.purchase_datasheet(Heading(), cases, results, Purchase(), Layout()))

    return pages


def test_each_device_has_its_own_kind_of_datasheet(datasheets):
    text = datasheets(fitted_with(PV=BREATHER, OV=VENT | {"size": "2 in"}, RD=DISC), BREATHING_IN, BREATHING_OUT, FIRE)
    breather, vent, disc = re.split(r"(?:Open vent|Rupture disc) purchase datasheet", text)[:3]
    assert "Breather valve purchase datasheet" in breather
    assert "Least flow of air in 0 Nm³/h at 2.5 mbar; 200 Nm³/h at 4 mbar" in breather
    assert all(each in breather for each in ("Design vacuum 6 mbar", "−6 mbarg", "Required flow, as air"))
    assert "Nominal size DN50" in vent and "Total K 2.5" in vent
    assert "across the disc) 40 mbarg" in disc


@pytest.mark.parametrize("scenarios", [(AIR_IN,), (AIR_IN, FIRE)])
def test_a_vendor_finds_the_area_in_vacuum_from_the_datasheet(datasheets, scenarios):
    text = datasheets(TWO_WAY if FIRE in scenarios else TWO_WAY | {"burst_pressure": None}, *scenarios)
    area = float(re.search(r"MNFA in vacuum ([\d,]+) mm²", text)[1].replace(",", ""))
    assert area == pytest.approx(1e6 * 100 * 1.2925 / 3600 / (0.5 * math.sqrt(2 * 1.146 * 600)), rel=0.01)
    assert "Vacuum burst pressure 5 mbar" in text
    assert ("Specified burst pressure" in text) == ("Required minimum net flow area" in text) == (FIRE in scenarios)


def test_no_tolerance_is_invented_for_a_tank(datasheets):
    assert re.search(r"Burst tolerance to be advised [A-Z]", datasheets(SHORT, FIRE))

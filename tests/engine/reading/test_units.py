"""Units made of parts, and digits that are none. Each factor is worked out here from the unit's definition."""

import pytest

from sizing.engine import solve
from sizing.engine.common.numerals import tidy
from sizing.engine.common.spelling import is_us
from sizing.engine.fields.case import FIELDS

AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "1 kg/s"}


@pytest.mark.parametrize(
    ("field", "typed", "same"),
    [
        ("flow", "24 t/d", "1000 kg/h"),
        ("flow", "2 klb/hr", "2000 lb/h"),
        ("flow", "5 kg h-1", "5 kg/h"),
        ("flow", "3 tonnes per day", "125 kg/h"),
        ("flow", "1 Sm³/d", f"{1 / 24} Sm3/h"),
        ("flow", "2 kNm3/h", "2000 Nm3/h"),
        ("flow", "1440 SCFD", "1 SCFM"),
        ("flow", "6 MSCFH", "100 SCFM"),
        ("flow", "1 kmol/h", "22.414 Nm3/h"),
        ("flow", "60 lbmol/hr", "379.38 SCFM"),
        ("flow", "2 m3/min", "120 m3/h"),
        ("flow", "1 Am3/s", "3600 Am3/h"),
        ("flow", "1 BPM", "42 gpm"),
        ("heat_input", "1 Gcal/h", "1163 kW"),
        ("heat_input", "3.6 MJ/h", "1 kW"),
        ("back_pressure", "760 torr", "1.01325 bara"),
        ("mawp", "10 atü", "9.80665 barg"),
        ("mawp", "10 bar(ü)", "10 barg"),
        ("mawp", "1 N/mm² g", "10 barg"),
        ("mawp", "16 oz/in2 g", "1 psig"),
        ("viscosity", "2 poise", "200 cP"),
        ("specific_heat", "1 kcal/kg °C", "4186.8 J/kg/K"),
        ("size", "NB 50", "2 in"),
        ("size", '2" NB', "2 in"),
    ],
)
def test_a_rarer_unit(field, typed, same):
    one, other = (FIELDS[field].kind.read_or_none(each) for each in (typed, same))
    assert getattr(one, "dimension", None) is getattr(other, "dimension", None)
    assert getattr(one, "value", one) == pytest.approx(getattr(other, "value", other), rel=2e-4)


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        ("heat_input", "5 mW"),
        ("heat_input", "5 MBtu/h"),
        ("flow", "5 ton/h"),
        ("flow", "5 lbs"),
        ("size", "20 NB"),  # DN20, or 20 in
        *(("mawp", f"{number} psig") for number in ("75\t150", "75\r\n150", "75  150", "10①", "¹10", "10.⁵", "10₂")),
    ],
)
def test_what_could_be_misread_is_refused(field, typed):
    assert FIELDS[field].kind.read_or_none(typed) is None


def test_no_spelling_means_two_flows():
    spellings = [each for dimension in FIELDS["flow"].kind.dimensions for each in dimension.spellings]
    assert len(spellings) == len(set(spellings))


def test_digits_after_a_letter_belong_to_it():
    assert [tidy(each) for each in ("m³/h", "N₂", "s⁻¹")] == ["m3/h", "N2", "s-1"]


def test_a_capacity_is_given_in_the_rarer_unit_of_its_load():
    by_mole, by_volume = (solve(AIR | {"flow": flow}).values["capacity"] for flow in ("100 kmol/h", "2241.4 Nm3/h"))
    assert (by_mole.unit, by_mole.value) == ("kmol/h", pytest.approx(by_volume.value / 22.414, rel=1e-4))
    assert is_us("gal/h") and not is_us("kmol/h")


def test_a_level_above_the_whole_height_is_refused():
    fire = {"service": "steam", "load": "fire_wetted", "vessel": "sphere", "vessel_diameter": "4 m", "mawp": "5 barg"}
    assert [error.field for error in solve(fire | {"liquid_level": "120 %"}).errors] == ["liquid_level"]

"""A number that can be read in two ways is a warning only if both are plausible."""

import pytest

from sizing.engine.inputs.parse import parse

RUNAWAY = {"service": "two_phase", "load": "runaway", "reaction": "vapour"}


def read(field, typed):
    parsed = parse((RUNAWAY if field in {"charge", "specific_heat"} else {"service": "gas"}) | {field: typed})
    return getattr(parsed.case, field), [each.level for each in parsed.remarks], parsed.errors


@pytest.mark.parametrize(
    ("field", "typed", "meant", "levels"),
    [
        ("mnfa", "17,000 mm²", "17000 mm2", ["note"]),
        ("mnfa", "31,400 mm2", "31400 mm2", ["note"]),
        ("charge", "3,000 kg", "3000 kg", ["note"]),
        ("specific_heat", "2,600 J/kg/K", "2600 J/kg/K", ["note"]),
        ("specific_heat", "2,600 kJ/kg/K", "2.6 kJ/kg/K", ["note"]),
        ("flow", "10,000 kg/h", "10000 kg/h", ["note"]),
        ("k", "1,310", "1.31", ["note"]),
        ("flow", "12,500 kg/h", "12500 kg/h", ["warning"]),
        ("mnfa", "1,313 in2", "1313 in2", ["warning"]),
        ("mawp", "5,000 barg", "5000 barg", ["warning"]),
        ("mawp", "1,000 psig", "1000 psig", ["warning"]),
        ("flow", "85 120 kg/h", "85120 kg/h", ["warning"]),
        ("flow", "85 120,5 kg/h", "85120.5 kg/h", ["warning"]),
        ("flow", "85 000 kg/h", "85000 kg/h", []),
        ("flow", "85\u202f120 kg/h", "85120 kg/h", []),
        ("flow", "1 285 120 kg/h", "1285120 kg/h", []),
    ],
)
def test_the_remark_is_a_note_where_one_reading_is_plausible(field, typed, meant, levels):
    value, found, _errors = read(field, typed)
    assert value is not None
    assert (value, found) == (read(field, meant)[0], levels)


@pytest.mark.parametrize("typed", ["85\t120 kg/h", "85\n120 kg/h", "85; 120 kg/h", "8.5\t1.2 kg/h"])
def test_two_cells_are_not_one_number(typed):
    assert any("two values" in error.message for error in read("flow", typed)[2] if error.field == "flow")

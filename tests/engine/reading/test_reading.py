"""Numbers, units and names as people type them. Conversion factors here are the defining ones, not pint's."""

import json
import random

import pytest

from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Context, Measure
from sizing.engine.inputs.rewrite import in_units
from tests.sweeping import how_many

LB, INCH, PSI = 0.45359237, 0.0254, 0.45359237 * 9.80665 / 0.0254**2
FT3, GALLON, BTU = (12 * INCH) ** 3, 231 * INCH**3, 1055.05585


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("1,5", 1.5), ("1.5", 1.5), (".5", 0.5), (",5", 0.5), ("5.", 5), ("1,500", 1500), ("0,500", 0.5),
        ("1500,250", 1500.25), ("12.500,0", 12500), ("12,500.5", 12500.5), ("1.234.567", 1234567),
        ("1,234,567", 1234567), ("12 500", 12500), ("12\u202f500,5", 12500.5), ("12'500", 12500), ("1,00,000", 1e5),
        ("1e3", 1000), ("4,5E-4", 4.5e-4), ("−40", -40), ("+7", 7), ("１２．５", 12.5), ("1½", 1.5), ("3/4", 0.75),
    ],
)  # fmt: skip
def test_numbers(typed, value):
    numeral = read_numeral(typed)
    assert (numeral.value, numeral.rest) == (value, "")


@pytest.mark.parametrize(
    "typed", ["", "abc", "nan", "inf", "1e999", "1,2,3", "1.2.3", "12,34.5", "0.5-1.2", "5 to 6", "--1"]
)
def test_what_is_no_single_number_is_refused(typed):
    with pytest.raises(UnreadableError):
        read_numeral(typed)


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [
        *(
            ("mawp", f"7 {unit}", 7e5 / PSI)
            for unit in ("barg", "bar g", "bar(g)", "barG", "BAR (G)", "bar gauge", "bar")
        ),
        ("mawp", "700 kPag", 7e5 / PSI),
        ("mawp", "0.7MPa(G)", 7e5 / PSI),
        ("mawp", "114.7 psia", 100),
        ("mawp", "7 kg/cm2g", 7 * 98066.5 / PSI),
        ("mawp", "7 kgf/cm²(g)", 7 * 98066.5 / PSI),
        ("mawp", "100 inches of water", 2.54 * 9806.65 / PSI),
        ("mawp", "100 inH2O", 2.54 * 9806.65 / PSI),
        ("back_pressure", "Atm", 14.7),
        ("back_pressure", "2 atm", 202650 / PSI),
        ("back_pressure", "2 bar abs", 2e5 / PSI),
        ("back_pressure", "10 in WC", 14.7 + 0.254 * 9806.65 / PSI),
        ("back_pressure", "0 barg", 14.7),
        *(("temperature", f"100 {unit}", 671.67) for unit in ("degC", "°C", "deg C", "C", "℃", "ºC")),
        ("temperature", "-40 °F", 419.67),
        ("temperature", "300K", 540),
        ("temperature", "530 R", 530),
        *(("mnfa", f"2 {unit}", 2) for unit in ("in2", "in²", "sq in", "sq. in.", "in^2")),
        ("mnfa", "645.16 mm2", 1),
        ("mnfa", "6.4516 cm²", 1),
        ("mnfa", "1 m2", INCH**-2),
        ("mnfa", "1 ft2", 144),
        ("inlet_length", "304.8 mm", 1),
        ("inlet_length", '6"', 0.5),
        ("inlet_length", "2'", 2),
        ("inlet_length", "3.048 m", 10),
        ("density", "1000 kg/m³", 1000 * FT3 / LB),
        ("specific_volume", "1 m3/kg", LB / FT3),
        ("heat_input", "1 kW", 3.6e6 / BTU),
        ("heat_input", "1 MMBtu/hr", 1e6),
        ("latent_heat", "2.326 kJ/kg", 1),
        ("specific_heat", "4186.8 J/kg/K", 1),
        ("specific_heat", "4.1868 kJ/(kg·K)", 1),
        ("specific_heat", "1 Btu/lb/°F", 1),
        ("expansion_coefficient", "0.0018 1/K", 0.001),
        ("expansion_coefficient", "0.001 1/degF", 0.001),
        *(
            ("size", typed, 1.5)
            for typed in ('1-1/2"', "1 1/2 in", "1.5 in", "1½″", "DN40", "dn 40", "40 mm", "NPS 1.5", "38.1 mm")
        ),
        ("operating_ratio", "90 %", 0.9),
        ("molar_mass", "28 g/mol", 28),
        ("k", "1,404", 1.404),
    ],
)
def test_units(field, typed, value):
    assert FIELDS[field].kind.read(typed, Context()) == pytest.approx(value, rel=2e-5)


KMOL_PER_SCF = FT3 * 14.7 * PSI / (8314.46 * 519.67 / 1.8)


@pytest.mark.parametrize(
    ("unit", "kg_per_hour"),
    [
        ("kg/hr", 1),
        ("kg/s", 3600),
        ("t/h", 1000),
        ("lbs/hr", LB),
        ("SCFM", 60 * KMOL_PER_SCF * 28.97),
        ("scfh", KMOL_PER_SCF * 28.97),
        ("MMSCFD", 1e6 / 24 * KMOL_PER_SCF * 28.97),
        ("Nm³/h", 28.97 / 22.414),
        ("Sm3/h", 28.97 / 23.645),
        ("ACFM", 60 * FT3 * 124.7 * PSI * 28.97 / (8314.46 * 559.67 / 1.8)),
    ],
)
def test_a_gas_flow_needs_the_same_area_in_every_unit(unit, kg_per_hour, air):
    answer = air(flow=f"{10_000 * LB / kg_per_hour:.8f} {unit}")
    assert answer["required_area"] == pytest.approx(1.5967, rel=2e-4)
    assert answer["capacity"] * kg_per_hour / LB == pytest.approx(12_751, rel=2e-4)


@pytest.mark.parametrize(
    ("unit", "m3_per_hour"),
    [
        ("gpm", 60 * GALLON),
        ("ft3/min", 60 * FT3),
        ("m3/h", 1),
        ("L/min", 0.06),
        ("bbl/d", 42 * GALLON / 24),
        ("kg/h", 1 / 998),
    ],
)
def test_a_liquid_flow_needs_the_same_area_in_every_unit(unit, m3_per_hour, solved):
    answer = solved(service="liquid", mawp="150 psig", density="998 kg/m3", flow=f"{100 / m3_per_hour:.6f} {unit}")
    ideal = 100 / 3600 / (0.62 * (2 * 165 * PSI / 998) ** 0.5) / INCH**2
    assert answer["required_area"] == pytest.approx(ideal, rel=1e-3)


@pytest.mark.parametrize(
    ("field", "typed", "advice"),
    [
        ("mawp", " ", "Fill this in"),
        ("mawp", "high", "not a number"),
        ("mawp", "10/12 barg", "one value"),
        ("mawp", "-5 psig", "above zero"),
        ("mawp", "100", "Add a unit"),
        ("mawp", 100, "Add a unit"),
        ("mawp", "100 kg/h", "not a unit for a pressure"),
        ("mawp", "10 psia", "at least"),
        ("mawp", ["100 psig"], "one number"),
        ("mawp", "10³ psig", "not a unit"),
        ("flow", "NaN lb/h", "not a number"),
        ("flow", "0 lb/h", "above zero"),
        ("flow", "1e400 lb/h", "cannot be read"),
        ("flow", "500 m3/h", "standard or actual"),
        ("flow", "5 kW", "does not suit"),
        ("flow", None, "choose a size"),
        ("temperature", "-500 degF", "at least"),
        ("temperature", None, "Fill this in"),
        ("k", float("nan"), "not a number"),
        ("k", float("inf"), "not a number"),
        ("k", 0.9, "at least 1"),
        ("k", True, "one number"),
        ("z", 0, "at least"),
        ("kd", 1.2, "at most 1"),
        ("kd", 10**400, "too large"),
        ("back_pressure", "2 bar", "gauge or absolute"),
        ("back_pressure", "110 psig", "There is no flow"),
        ("back_pressure", "-20 psig", "at least"),
        ("atmospheric_pressure", "1 bar", "absolute"),
        ("size", "7 in", "not a nominal size"),
        ("size", 20, "not a nominal size"),
        ("service", "gaz", "Did you mean “Gas”"),
        ("fluid", "Nitrogn", "Did you mean “Nitrogen”"),
        ("back_presure", "1 psig", "Did you mean “back_pressure”"),
        ("tag", "x" * 500, "Shorten"),
    ],
)
def test_bad_input_is_named_with_what_to_do(field, typed, advice, air):
    answer = air(**{field: typed})
    assert (answer.status, dict(answer.result.values), list(answer.errors)) == ("invalid", {}, [field])
    assert advice in answer.errors[field]


def test_all_faults_are_reported_together(air):
    assert set(air(mawp="x", flow="y", k="z").errors) == {"mawp", "flow", "k"}


@pytest.mark.parametrize(("typed", "read", "other"), [("1,500 lb/h", 1500, "1.5"), ("12.500 lb/h", 12.5, "12500")])
def test_a_number_with_two_readings_says_which_it_got(typed, read, other, air):
    answer = air(flow=typed)
    assert answer["required_flow"] == read
    assert any(f"read as {read}. If you meant {other}," in check.message for check in answer.result.checks)


def test_a_bare_pressure_is_gauge_only_where_that_is_its_definition(air):
    assert air(mawp="100 psi").levels["gauge_assumed"] == "note"
    assert list(air(relieving_pressure="120 psi", operating_pressure="5 bar").errors) == [
        "relieving_pressure",
        "operating_pressure",
    ]


def test_a_field_that_the_method_has_no_use_for_gets_a_note(air):
    assert [check.field for check in air(viscosity="1 cP").result.checks if check.code == "field_unused"] == [
        "viscosity"
    ]


@pytest.mark.parametrize(
    ("name", "molar_mass"),
    [("AIR", 28.97), ("n2", 28), ("CO2", 44.01), ("Butane", 58.12), ("butene", 56.1), ("ISO- Butane", 58.12),
     ("nitric oxide", 30), ("Natural Gas (Avg.)", 19), ("methanol", 32.04), ("氮气", 28)],
)  # fmt: skip
def test_fluid_names(name, molar_mass, air):
    assert air(fluid=name).step("M") == molar_mass


def test_the_bulletins_misnamed_gases(air, solved):
    assert "oxide" not in air(fluid="nitric acid").errors["fluid"]
    assert air(fluid="Butene").levels["fluid_renamed"] == "note"
    acid = solved(service="liquid", fluid="hydrochloric acid", mawp="10 barg", temperature="20 degC", flow="5 m3/h")
    assert list(acid.errors) == ["fluid"]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_units_do_not_change_the_answer(example, solved):
    first = solved(example.case, units="us")
    for system in ("metric", "us"):
        converted = solved(in_units(example.case, system), units="us")
        assert converted.levels == first.levels
        for name, value in first.result.values.items():
            if name != "orifice" and converted.result.values[name].unit == value.unit:
                assert converted[name] == pytest.approx(value.value, rel=2e-4, abs=2e-3), name


def test_switching_units_converts_and_switching_back_restores():
    typed = {
        "mawp": "100 psig",
        "temperature": "212 degF",
        "flow": "oops",
        "piping": [{"type": "pipe", "length": "10 ft"}],
    }
    metric = {
        "mawp": "6.89476 barg",
        "temperature": "100 degC",
        "flow": "oops",
        "piping": [{"type": "pipe", "length": "3.0480 m"}],
    }
    assert in_units(typed, "metric") == metric
    assert in_units(metric, "us") == typed


def test_no_text_makes_the_quantity_parser_crash_or_return_nonsense():
    chance = random.Random(2)
    pieces = [
        *"0123456789" * 3,
        *".,' -+eE/()²½ ",
        "psig",
        "bar",
        "a",
        "g",
        "kg/h",
        "°C",
        "in",
        "nan",
        "\0",
        "٣",
        "\ud800",
    ]
    kinds = [field.kind for field in FIELDS.values() if isinstance(field.kind, Measure)]
    read = 0
    for _ in range(20_000):
        kind = chance.choice(kinds)
        typed = "".join(chance.choices(pieces, k=chance.randint(0, 6))) + chance.choice(["", *kind.dimensions[0].units])
        try:
            value = kind.quantity(typed, Context()).value
        except UnreadableError:
            continue
        read += 1
        assert kind.low - 1e-9 <= value <= kind.high * (1 + 1e-9), typed
    assert read > 2000


def test_no_mix_of_values_makes_solving_crash(solved):
    chance = random.Random(3)
    donors = [example.case for example in EXAMPLES]
    statuses = set()
    for _ in range(how_many(1500)):
        case = dict(chance.choice(donors))
        for name in chance.sample(list(FIELDS), chance.randint(1, 6)):
            kind = FIELDS[name].kind
            if isinstance(kind, Measure):
                case[name] = f"{10 ** chance.uniform(-3, 5):.4g} {chance.choice(kind.dimensions).base}"
            elif options := getattr(kind, "options", None):
                case[name] = chance.choice(list(options))
            else:
                case[name] = chance.choice([chance.choice(donors).get(name), 0.5, 1, 1.3, "2 in"])
        answer = solved(case)
        statuses.add(answer.status)
        json.dumps(answer.result.as_dict(), allow_nan=False)
        assert bool(answer.result.figures) or answer.status == "invalid" or case.get("method") != "burst"
    assert statuses == {"pass", "fail", "invalid"}


@pytest.mark.parametrize("case", [None, 5, "gas", []])
def test_what_is_no_object_is_invalid(case):
    assert solve(case).status == "invalid"

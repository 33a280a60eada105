import random

import pytest

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.units import ABSOLUTE, HEATING_RATE, TEMPERATURE
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import parse

RUNAWAY = {"service": "two_phase", "load": "runaway", "reaction": "vapour"}
MEANT = [1.5, 80, 1.2, 6.125, 120.5, 24]  # bara, °C and °C/min


def read(text):
    reading = parse(RUNAWAY | {"calorimetry": text})
    faults = [each for each in (*reading.errors, *reading.remarks) if each.field == "calorimetry"]
    return faults or [
        value
        for row in reading.case.calorimetry
        for value in (
            ABSOLUTE.from_base(row.pressure, "bara"),
            TEMPERATURE.from_base(row.temperature, "degC"),
            HEATING_RATE.from_base(row.self_heat_rate.value, "degC/min"),
        )
    ]


@pytest.mark.parametrize(
    "text",
    [
        "P (bara)\tT (°C)\tdT/dt (°C/min)\n1.5\t80\t1.2\n6.125\t120.5\t24\n",
        "Temperature [degC];Self-heat rate [K/min];Pressure [bar(a)]\r\n80;1,2;1,5\r\n120,5;24;6,125",
        "Run 7, 14 March\n\nTime\tTemp\tPressure\tdT/dt\tdP/dt\nmin\t°C\tbara\tK/s\tpsi/min\n"
        "10\t80\t1.5\t0.02\t3\n20\t120.5\t6.125\t0.4\t9",
        "Pressure (kPa abs)  Temperature (K)  Self-heat rate (K/s)\n----\n150  353.15  0.02\n612.5  393.65  0.4",
        "Pressure (psia) Temperature (°F) Rate (°F/min)\n21.7557 176 2.16\n88.8356 248.9 43.2",
        "P bara T degC dT/dt degC/min\n1,5 80 1,2\n6,125 120,5 24",
        "p/bara,T/°C,dT/dt (°C/min)\n1.5,80,1.2\n6.125,120.5,24",
        'T (°C),P (Paa),Rate (K/min)\n80,"150,000",1.2\n120.5,"612,500",24',
        "bara C C/min\n1.5 80 1.2e0\n6.125 120.5 2.4E+01",
        "| T, °C | P, barg | SHR, °C/min |\n|---|---|---|\n| 80 | 0.48647 | 1.2 |\n| 120.5 | 5.11147 | 24 |",
        "1.5 bara 80 °C 1.2 K/min\n120.5 °C 24 K/min 6.1250 bara",
        "1.5 bara, 80 degC, 1.2 degC/min; 6.125 bara, 120.5 degC, 24 degC/min",
        "1,5 bara; 80 °C; 1,2 °C/min\n6,125 bara; 120,5 °C; 24 °C/min",
        "压力（MPa(a)）\t温度（℃）\t温升速率（℃/min）\n0.15\t80\t1.2\n0.6125\t120.5\t24",
        "P (Paa)\tT (K)\tRate (K s-1)\n150,000\t353.15\t0.02\n612,500\t393.65\t0.4",
    ],
)
def test_a_table_is_read_as_it_was_meant(text):
    assert read(text) == pytest.approx(MEANT, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "row", "says"),
    [
        ("1.5\t80\t1.2", 0, "Add a unit"),
        ("P (bara)\tT (°C)\tdT/dt\n1.5\t80\t1.2", 0, "Self-heat rate: Add a unit"),
        ("P (bara)\tT (°C)\tq (W/mol)\n1.5\t80\t1.2", 0, "Self-heat rate: Fill this in. These columns were not read"),
        ("P (bara)\tT (°C)\tRate (K/s)\n1.5\t80\t1.2\n3\t\t2", 1, "Temperature: Fill"),
        ("P (bara)\tT (°C)\tRate (K/s)\n1.5\t80\t1.2\n3\t90\t#DIV/0!", 1, "not a number"),
        ("t (s) P (bara) T (°C) Rate (K/s)\n1 1.5 80 1.2\n3 90 2", 1, "Pressure"),
        ("P (bara)\tOven (°C)\tSample (°C)\tRate (K/s)\n1.5\t70\t80\t1.2", None, "Two columns"),
        ("T (°C) P (bara)\n80 1.5 1.2", None, "does not match"),
        ("P (bara)\t1000/T (K)\tRate (K/s)\n1.5\t2.8\t1.2", None, "a factor or a function"),
        ("P (bara)\tT (K)\tln rate (K/s)\n1.5\t350\t1.2", None, "a factor or a function"),
        ("P (bara)\tT (K)\tRate (K/s) x1000\n1.5\t350\t1.2", None, "a factor or a function"),
        ("see the report", None, "No row of numbers"),
    ],
)
def test_what_cannot_be_read_is_refused_at_its_row(text, row, says):
    fault = read(text)[0]
    assert fault.row == row
    assert says in fault.message


def test_any_text_gives_rows_of_text_or_a_refusal():
    draw = random.Random(1)
    pieces = ["1,5", "80", "1.200", "\t", ";", " ", "\n", "(", ")", "bara", "K", "K/s", "P", ",", '"', "|", "-", "²"]
    for _ in range(3000):
        try:
            rows = FIELDS["calorimetry"].kind.rows_of("".join(draw.choices(pieces, k=draw.randrange(25))))
        except UnreadableError:
            continue
        assert {name for row in rows for name in row} <= {
            "pressure",
            "temperature",
            "self_heat_rate",
            "pressure_rise_rate",
        }


@pytest.mark.parametrize("mark", [",", ", ", " ", "\t"])
@pytest.mark.parametrize("cell", ["n/a", "#DIV/0!", "about 1"])
def test_a_spoilt_first_row_is_never_dropped(mark, cell):
    rows = [("P (bara)", "T (°C)", "Rate (K/min)"), (cell, "70", "1"), ("1.5", "80", "1.2"), ("6.1", "120", "24")]
    text = "\n".join(map(mark.join, rows))
    assert "calorimetry" in [each.field for each in parse(RUNAWAY | {"calorimetry": text}).errors]


def test_commas_divide_columns_under_a_title_and_beside_an_empty_column():
    text = "Run 7, 14 March\nP (bara),T (°C),Rate (K/min),dP/dt (bar/min)\n1.5,80,1.2,\n6.125,120.5,24,"
    assert read(text) == pytest.approx(MEANT, rel=1e-4)

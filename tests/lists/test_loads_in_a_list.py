import pytest

HEADINGS = "Tag;MAWP (barg);Burst pressure (barg);Service;Relief load;Kind of reaction;Vessel volume (m3);Charge (kg)"
HEADINGS += ";Density (kg/m3);Specific heat (kJ/kg/K);Test data;Fluid;Source pressure (barg);Source temperature (°C)"
HEADINGS += ";Flow coefficient (Kv)"
TABLE = "P (bara)\tT (K)\tdT/dt (K/s)\n3\t369.5\t0.09\n6\t391.5\t0.42\n12\t416\t1.9"
ONE_LINE = "3 bara 369.5 K 0.09 K/s; 6 bara 391.5 K 0.42 K/s; 12 bara 416 K 1.9 K/s"
REACTOR = ["R-1", 6, 3, "Two-phase", "Runaway reaction", "Vapour", 5, 3000, 800, 2.6]
REGULATOR = ["V-1", 6, 6, "Gas", "control valve", *[None] * 6, "Nitrogen", 16, 20, 12]


@pytest.mark.parametrize("cell", [TABLE, ONE_LINE])
def test_a_list_holds_a_runaway_with_its_test_in_one_cell(cell, read, workbook):
    reactor, regulator = read(workbook([HEADINGS.split(";"), [*REACTOR, cell], REGULATOR])).entries
    assert reactor.solve().values["required_flow"].value == pytest.approx(260_290, rel=0.01)
    assert regulator.case["flow_coefficient"] == "12 Kv"
    assert regulator.solve().status == "pass"

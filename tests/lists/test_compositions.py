"""A mixture in a list's cell."""

import pytest

LIST = """Tag,Service,Fluid,{heading},MAWP (barg),Temperature (C),Flow (kg/h),Mole or mass
PSE-1,gas,Fuel gas,"hydrogen 50,0
methane 50,0",10,30,1000,{basis}
"""
GAS = {"service": "gas", "mawp": "10 barg", "temperature": "30 degC", "flow": "1000 kg/h", "composition_basis": "mass"}


@pytest.mark.parametrize(
    ("heading", "basis", "molar_mass"),
    [("Composition", "mol", 9.03), ("Composition (wt%)", "", 3.582), ("组成（摩尔分数）", "", 9.03)],
)
def test_the_basis_is_in_a_column_or_in_the_heading(heading, basis, molar_mass, read):
    [entry] = read(LIST.format(heading=heading, basis=basis)).entries
    assert next(step.value for step in entry.solve().steps if step.symbol == "M") == pytest.approx(molar_mass, rel=1e-3)


def test_a_heading_and_a_column_that_disagree_are_a_fault(read):
    [entry] = read(LIST.format(heading="Composition (mol %)", basis="mass")).entries
    assert "give different values" in entry.faults[0].message


@pytest.mark.parametrize("kind", ["xlsx", "csv", "json"])
def test_an_export_imports_again_unchanged(kind, site, make_site, workbook):
    compositions = ["propane 60; butane 40", "H2\t50,0\nN2\t50,0", '[{"fluid": "氮气", "fraction": 1}]']
    rows = [[f"PSE-{number}", each, *GAS.values()] for number, each in enumerate(compositions)]
    site.imported(
        workbook([["tag", "composition", *GAS], *rows[1:], [*rows[0][:4], "90 degC", *rows[0][5:]]]), "a.xlsx"
    )
    copy = make_site("Copy")
    copy.imported(site.export(kind), f"again.{kind}")
    assert copy.cases() == site.cases()
    assert [device.status for device in copy.project.devices.all()] == ["pass"] * 3

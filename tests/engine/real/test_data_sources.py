"""The third-party notices name every table that a fluid draws on, and none of those forbids commercial use."""

import re
from contextlib import suppress
from pathlib import Path

import chemicals

from sizing.engine.common.tables import rows
from sizing.engine.real.thermo_component import component, source_of
from sizing.engine.real.thermo_correlation import Correlation

NOTICES = Path(__file__).parents[3] / "docs" / "notices.md"


def sources_of(data):
    yield from (source_of(constant, data.cas) for constant in ("Tc", "Pc", "Tb", "Tm"))
    for held in vars(data).values():
        if isinstance(held, Correlation):
            yield from (held.method_at(0), held.method, held.method_at(1e5))
        else:
            yield getattr(held, "method", None)


def test_the_notices_name_every_source_in_use():
    used = set()
    for row in (*rows("chemicals"), *rows("real_fluids")):
        with suppress(ValueError):  # Some of CoolProp's fluids cannot be part of a mixture.
            used |= set(sources_of(component(row["cas"], row["formula"])) if row["cas"] else ())
    table = NOTICES.read_text().partition("### Data that results draw on")[2].partition("###")[0]
    assert {"IUPAC", "DIPPR_PERRY_8E", "TRCIG", "REFPROP_FIT"} <= used
    assert used - {None} <= set(re.findall("`(.+?)`", table)) - {"COMMON_CHEMISTRY"}


def test_the_non_commercial_table_is_passed_over():
    assert chemicals.Tb_methods("78-87-5")[0] == chemicals.Tm_methods("7440-59-7")[0] == "COMMON_CHEMISTRY"
    assert component("78-87-5", "C3H6Cl2").Tb == chemicals.Tb("78-87-5", method="WEBBOOK")
    assert component("7440-59-7", "He").melts == chemicals.Tm("7440-59-7", method="WIKIDATA")

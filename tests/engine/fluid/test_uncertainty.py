"""A warning about uncertain properties states its error, and a margin that covers the error makes it a note."""

import pytest

FIRE = {"service": "gas", "load": "fire_wetted", "application": "fire", "drainage": True, "size": "2 in"}
POLAR = {"composition": "methanol 50; water 50", "composition_basis": "mole", "mawp": "10 barg"}


def at_utilisation(solved, case, utilisation):
    """A fire's heat goes with the wetted area to the power of 0.82."""
    first = solved(FIRE | case, wetted_area="10 m2")
    lowest = min(first[name] for name in ("capacity", "second_opinion_capacity") if name in first)
    area = 10 * (utilisation * lowest / first["required_flow"]) ** (1 / 0.82)
    return solved(FIRE | case, wetted_area=f"{area:.4f} m2")


@pytest.mark.parametrize(
    ("case", "code", "limit", "error"),
    [
        (POLAR, "model_uncertain", 0.5, "100 %"),
        ({"fluid": "nitrogen", "mawp": "17 barg"}, "latent_heat_low", 0.5, "100 %"),
        ({"fluid": "propane", "mawp": "32 barg", "properties": "computed"}, "fire_near_critical", 0.5, "100 %"),
        ({"fluid": "NMP", "mawp": "5 barg"}, "model_uncertain", 1 / 1.06, "6 %"),
    ],
)
def test_the_margin_decides_between_warning_and_note(case, code, limit, error, solved):
    covered, bare = (at_utilisation(solved, case, each * limit) for each in (0.98, 1.02))
    assert (covered.levels[code], bare.levels[code]) == ("note", "warning")
    assert error in next(check.message for check in bare.result.checks if check.code == code)


def test_half_the_capacity_does_not_cover_a_cold_liquids_latent_heat_above_the_critical_pressure(solved):
    """At 1.1 Pc, propane takes up only about 150 kJ for each kg that it expels."""
    case = {"fluid": "propane", "mawp": "38 barg", "temperature": "110 degC", "latent_heat": "425 kJ/kg"}
    assert at_utilisation(solved, case, 0.4).levels["fire_near_critical"] == "warning"

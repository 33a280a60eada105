"""Entered properties win, so one that slipped, or was left over from another fluid, has to be pointed out."""

from collections.abc import Callable
from typing import Literal

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ABSOLUTE, ACTUAL_FLOW, DENSITY, Dimension
from sizing.engine.fields.case import FIELDS
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import KGM3_PER_LBFT3, StateError
from sizing.engine.record.checks import confirm, warn
from sizing.engine.record.statements import Calculation

Side = Literal["higher", "lower", "either"]

_TOLERATED, _ROUNDED = 0.10, 1.005
DENSER = 1.06  # moves a capacity by 3 %
_LIGHTEST_LIQUID = 30 / KGM3_PER_LBFT3  # just under hydrogen at its critical point
_LIGHTEST_LIKELY, _HEAVIEST_LIKELY = 300 / KGM3_PER_LBFT3, 3200 / KGM3_PER_LBFT3  # under LNG; over bromine
_NOBLE, _HALIDES = (20.18, 39.95, 83.8, 131.3), (80.9, 127.9)


def compare_with_own(
    scenario: Scenario,
    name: str,
    typed: float,
    own: Callable[[], float | None],
    dimension: Dimension | None = None,
    *,
    unsafe: Side = "either",
    power: float = 0,
) -> Calculation[None]:
    """`own` gives the named fluid's value, or none. A departure to the safe side is the engineer's margin.

    Where the area goes with this `power` of the value, a small departure counts too, unless the margin covers it.
    """
    try:
        value = own()
    except StateError:
        return  # The real-fluid check says that this state cannot be checked.
    if value is None or value <= 0:
        return
    is_small = abs(typed / value - 1) <= _TOLERATED
    if is_small and (ratio := max(typed / value, value / typed) ** power) <= _ROUNDED:
        return
    if unsafe in {"either", "higher" if typed > value else "lower"}:
        message = _(
            "{label}: the entered value is {typed}, but the value for the named fluid is {own}. Check it, or clear it."
        )
        typed_text, own_text = (
            scenario.show(each, dimension) if dimension else figure(each) for each in (typed, value)
        )
        message = message.format(label=_(FIELDS[name].label), typed=typed_text, own=own_text)
        yield warn("property_differs", message, _entered_as(scenario, name), covered_at=1 / ratio if is_small else 0)


def require_a_liquid(scenario: Scenario, density: float) -> None:
    if density < _LIGHTEST_LIQUID:
        message = _("No liquid is as light as {density}. Check the value and its unit.")
        raise CaseError(_entered_as(scenario, "density"), message.format(density=scenario.show(density, DENSITY)))


def check_liquid_density(scenario: Scenario, density: float, *, named: bool) -> Calculation[None]:
    """`named` says that it is compared with a real fluid's."""
    require_a_liquid(scenario, density)
    if density > _HEAVIEST_LIKELY or (density < _LIGHTEST_LIKELY and not named):
        message = _(
            "A density of {density} is very unusual for a process liquid. Check the value and its unit, and that it "
            "is not an API gravity."
        )
        yield warn(
            "density_unlikely",
            message.format(density=scenario.show(density, DENSITY)),
            _entered_as(scenario, "density"),
        )


def check_gas_density(scenario: Scenario, density: float, z: float, psia: float) -> Calculation[None]:
    """The gas equations take Z, not a density. One that is entered anyway may show that Z is off, to the wrong side."""
    by_volume = scenario.flow is not None and scenario.flow.dimension is ACTUAL_FLOW
    volume = scenario.inapplicable("specific_volume")
    for name, typed in (("density", scenario.inapplicable("density")), ("specific_volume", volume and 1 / volume)):
        if not typed or not (typed > DENSER * density if by_volume else DENSER * typed < density):
            continue
        # Beyond these it is the liquid's density, or the gas's at a lower pressure.
        if 0.15 < (implied := z * density / typed) < 1 + ABSOLUTE.from_base(psia, "bara") / 500:
            message = _(
                "The gas equation uses Z instead of a density, and this value corresponds to a Z of {z}. Enter that "
                "Z, or clear this field."
            )
            yield warn("property_differs", message.format(z=figure(implied, 3)), name)


def check_that_steam_is_saturated(scenario: Scenario, saturated: float) -> Calculation[None]:
    volume = scenario.inapplicable("specific_volume")
    if (typed := scenario.inapplicable("density") or (volume and 1 / volume)) and DENSER * typed < saturated:
        message = _("The entered density or specific volume is that of superheated steam. Enter its temperature.")
        yield confirm("property_differs", message, "temperature")


def is_possible_k(molar_mass: float, k: float) -> bool:
    """Only single atoms have a k much above 1.4, and of the gases heavier than argon only HBr and HI reach that."""

    def is_one_of(masses: tuple[float, ...]) -> bool:
        return any(abs(molar_mass / mass - 1) < 0.02 for mass in masses)

    if molar_mass < 4.1 or is_one_of(_NOBLE):
        return True
    return k <= (1.45 if molar_mass < 42 or is_one_of(_HALIDES) else 1.38)


def _entered_as(scenario: Scenario, name: str) -> str:
    return name if name in scenario.entered else "specific_gravity"

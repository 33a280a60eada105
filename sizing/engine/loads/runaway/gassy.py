"""A runaway that makes permanent gas, with boiling (hybrid) or without. The vent must pass its peak volume."""

from contextlib import suppress
from dataclasses import replace

from sizing.engine.common import sources, units
from sizing.engine.common.text import _
from sizing.engine.fluid.condition import Condition
from sizing.engine.loads import si
from sizing.engine.loads.load import Demand, Setting
from sizing.engine.loads.runaway.contents import contents, froth, specific_heat, typed_heat_per_volume
from sizing.engine.real.states import StateError
from sizing.engine.worksheet import Worksheet

_HARDLY_BOILS = 0.1  # its vapour pressure, as a share of the relieving pressure


def demand(work: Worksheet, setting: Setting) -> Demand:
    held, vessel, boils = contents(work), setting.vessel, work.case.reaction == "hybrid"
    degr = work.need("temperature", _("Type the sample's temperature when its pressure rose fastest."))
    pressure = si.given(work, _("Relieving pressure"), "p_1 = 6894.76 * P_1", vessel.p1, units.ABSOLUTE)
    hot = si.given(work, _("Temperature at the peak rate"), "T_p", degr, units.TEMPERATURE)
    rate = si.given(work, _("Peak pressure rise rate"), "r_p", work.need("pressure_rise_rate"), units.PRESSURE_RATE)
    sample = si.given(work, _("Sample mass"), "m_t", work.need("sample_mass"), units.SAMPLE_MASS)
    space = si.given(work, _("Test gas volume"), "V_t", work.need("test_volume"), units.SAMPLE_VOLUME)
    cool = si.given(work, _("Test gas temperature"), "T_t", work.need("test_temperature"), units.TEMPERATURE)
    if cool > 1.02 * hot:
        message = _("The test's gas is hotter than its sample, which lowers the load. Check both temperatures.")
        work.warn("test_gas_hot", message, "test_temperature")
    formed = work.step(
        _("Gas formed"),
        "Q_g = (m / m_t) * (V_t * r_p / p_1) * (T_p / T_t)",
        held.mass / sample * space * rate / pressure * hot / cool,
        "m3/s",
        sources.DERIVED,
    )
    if boils:
        heat = held.mass * specific_heat(work)
        heat *= si.given(work, _("Self-heat rate"), "r_T", work.need("self_heat_rate"), units.HEATING_RATE)
        vapour = heat / typed_heat_per_volume(work, held, "H")
        formed += work.step(_("Vapour formed"), "Q_v = m * c * r_T / H", vapour, "m3/s", sources.DERIVED)
    else:
        _check_that_it_does_not_boil(work, vessel.at(degr))
    formula = "(Q_g + Q_v) * m / V" if boils else "Q_g * m / V"
    flow = si.relief_load(work, formula, formed * held.mass / held.volume, sources.DERIVED)
    work.assumptions += [
        _("No credit is taken for liquid that leaves before the peak rate, or for gas that stays dissolved."),
        _("This method is derived from a volume balance. It has not been checked against a published example."),
    ]
    gas_laden = replace(vessel.at(degr), substance=None)  # no pure fluid's flux says anything of it
    return Demand(froth(work, held, gas_laden, boiling_at=("T_p", "p_1") if boils else None), flow)


def _check_that_it_does_not_boil(work: Worksheet, peak: Condition) -> None:
    if peak.real is None or peak.temperature is None:
        return
    with suppress(StateError):
        boils = peak.real.vapour_pressure(min(peak.temperature, 0.999 * peak.real.critical_temperature))
        if boils > _HARDLY_BOILS * peak.p1:
            message = _("At the peak, {fluid} has a vapour pressure of {boils}, so vapour forms too. Choose hybrid.")
            shown = {"fluid": _(peak.real.name), "boils": work.show(boils, units.ABSOLUTE)}
            (work.fail if boils >= peak.p1 else work.warn)("gassy_boils", message.format(**shown), "reaction")

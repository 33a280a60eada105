"""A runaway that boiling tempers, by Leung's method. The vent is rated at the pressure at which it opens."""

from contextlib import suppress
from dataclasses import replace

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, HEATING_RATE, TEMPERATURE
from sizing.engine.equations import runaway
from sizing.engine.fluid.condition import Condition
from sizing.engine.fluid.properties import ROOM_TEMPERATURE
from sizing.engine.loads import si
from sizing.engine.loads.contents_at_opening import opened_by_pad_gas, temperature_in_operation
from sizing.engine.loads.load import Demand, PossibleLoad, Setting
from sizing.engine.loads.pressures import relieving_symbol
from sizing.engine.loads.runaway import calorimetry
from sizing.engine.loads.runaway.calorimetry import TEST, Calorimetry, CurvePoint, clapeyron_slope
from sizing.engine.loads.runaway.contents import (
    Boiling,
    Contents,
    check_specific_heat,
    contents,
    external_heat,
    homogeneous_inlet,
    specific_heat,
    typed_heat_per_volume,
)
from sizing.engine.loads.swell.vessel import bubble_point
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import confirm, note, warn
from sizing.engine.record.statements import Assumption, Calculation, Drawing, Reported, step

_HIGHEST_PEAK = 1.5  # times the opening pressure: beyond it, the mean of two rates no longer stands for the heat
_SCATTER = 1.03
_SLIGHT = 0.01  # of the opening pressure
_SAME_LIQUID_WITHIN = 18.0  # °R: 10 K
_TEST_ERROR = 3.6  # °R: 2 K


def demand(scenario: Scenario, setting: Setting) -> Calculation[Demand]:
    test, held = Calorimetry(scenario), (yield from contents(scenario))
    psia = setting.opening.latest
    head, contact = setting.opening.height * scenario.need("density") / 144, scenario.unaudited.at_disc
    if (contact or held.contact) == "liquid":  # its head delays the opening, and the reaction speeds up meanwhile
        psia += head
    elif contact is None and head > _SLIGHT * psia:
        message = _(
            "If liquid fills the inlet line, the device opens at a higher vessel pressure, when the reaction is "
            "faster. Choose the phase under “Phase against the disc at burst”."
        )
        yield confirm("at_disc_unstated", message, "at_disc")
    c = yield from specific_heat(scenario)
    opening, peak = yield from _opening_and_peak(scenario, setting, test, psia)
    condition = replace(setting.vessel, p1=psia, temperature=si.to_base(opening.temperature, TEMPERATURE))
    yield from check_specific_heat(scenario, condition)
    h_over_v = yield from _heat_per_volume(scenario, test, held, opening, peak, condition)
    rise = yield from step(_("Temperature rise"), "dT = T_m - T_o", peak.temperature - opening.temperature, "K")
    q = yield from _heat_release(scenario, test, held, opening, peak, c, h_over_v)
    kgs = runaway.tempered_flow(held.mass, q, volume=held.volume, h_over_v=h_over_v, c=c, rise=rise)
    flow = yield from si.relief_load("m * q / (sqrt(V * H / m) + sqrt(c * dT))**2", kgs, sources.LEUNG)
    detail = _("The following steps calculate the capacity at the opening pressure.")
    yield from step(_("Pressure at the inlet"), "P_1 = p_o / 6894.76", psia, ABSOLUTE, sources.LEUNG, detail=detail)
    boiling = Boiling(("T_o", "p_o"), opening.temperature, opening.pressure, c, h_over_v)
    inlet = yield from homogeneous_inlet(
        scenario, held, (yield from _as_its_solvent(scenario, condition, held)), boiling
    )
    yield Assumption(_("The reaction makes no permanent gas, and there is enough solvent to keep it boiling."))
    yield Assumption(_("Leung's method, as calculated here, reproduces Crowl and Louvar's example 9-5."))
    if any(each.pressure_rise_rate is not None for each in test.readings):
        yield note("column_unread", _("The pressure rise rates of the test are not used for a vapour system."))
    yield (calorimetry.table(scenario, test, opening, peak))
    yield Drawing(lambda: calorimetry.chart(scenario, test, opening, peak))
    covered = (test.readings[0].pressure, test.readings[-1].pressure)
    return Demand(
        inlet,
        flow,
        si.to_base(peak.pressure, ABSOLUTE),
        (*_without_pad_gas(scenario, condition), *_while_a_valve_lifts(setting)),
        covered,
        contact=held.contact,
        coldest_opening=_coldest_opening(scenario, setting, held),
        hottest=si.to_base(peak.temperature, TEMPERATURE),
    )


def _coldest_opening(scenario: Scenario, setting: Setting, held: Contents) -> float | None:
    if held.contact == "liquid":
        return temperature_in_operation(scenario) or ROOM_TEMPERATURE
    return opened_by_pad_gas(scenario, setting.vessel, 1 - held.void)


def _while_a_valve_lifts(setting: Setting) -> tuple[PossibleLoad, ...]:
    """A valve that lifts in a straight line passes about as much as one that opens fully when it is halfway."""
    opening = setting.opening
    if (halfway := min(opening.half_open, setting.vessel.p1)) <= opening.latest:
        return ()
    message = _(
        "A valve passes its rated flow only at full lift, and the reaction speeds up until then. With that, the valve "
        "is too small. Choose a larger valve, or lower the set pressure."
    )
    warning = warn("runaway_while_lifting", message, "set_pressure")
    return (PossibleLoad(warning, opening=replace(opening, latest=halfway)),)


def _opening_and_peak(
    scenario: Scenario, setting: Setting, test: Calorimetry, psia: float
) -> Calculation[tuple[CurvePoint, CurvePoint]]:
    first, last = test.readings[0].pressure, test.readings[-1].pressure
    if exceeds(psia, last) or exceeds(first, psia):
        message = _(
            "The device may open at a pressure as high as {opening}, but the test data cover only {first} to {last}. "
            "Test data are not extrapolated. Add rows, or change the burst pressure or set pressure."
        )
        shown = {"opening": psia, "first": first, "last": last}
        raise CaseError(
            "calorimetry", message.format(**{name: scenario.show(p, ABSOLUTE) for name, p in shown.items()})
        )
    if not exceeds(psia, setting.back_pressure):
        message = _("There is no flow at the opening pressure of {opening}, because the back pressure is not below it.")
        raise CaseError("back_pressure", message.format(opening=scenario.show_gauge(psia)))
    header = (scenario.back_pressure or 0) - scenario.equipment.atmospheric_pressure
    if header > _SLIGHT * psia and setting.opening.back_pressure_may_delay:
        message = _(
            "If the back pressure is present before the device opens, the device opens at a higher vessel pressure, "
            "when the reaction is faster. Enter the superimposed back pressure, even if it is zero."
        )
        yield warn("back_pressure_may_stand", message, "superimposed_back_pressure")
    detail = _(
        "The highest vessel pressure at which the device may open, including its tolerance, the back pressure and any "
        "liquid head."
    )
    start = yield from si.derived(_("Opening pressure"), "p_o", si.of(psia, ABSOLUTE), ABSOLUTE, detail=detail)
    opening = yield from _read_off(test, start, "o", _("Temperature at opening"), _("Self-heat rate at opening"))
    end = yield from _row_steps(test, len(test.rows) - 1)
    highest = max(min(si.of(setting.vessel.p1, ABSOLUTE), _HIGHEST_PEAK * start, test.rows[-1].pressure), start)
    equation = f"p_m = max(min(6894.76 * {relieving_symbol(scenario)}, {_HIGHEST_PEAK} * p_o, p_{end}), p_o)"
    yield from si.derived(_("Peak pressure"), equation, highest, ABSOLUTE, sources.OURS)
    peak = yield from _read_off(test, highest, "m", _("Temperature at the peak"), _("Self-heat rate at the peak"))
    yield Reported("opening_pressure", psia, ABSOLUTE)
    yield Reported("peak_pressure", si.to_base(highest, ABSOLUTE), ABSOLUTE)
    if exceeds(min(setting.vessel.p1, _HIGHEST_PEAK * psia), last * 1.01):
        yield note(
            "test_ends_early",
            _(
                "The test data end below the maximum allowed pressure. If you add rows at higher pressures, a smaller "
                "size may pass."
            ),
        )
    return opening, peak


def _read_off(test: Calorimetry, pressure: float, at: str, hot: str, fast: str) -> Calculation[CurvePoint]:
    row, point = test.row_below(pressure), test.at(pressure)
    a, b, f = (yield from _row_steps(test, row)), (yield from _row_steps(test, row + 1)), f"f_{at}"
    yield from step(_("Interpolation fraction"), f"{f} = ln(p_{at} / p_{a}) / ln(p_{b} / p_{a})", test.share(pressure))
    yield from si.derived(hot, f"T_{at} = 1 / ((1 - {f}) / T_{a} + {f} / T_{b})", point.temperature, TEMPERATURE)
    yield from si.derived(fast, f"r_{at} = r_{a} * (r_{b} / r_{a})**{f}", point.rate, HEATING_RATE)
    return point


def _row_steps(test: Calorimetry, row: int) -> Calculation[str]:
    """Returns the subscript of the row's symbols."""
    subscript, entered, rate = f"t{row + 1}", test.readings[row].self_heat_rate, "r_{0}"
    if entered and entered.dimension is not HEATING_RATE:
        what, rate = _("Heat release in row {row}").format(row=row + 1), "r_{0} = q_{0} / c"
        yield from step(what, f"q_{subscript}", entered.value, "W/kg", TEST, if_used=True)
    for what, equation, value, dimension in (
        (_("Pressure in row {row}"), "p_{0}", test.rows[row].pressure, ABSOLUTE),
        (_("Temperature in row {row}"), "T_{0}", test.rows[row].temperature, TEMPERATURE),
        (_("Self-heat rate in row {row}"), rate, test.rows[row].rate, HEATING_RATE),
    ):
        yield from si.derived(
            what.format(row=row + 1), equation.format(subscript), value, dimension, TEST, if_used=True
        )
    return subscript


def _heat_per_volume(
    scenario: Scenario, test: Calorimetry, held: Contents, opening: CurvePoint, peak: CurvePoint, condition: Condition
) -> Calculation[float]:
    """h / vfg = T dP/dT. A lower one gives the larger load."""
    low, high = test.rows[(row := test.row_below(opening.pressure)) : row + 2]
    a, b, detail = (yield from _row_steps(test, row)), (yield from _row_steps(test, row + 1)), ""
    if peak.pressure > high.pressure and clapeyron_slope(low, high) > _SCATTER * clapeyron_slope(opening, peak):
        low, high, a, b = opening, peak, "o", "m"
        detail = _(
            "The slope dP/dT is taken between the opening pressure and the peak pressure, because the local slope at "
            "the opening pressure is steeper than in the rest of the data."
        )
    typed = bool({"latent_heat", "vapour_density"} & scenario.entered.keys())
    tested = yield from step(
        _("Latent heat per volume of vapour, from the test"),
        f"{'H_t' if typed else 'H'} = (p_o / T_o) * ln(p_{b} / p_{a}) / (1 / T_{a} - 1 / T_{b})",
        opening.pressure / opening.temperature * clapeyron_slope(low, high),
        "J/m3",
        sources.LEUNG,
        detail=detail,
    )
    if not typed:
        return tested
    lower = min(tested, (yield from typed_heat_per_volume(scenario, held, "H_p", condition)))
    return (yield from step(_("Lower of the two values"), "H = min(H_t, H_p)", lower, "J/m3", sources.OURS))


def _heat_release(
    scenario: Scenario,
    test: Calorimetry,
    held: Contents,
    opening: CurvePoint,
    peak: CurvePoint,
    c: float,
    h_over_v: float,
) -> Calculation[float]:
    formula, rate = "c * (r_o + r_m) / 2", (opening.rate + peak.rate) / 2
    if (mean := test.mean_rate(opening, peak)) > _SCATTER * rate:
        detail = _(
            "The self-heat rate is averaged over the temperature range (trapezium rule), because this gives more than "
            "the mean of the rate at opening and the rate at the peak."
        )
        formula, rate = (
            "c * r",
            (yield from si.derived(_("Mean self-heat rate"), "r", mean, HEATING_RATE, sources.OURS, detail)),
        )
    q = c * rate
    if heat := (yield from external_heat(scenario, si.to_base(opening.temperature, TEMPERATURE))):
        rise = peak.temperature - opening.temperature
        factor = runaway.outside_heat_factor(held.mass, q, heat, volume=held.volume, h_over_v=h_over_v, c=c, rise=rise)
        detail = _(
            "The heat input stays while the mass falls. This factor follows from the heat balance up to the peak."
        )
        yield from step(_("Factor on the heat input"), "f_Q", factor, "", sources.DERIVED, detail=detail)
        formula += " + f_Q * Q_in / m"
        q += factor * heat / held.mass
    return (yield from step(_("Heat released per mass"), f"q = {formula}", q, "W/kg", sources.LEUNG))


def _as_its_solvent(scenario: Scenario, opening: Condition, held: Contents) -> Calculation[Condition]:
    """A named fluid gives the real-fluid check, if the contents boil as it does."""
    if real := opening.real:
        with suppress(StateError):
            liquid, vapour = bubble_point(real, opening.p1), real.saturated(opening.p1, 1)
            if abs(liquid.temperature - (opening.temperature or 0)) <= _SAME_LIQUID_WITHIN:
                if liquid.quality is None:  # An acid or a blend has no states with two phases.
                    return replace(opening, substance=None)
                above, below = held.void * vapour.density, (1 - held.void) * liquid.density
                return opening.at(opening.temperature, above / (above + below))
            if opening.temperature and opening.temperature < liquid.temperature:
                message = _(
                    "At the opening pressure the test is at {tested}, but {fluid} boils at {boils}. The test's "
                    "pressures may include pad gas, and the device would then be too small. Subtract the pad gas, or "
                    "name the liquid that boils."
                )
                shown = {"tested": opening.temperature, "boils": liquid.temperature}
                message = message.format(
                    fluid=_(real.name), **{name: scenario.show(degr, TEMPERATURE) for name, degr in shown.items()}
                )
                yield warn("pad_gas", message, "calorimetry")
                return replace(opening, substance=None)
        message = _(
            "The test does not boil at the same temperature as {fluid}, so the properties of that fluid are not used."
        )
        yield note("not_the_solvent", message.format(fluid=_(real.name)))
    return replace(opening, substance=None)


def _without_pad_gas(scenario: Scenario, opening: Condition) -> tuple[PossibleLoad, ...]:
    """Even a few kelvin below the solvent's boiling point, pad gas can hide a quarter of the area."""
    if (real := opening.real) is None or opening.temperature is None:
        return ()
    with suppress(StateError):
        if _TEST_ERROR < bubble_point(real, opening.p1).temperature - opening.temperature <= _SAME_LIQUID_WITHIN:
            rows = (each for each in scenario.calorimetry or () if each.temperature < real.critical_temperature)
            corrected = tuple(replace(each, pressure=real.vapour_pressure(each.temperature)) for each in rows)
            message = _(
                "The test's pressures are above the vapour pressure of {fluid}. If the difference is pad gas, the "
                "device may be too small. Subtract the pad gas, or confirm that the rows include none."
            )
            asked = confirm("pad_gas", message.format(fluid=_(real.name)), "calorimetry")
            return (PossibleLoad(asked, instead=(scenario.assuming(calorimetry=corrected),)),)
    return ()

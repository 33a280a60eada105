"""A runaway that boiling tempers, by Leung's method. The vent is rated at the pressure at which it opens."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, HEATING_RATE, POWER, TEMPERATURE
from sizing.engine.equations import runaway
from sizing.engine.fluid.condition import Condition
from sizing.engine.loads import si
from sizing.engine.loads.load import Demand, Setting
from sizing.engine.loads.runaway import calorimetry
from sizing.engine.loads.runaway.calorimetry import Calorimetry, CurvePoint, clapeyron_slope
from sizing.engine.loads.runaway.contents import Contents, contents, froth, specific_heat, typed_heat_per_volume
from sizing.engine.real.states import StateError
from sizing.engine.sequels import BurstSweep
from sizing.engine.worksheet import Worksheet, exceeds

_HIGHEST_PEAK = 1.5  # times the opening pressure: beyond it, the mean of two rates no longer stands for the heat
_SCATTER = 1.03
_SLIGHT = 0.01  # of the opening pressure
_SAME_LIQUID_WITHIN = 18.0  # °R: 10 K


def demand(work: Worksheet, setting: Setting) -> Demand:
    test, held = Calorimetry(work.case.calorimetry or ()), contents(work)
    setting = replace(setting, latest_opening=setting.latest_opening + _head(work))
    c = specific_heat(work)
    opening, peak = _opening_and_peak(work, setting, test)
    h_over_v = _heat_per_volume(work, test, held, opening, peak)
    q = _heat_release(work, test, held, opening, peak)
    rise = work.step(_("Temperature rise"), "dT = T_m - T_o", peak.temperature - opening.temperature, "K")
    kgs = runaway.tempered_flow(held.mass, q, volume=held.volume, h_over_v=h_over_v, c=c, rise=rise)
    flow = si.relief_load(work, "m * q / (sqrt(V * H / m) + sqrt(c * dT))**2", kgs, sources.LEUNG)
    psia = setting.latest_opening
    detail = _("From here on, the device is rated at the opening pressure.")
    work.step(_("Pressure at the inlet"), "P_1 = p_o / 6894.76", psia, ABSOLUTE, sources.LEUNG, detail=detail)
    condition = replace(setting.vessel, p1=psia, temperature=si.to_base(opening.temperature, TEMPERATURE))
    inlet = froth(work, held, _as_its_solvent(work, condition, held), boiling_at=("T_o", "p_o"))
    work.assumptions += [
        _("The reaction makes no permanent gas, and there is enough solvent to go on boiling."),
        _("Leung's method, as calculated here, reproduces Crowl and Louvar's example 9-5."),
    ]
    work.tables.append(calorimetry.table(work, test, opening, peak))
    work.drawings.append(lambda: calorimetry.chart(work, test, opening, peak))
    work.sequels.append(_sweep(work, setting, test))
    return Demand(inlet, flow, si.to_base(peak.pressure, ABSOLUTE))


def _head(work: Worksheet) -> float:
    """In psi. Liquid that stands below the device delays its opening, and the reaction speeds up meanwhile."""
    case = work.stated
    if case.at_disc != "liquid" or not case.has_line:
        return 0.0
    parts = case.piping or ()
    discs = [row for row, part in enumerate(parts) if part.type == "disc" and case.method == "kr"]
    heights = accumulate(part.rise for part in parts[: discs[-1] if discs else None])
    return max(0.0, case.total_rise or 0.0, *heights) * work.need("density") / 144


def _opening_and_peak(work: Worksheet, setting: Setting, test: Calorimetry) -> tuple[CurvePoint, CurvePoint]:
    psia, first, last = setting.latest_opening, test.readings[0].pressure, test.readings[-1].pressure
    if exceeds(psia, last) or exceeds(first, psia):
        message = _(
            "The device may open as late as {opening}, and the test covers {first} to {last}. Nothing is "
            "extrapolated: add rows, or change the burst pressure."
        )
        shown = {"opening": psia, "first": first, "last": last}
        raise CaseError("calorimetry", message.format(**{name: work.show(p, ABSOLUTE) for name, p in shown.items()}))
    if not exceeds(psia, setting.back_pressure):
        message = _("Nothing flows at the opening pressure, {opening}: the back pressure must be below it.")
        raise CaseError("back_pressure", message.format(opening=work.show_gauge(psia)))
    case = work.case
    header = (case.back_pressure or 0) - case.atmospheric_pressure
    if header > _SLIGHT * psia and case.superimposed_back_pressure is None and not case.shields_a_valve:
        message = _(
            "If the back pressure stands before the burst, the disc opens later, on a faster reaction. State the "
            "superimposed back pressure, even if it is zero."
        )
        work.warn("back_pressure_may_stand", message, "superimposed_back_pressure")
    detail = _("The highest at which the device may open, with its tolerance, back pressure and liquid head.")
    start = si.step(work, _("Opening pressure"), "p_o", si.of(psia, ABSOLUTE), ABSOLUTE, detail=detail)
    opening = _read_off(work, test, start, "o", _("Temperature at opening"), _("Self-heat rate at opening"))
    work.symbols["p_z"] = test.rows[-1].pressure
    highest = max(min(si.of(setting.vessel.p1, ABSOLUTE), _HIGHEST_PEAK * start, test.rows[-1].pressure), start)
    equation = f"p_m = max(min(6894.76 * P_1, {_HIGHEST_PEAK} * p_o, p_z), p_o)"
    si.step(work, _("Peak pressure"), equation, highest, ABSOLUTE, sources.OURS, _("z is the last row of the test."))
    peak = _read_off(work, test, highest, "m", _("Temperature at the peak"), _("Self-heat rate at the peak"))
    work.report("opening_pressure", psia, ABSOLUTE)
    work.report("peak_pressure", si.to_base(highest, ABSOLUTE), ABSOLUTE)
    if exceeds(min(setting.vessel.p1, _HIGHEST_PEAK * psia), last * 1.01):
        work.note("test_ends_early", _("The test ends below the peak allowed. More rows would give a smaller size."))
    return opening, peak


def _read_off(work: Worksheet, test: Calorimetry, pressure: float, at: str, hot: str, fast: str) -> CurvePoint:
    row, point = test.row_below(pressure), test.at(pressure)
    for letter, each in zip("ab", test.rows[row : row + 2], strict=True):
        work.symbols.update(zip((f"p_{letter}", f"T_{letter}", f"r_{letter}"), each, strict=True))
    detail = _("a and b are rows {first} and {second} of the test.").format(first=row + 1, second=row + 2)
    share = f"f = ln(p_{at} / p_a) / ln(p_b / p_a)"
    work.step(_("Share of the way between two rows"), share, test.share(pressure), detail=detail)
    si.step(work, hot, f"T_{at} = 1 / ((1 - f) / T_a + f / T_b)", point.temperature, TEMPERATURE)
    si.step(work, fast, f"r_{at} = r_a * (r_b / r_a)**f", point.rate, HEATING_RATE)
    return point


def _heat_per_volume(
    work: Worksheet, test: Calorimetry, held: Contents, opening: CurvePoint, peak: CurvePoint
) -> float:
    """h / vfg = T dP/dT. A lower one gives the larger load."""
    low, high = test.rows[(row := test.row_below(opening.pressure)) : row + 2]
    detail = _("a and b are rows {first} and {second} of the test.").format(first=row + 1, second=row + 2)
    if peak.pressure > high.pressure and clapeyron_slope(low, high) > _SCATTER * clapeyron_slope(opening, peak):
        low, high = opening, peak
        detail = _("a is the opening and b the peak: the two rows at the opening are steeper than the rest.")
    work.symbols.update(p_a=low.pressure, T_a=low.temperature, p_b=high.pressure, T_b=high.temperature)
    typed = bool({"latent_heat", "vapour_density"} & work.case.entered.keys())
    tested = work.step(
        _("Latent heat per volume of vapour, from the test"),
        f"{'H_t' if typed else 'H'} = (p_o / T_o) * ln(p_b / p_a) / (1 / T_a - 1 / T_b)",
        opening.pressure / opening.temperature * clapeyron_slope(low, high),
        "J/m3",
        sources.LEUNG,
        detail=detail,
    )
    if not typed:
        return tested
    lower = min(tested, typed_heat_per_volume(work, held, "H_p"))
    return work.step(_("The lower of the two"), "H = min(H_t, H_p)", lower, "J/m3", sources.OURS)


def _heat_release(work: Worksheet, test: Calorimetry, held: Contents, opening: CurvePoint, peak: CurvePoint) -> float:
    case, formula, rate = work.case, "c * (r_o + r_m) / 2", (opening.rate + peak.rate) / 2
    if (mean := test.mean_rate(opening, peak)) > _SCATTER * rate:
        detail = _("Over the temperature, by the trapezium rule: the rows between are faster than the two ends.")
        formula, rate = "c * r", si.step(work, _("Mean self-heat rate"), "r", mean, HEATING_RATE, sources.OURS, detail)
    q = work.symbols["c"] * rate
    if case.heat_input is not None:
        formula += " + Q_in / m"
        q += si.given(work, _("Heat input"), "Q_in", case.heat_input, POWER) / held.mass
    elif case.application.startswith("fire"):
        message = _("This takes a fire's allowance. Type the fire's heat, unless the test was heated to match it.")
        work.confirm("fire_heat_unstated", message, "heat_input")
    return work.step(_("Heat released per mass"), f"q = {formula}", q, "W/kg", sources.LEUNG)


def _as_its_solvent(work: Worksheet, opening: Condition, held: Contents) -> Condition:
    """A named fluid gives the second opinion, if the contents boil as it does."""
    if real := opening.real:
        with suppress(StateError):
            liquid, vapour = (real.saturated(opening.p1, quality) for quality in (0, 1))
            if abs(liquid.temperature - (opening.temperature or 0)) <= _SAME_LIQUID_WITHIN:
                above, below = held.void * vapour.density, (1 - held.void) * liquid.density
                return opening.at(opening.temperature, above / (above + below))
        message = _("The test does not boil as {fluid} does, so that fluid's properties play no part.")
        work.note("not_the_solvent", message.format(fluid=_(real.name)))
    return replace(opening, substance=None)


def _sweep(work: Worksheet, setting: Setting, test: Calorimetry) -> BurstSweep:
    """Over the burst pressures whose opening the test covers."""
    low, high = (
        setting.band.highest_to_specify(math.inf, row.pressure - work.case.atmospheric_pressure)
        for row in (test.readings[0], test.readings[-1])
    )
    return BurstSweep(setting.band, low, high)

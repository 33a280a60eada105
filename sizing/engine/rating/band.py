"""A disc's burst band against its vessel: where it may be marked, where it may burst, and how near one may operate."""

from dataclasses import dataclass, replace

from sizing.engine.common import sources
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import GAUGE
from sizing.engine.equations import pressure
from sizing.engine.equations.burst_band import Band, Range
from sizing.engine.loads.pressures import Accumulation
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.statements import Calculation, Reported, step


@dataclass(frozen=True)
class BandOnVessel:
    """Pressures in psig. Without a MAWP there is no accumulation."""

    band: Band
    scenario: Scenario
    accumulation: Accumulation | None

    @property
    def awaits_its_tolerance(self) -> bool:
        """ASME's 2 psi says nothing of a low-pressure disc."""
        equipment = self.scenario.equipment
        is_low = equipment.mawp is not None and (pressure.is_tank(equipment.mawp) or equipment.basis == "api2000")
        return is_low and "burst_tolerance" not in equipment.entered

    @property
    def as_judged(self) -> "BandOnVessel":
        """A tolerance that is still asked for fails nothing."""
        return replace(self, band=replace(self.band, tolerance=Range())) if self.awaits_its_tolerance else self

    @property
    def marking_limit(self) -> float:
        """As a fraction of the MAWP."""
        return pressure.ALLOWANCES[self.scenario.application].burst_limit

    @property
    def highest_marking(self) -> float:
        return self.band.marked_max + self.band.burden

    @property
    def highest_burst(self) -> float:
        return self.band.burst_max + self.band.burden

    @property
    def maximum_accumulated(self) -> float:
        assert self.accumulation is not None
        return self.accumulation.allowed - self.scenario.equipment.atmospheric_pressure

    @property
    def is_marked_too_high(self) -> bool:
        mawp = self.scenario.equipment.mawp
        return mawp is not None and exceeds(self.highest_marking, self.marking_limit * mawp)

    @property
    def bursts_too_late(self) -> bool:
        """Although its marking is allowed."""
        is_judged = self.accumulation is not None and not self.is_marked_too_high
        return is_judged and exceeds(self.highest_burst, self.maximum_accumulated)

    @property
    def operating_limit(self) -> float | None:
        return None if self.band.ratio is None else self.band.operating_limit(self.band.ratio)

    @property
    def would_fatigue(self) -> bool:
        operating, limit = self.scenario.equipment.operating_pressure, self.operating_limit
        return operating is not None and limit is not None and exceeds(operating, limit)

    @property
    def operates_too_high(self) -> bool:
        operating, band = self.scenario.equipment.operating_pressure, self.band
        return self.would_fatigue or (operating is not None and operating >= band.burst_min + band.superimposed)

    def highest_to_specify(self, marking_limit: float | None = None) -> float:
        marking = (marking_limit or self.marking_limit) * self.scenario.equipment.need("mawp")
        return self.band.highest_to_specify(marking, self.maximum_accumulated)

    @property
    def lowest_mawp(self) -> float:
        """That of a vessel in which neither the highest marking nor the highest burst is too high."""
        iso, burst = self.scenario.equipment.basis == "iso4126", self.highest_burst

        if self.scenario.equipment.basis == "api2000":
            return burst

        def needed(mawp: float) -> float:
            fraction, floor = pressure.overpressure(self.scenario.application, mawp, iso=iso)
            return max(self.highest_marking / self.marking_limit, min(burst / (1 + fraction), burst - floor))

        return needed(0) if pressure.is_tank(needed(0)) else max(needed(pressure.TANK_BELOW), pressure.TANK_BELOW)

    def calculation(self) -> Calculation[None]:
        band = self.band
        yield from band_steps(band)
        if (limit := self.operating_limit) is not None:
            yield Reported(
                "operating_ratio", (yield from step(_("Operating ratio"), "R_op", band.ratio, given="operating_ratio"))
            )
            marking = "P_bmin" if pressure.is_low_burst(band.marked_min) else _lowest(band)
            equation = f"P_op = R_op * {marking}" + (" + P_sb" if band.superimposed else "")
            yield from step(_("Highest operating pressure"), equation, limit, GAUGE, sources.PV2005)
            yield Reported("max_operating_pressure", limit, GAUGE)
        yield Reported("min_mawp", self.lowest_mawp, GAUGE)
        if self.accumulation:
            yield Reported("max_specified_burst", max(self.highest_to_specify(), 0), GAUGE)


def band_steps(band: Band) -> Calculation[None]:
    if band.order:
        yield from step(_("Marked burst pressure"), "P_b", band.specified, GAUGE, given="marked_burst_pressure")
    else:
        yield from step(
            _("Specified burst pressure"), "P_b", band.specified, GAUGE, sources.SELECTED, given="burst_pressure"
        )
    yield from step(
        _("Superimposed back pressure"),
        "P_sb",
        band.superimposed,
        GAUGE,
        if_used=not band.superimposed,
        given="superimposed_back_pressure",
    )
    for what, symbol, side in (
        (_("Minimum marked burst pressure"), "P_lo", band.minus),
        (_("Maximum marked burst pressure"), "P_hi", band.plus),
    ):
        marked = side.marked(band.specified)
        if side == Range():
            yield from step(what, f"{symbol} = P_b", marked, GAUGE, if_used=True)
        else:
            yield from step(what, f"{symbol} = {side.formula('P_b')}", marked, GAUGE, sources.PV2005)
    low, high, tolerance = _lowest(band), "P_b" if band.plus == Range() else "P_hi", band.tolerance
    lowest = tolerance.mirrored().formula(low) if tolerance else f"{low} - max(0.05 * {low}, 2)"
    lowest = lowest if band.burst_min else f"max({lowest}, 0)"
    highest = tolerance.formula(high) if tolerance else f"{high} + max(0.05 * {high}, 2)"
    source = sources.NONE if tolerance else sources.PV2005
    yield from step(_("Minimum burst pressure, with tolerance"), f"P_bmin = {lowest}", band.burst_min, GAUGE, source)
    yield from step(_("Maximum burst pressure, with tolerance"), f"P_bmax = {highest}", band.burst_max, GAUGE, source)
    yield Reported("burst_pressure", band.as_ordered.specified, GAUGE)
    for name in ("marked_min", "marked_max", "burst_min", "burst_max"):
        yield Reported(name, getattr(band, name), GAUGE)


def _lowest(band: Band) -> str:
    return "P_b" if band.minus == Range() else "P_lo"

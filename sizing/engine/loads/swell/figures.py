"""A vessel's cold, hot and swollen levels, and how its level changes the area that it needs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sizing.engine.common import units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import AREA, PERCENT, Quantity
from sizing.engine.equations import Numbers
from sizing.engine.equations.swell_area import swell_factor
from sizing.engine.loads.swell.factor import Swell
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.figures import Chart, Curve, Level, SwellSketch

_LEVELS = np.linspace(0.1, 1, 19)  # of the height
_LEVELS_IN_A_FIRE = (0.1, 0.25, 0.4, 0.55, 0.7, 0.85, 0.95, 1.0)


@dataclass(frozen=True)
class OtherLevels:
    """`heat` gives a scenario's heat input, which in a fire follows the level."""

    scenario: Scenario
    swell: Swell
    heat: Callable[[Scenario], float]

    @cached_property
    def _fills(self) -> Numbers:
        tank = self.swell.size.shape
        return [tank.V_from_h(each * tank.h_max) / tank.V_total for each in _LEVELS.tolist()] if tank else _LEVELS

    def _level_of(self, fill: float) -> float:
        return float(np.interp(fill, [0, *self._fills], [0, *_LEVELS]))

    @cached_property
    def _vapours(self) -> Numbers:
        scenario, heats = self.scenario.unaudited, np.ones_like(_LEVELS)
        if scenario.load == "fire_wetted" and scenario.wetted_area is None and scenario.liquid_level:
            with suppress(CaseError):  # A head's wetted area is slow to integrate, so few levels are tried.
                own = self.heat(scenario)
                tried = {
                    level: self.heat(scenario.assuming(liquid_level=Quantity(100 * level, PERCENT, "%"))) / own
                    for level in _LEVELS_IN_A_FIRE
                } | {self._level_of(self.swell.cold_fill): 1.0}
                heats = np.interp(_LEVELS, sorted(tried), [tried[level] for level in sorted(tried)])
        return self.swell.vapour * heats

    @cached_property
    def _factors(self) -> Numbers:
        swell, factors = self.swell, np.ones_like(_LEVELS)
        masses = np.array([*map(swell.mass_at, self._fills)])
        if (swelling := np.array([*map(swell.vessel.swells, masses, self._vapours)])).any():
            factors[swelling] = swell_factor(swell.vessel.multiples(masses[swelling], self._vapours[swelling]))
        return np.maximum(swell.stage_area * factors, 1)

    def highest_within(self, factor: float) -> float | None:
        """In % of the height: the highest level that was tried up to which the swell factor is at most this."""
        count = int(np.cumprod(self._factors <= factor).sum())
        return float(100 * _LEVELS[count - 1]) if count and self.swell.size.shape else None

    def chart(self, factor_included: float, required_area: float | None, flow_area: float | None) -> Chart:
        """A line has no required area, so its curve is that of an ideal nozzle."""
        swell, unit = self.swell, AREA.unit_in(self.scenario.system)
        label, for_vapour = (
            _("Area of an ideal nozzle"),
            AREA.to_base(swell.vapour / swell.vapour_flux / swell.stage_area, "m2"),
        )
        if required_area:
            label, for_vapour = _("Required area"), required_area / factor_included
        scale, levels = AREA.from_base(for_vapour, unit), (100 * _LEVELS).tolist()
        alone, point = (
            scale * self._vapours / swell.vapour,
            (100 * self._level_of(swell.cold_fill), scale * swell.factor),
        )
        others = (
            each for each in zip(levels, (alone * self._factors).tolist(), strict=True) if abs(each[0] - point[0]) > 0.5
        )
        x, y = zip(*sorted([point, *others]), strict=True)
        curves = [Curve(_("With swell"), x, y, chosen=True), Curve(_("Vapour alone"), levels, alone.tolist())]
        if flow_area and (fitted := AREA.from_base(flow_area, unit)) < 3 * max(y):
            curves.append(Curve(_("Flow area"), (x[0], x[-1]), (fitted, fitted)))
        return Chart(
            _("Required area against the fill"),
            _("Cold liquid level, % of the height") if swell.size.shape else _("Cold fill, % of the volume"),
            f"{label}, {units.printed(unit)}",
            curves,
            point,
            _("This vessel"),
        )

    def sketch(self) -> SwellSketch:
        swell = self.swell
        tank, hot = swell.size.shape, float(swell.vessel.fill(swell.mass))
        assert tank is not None
        swollen = 1.0 if swell.reaches_the_top else hot and hot / (1 - swell.vessel.void(swell.vapour))

        def level(label: str, fill: float) -> Level:
            text = _("{fill} % of the volume").format(fill=figure(100 * fill, 3)) if fill < 1 else _("Fills the vessel")
            return Level(label, tank.h_max * self._level_of(fill), text, broken=fill >= 1)

        return SwellSketch(
            width=tank.L + 2 * tank.sideA_a if tank.horizontal else tank.D,
            height=tank.h_max,
            head_depth=tank.sideA_a,
            upright=not tank.horizontal,
            cold=level(_("Cold liquid"), swell.cold_fill),
            hot=level(_("Hot liquid"), hot),
            swollen=level(_("Swollen by bubbles"), swollen),
        )

"""A pure fluid that is heated, fed or blown down: one zone in equilibrium, with no wall."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from sizing.engine.common.work import spend
from sizing.engine.equations import swell
from sizing.engine.real.states import PA_PER_PSI, RANKINE_PER_KELVIN, FluidState, Point, RealFluid
from sizing.engine.simulation.flow_table import FlowTable
from sizing.engine.simulation.integration import DRY, Ending, Limit, Separation, VesselModel, VesselState
from sizing.engine.simulation.vents import RealInlet, Vent

_ENERGY = 1e5  # J/kg, which makes the second variable of order one
_DEPRESSURISED = 1.02  # times the back pressure
_GAS_CONSTANT = 8314.46
_CELLS_ACROSS_THE_DOME = 4
_GAS_CELL, _LIQUID_CELL = 0.5, 40.0  # of entropy: in gas constants, and in J/(kg K), which is about 5 K
# A flow has kinks where flashing starts, so only these states are tabulated.
_SMOOTH_ABOVE_Z = 0.6  # a gas
_SMOOTH_BELOW_BOILING = 0.3  # a liquid's vapour pressure over its pressure
_SMOOTH_BELOW = 0.9  # of the critical pressure: two phases
_WORK_OF_A_FLOW = {True: 300, False: 5000}  # by whether the fluid's flashes are quick


@dataclass(frozen=True)
class Forcing:
    """What raises the pressure. A blowdown has none."""

    heat: float = 0.0
    inflow: float = 0.0
    enthalpy: float = 0.0  # of the inflow
    source_pressure: float = math.inf


class PureFluid(VesselModel):
    """The variables are the logarithm of the mass, the specific internal energy, and the liquid caught."""

    def __init__(
        self,
        start: FluidState,
        volume: float,
        vents: Sequence[Vent],
        forcing: Forcing,
        regime: swell.Regime,
        cross_section: float,
    ) -> None:
        self._fluid, self._volume, self._vents, self._forcing = start.fluid, volume, vents, forcing
        self._regime, self._cross_section = regime, cross_section
        self._near = self._start = point = start.point._replace(entropy=start.entropy)
        self._mass, self._energy = point.density * volume, point.enthalpy - point.pressure / point.density
        self._gas_constant = _GAS_CONSTANT / start.fluid.molar_mass
        self._cell = _GAS_CELL * self._gas_constant if start.is_vapour else _LIQUID_CELL
        back = min(each.back for each in vents)
        self._outlet, self.inflow = _boiling_at(start.fluid, back), forcing.inflow
        top = 1.02 * vents[0].rating.duty.accumulation.allowed * PA_PER_PSI if forcing != Forcing() else point.pressure
        self._boiling_flows = [FlowTable(partial(self._boiling_node, each), each.back, top) for each in vents]
        self._one_phase_flows = [FlowTable(partial(self._one_phase_node, each), each.back, top) for each in vents]
        limits: dict[Ending, Limit] = {}
        if forcing.heat:
            limits["dry"] = lambda moment: DRY - moment.liquid / self._mass
        elif forcing.inflow:
            limits["source"] = lambda moment: moment.pressure - forcing.source_pressure
        else:
            limits["depressurised"] = lambda moment: _DEPRESSURISED * back - moment.pressure
        self.limits = limits

    @property
    def separation(self) -> Separation | None:
        if self._outlet is None:
            return None
        liquid, vapour = self._outlet
        return Separation(liquid.point.density, vapour.point.density, self._fluid.viscosity(vapour))

    def moment(self, variables: Sequence[float], opened: int) -> VesselState:
        mass, energy = self._mass * math.exp(variables[0]), self._energy + _ENERGY * variables[1]
        self._near = point = self._fluid.at_density(mass / self._volume, energy, self._near)
        if point.quality is None:
            is_liquid = self._fluid.is_liquid(point)
            held = quality = float(not is_liquid)
            flow, enthalpy = self._one_phase_flow(point, opened, is_liquid=is_liquid), point.enthalpy
        else:
            held, (flow, quality, enthalpy) = point.quality, self._boiling_flow(point, point.quality, opened)
        unflashed, forcing = self._unflashed(enthalpy), self._forcing
        gain = forcing.heat + forcing.inflow * (forcing.enthalpy - energy) - flow * (enthalpy - energy)
        return VesselState(
            pressure=point.pressure,
            temperature=point.temperature,
            mass=mass,
            liquid=mass * (1 - held),
            flow=max(flow, 0.0),
            quality=quality,
            vapour_flow=flow * (1 - unflashed),
            caught=self._mass * variables[2],
            rates=((forcing.inflow - flow) / mass, gain / mass / _ENERGY, flow * unflashed / self._mass),
        )

    def _unflashed(self, enthalpy: float) -> float:
        """The fraction that is liquid when it has come to rest at the back pressure."""
        if self._outlet is None:
            return 0.0
        liquid, vapour = self._outlet
        return min(max((vapour.enthalpy - enthalpy) / (vapour.enthalpy - liquid.enthalpy), 0.0), 1.0)

    def _boiling_flow(self, point: Point, held: float, opened: int) -> tuple[float, float, float]:
        """With its quality and its enthalpy."""
        liquid, vapour = self._fluid.coexisting(point)
        rho_l, rho_g = liquid.density, vapour.density
        cells = _CELLS_ACROSS_THE_DOME / math.log(rho_l / rho_g)
        passing = [
            (vent, pressure, fraction, table.isobar(pressure))
            for vent, table in zip(self._vents[:opened], self._boiling_flows, strict=False)
            for pressure, fraction in [vent.throttled(point.pressure)]
            if fraction
        ]

        def flow(x: float) -> float:
            place, total = cells * math.log1p(x * (rho_l / rho_g - 1)), 0.0
            for vent, pressure, fraction, isobar in passing:
                total += fraction * (
                    isobar(place) or self._rated(vent, self._fluid.saturated(pressure / PA_PER_PSI, x))
                )
            return total

        x = 1.0
        if passing:
            sigma = self._fluid.surface_tension(FluidState.of(self._fluid, liquid, "saturated"))
            u = swell.rise_velocity(
                self._regime, sigma=sigma or swell.UNKNOWN_SURFACE_TENSION, rho_l=rho_l, rho_g=rho_g
            )
            void = held * point.density / rho_g
            x = swell.vent_quality(self._regime, void, flow, u=u, ax=self._cross_section, rho_l=rho_l, rho_g=rho_g)
        return flow(x), x, liquid.enthalpy + x * (vapour.enthalpy - liquid.enthalpy)

    def _boiling_node(self, vent: Vent, pressure: float, place: float) -> float:
        """The coordinate is the logarithm of the specific volume, from the liquid's to the vapour's."""
        if pressure > _SMOOTH_BELOW * self._fluid.critical_pressure * PA_PER_PSI:
            raise ValueError("too near the critical point")
        ratio = self._fluid.phase_boundary(pressure, 0).density / self._fluid.phase_boundary(pressure, 1).density
        x = (ratio ** (place / _CELLS_ACROSS_THE_DOME) - 1) / (ratio - 1)
        return self._rated(vent, self._fluid.saturated(pressure / PA_PER_PSI, x))

    def _one_phase_flow(self, point: Point, opened: int, *, is_liquid: bool) -> float:
        place, total = (point.entropy - self._start.entropy) / self._cell, 0.0
        if is_liquid:
            boils = self._fluid.vapour_pressure(point.temperature * RANKINE_PER_KELVIN) * PA_PER_PSI
            is_smooth = boils < _SMOOTH_BELOW_BOILING * point.pressure
        else:
            is_smooth = point.pressure > _SMOOTH_ABOVE_Z * point.density * self._gas_constant * point.temperature
        for vent, table in zip(self._vents[:opened], self._one_phase_flows, strict=False):
            pressure, fraction = vent.throttled(point.pressure, is_liquid=is_liquid)
            if fraction:
                full = table.isobar(pressure)(place) if is_smooth else None
                if full is None:
                    state = self._state(point) if pressure == point.pressure else self._expanded(point, pressure)
                    full = self._rated(vent, state)
                total += fraction * full
        return total

    def _one_phase_node(self, vent: Vent, pressure: float, place: float) -> float:
        """The coordinate is the entropy. The state is found from the vessel's present one, which is near."""
        entropy = self._start.entropy + place * self._cell
        return self._rated(vent, self._expanded(self._near._replace(entropy=entropy), pressure))

    def _expanded(self, point: Point, pressure: float) -> FluidState:
        return self._state(self._fluid.isentrope(self._state(point)).at(pressure)._replace(entropy=point.entropy))

    def _state(self, point: Point) -> FluidState:
        phase = "saturated" if point.quality is not None else "liquid" if self._fluid.is_liquid(point) else "gas"
        return FluidState.of(self._fluid, point, phase)

    def _rated(self, vent: Vent, state: FluidState) -> float:
        spend(_WORK_OF_A_FLOW[self._fluid.quick])
        return vent.full_flow(RealInlet(state))


def _boiling_at(fluid: RealFluid, pressure: float) -> tuple[FluidState, FluidState] | None:
    """The saturated liquid and vapour. None where the fluid has no liquid."""
    with suppress(ValueError):
        return fluid.saturated(pressure / PA_PER_PSI, 0), fluid.saturated(pressure / PA_PER_PSI, 1)
    return None

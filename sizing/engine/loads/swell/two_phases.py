"""The two phases that leave a swollen vessel, as a duty for a line or a valve. The swell factor is a nozzle's."""

import numpy as np

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import MASS_FLOW, SPECIFIC_VOLUME, Quantity
from sizing.engine.equations.swell import choked_flux
from sizing.engine.loads import si
from sizing.engine.loads.load import Demand, FurtherLoad, contact_at_opening
from sizing.engine.loads.swell.factor import DRIFT_FLUX, Swell
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.statements import Calculation, step

_WITHIN_THE_VAPOUR_DUTY = 0.99  # so that this duty governs only where a line makes it worse


def two_phase_load(scenario: Scenario, demand: Demand, found: Swell, allowed: float = 1.0) -> Calculation[FurtherLoad]:
    """What a nozzle of the required area passes from the full vessel. That area may be `allowed` times too small."""
    vessel = found.vessel
    detail = _("The larger of the fluxes by the gas equation and by the omega method.")
    flux = yield from step(
        _("Mass flux of the vapour"), "G_v", max(found.vapour_flux, vessel.flux(1.0)), "kg/s/m2", detail=detail
    )
    part = round(_WITHIN_THE_VAPOUR_DUTY / allowed, 3)
    equation = f"A_n = {part} * F_s * W_v / {'(r_A * G_v)' if found.stage_area < 1 else 'G_v'}"
    area = part * found.factor * found.vapour / (found.stage_area * flux)
    detail = _("The device and its lines must pass as much of the two phases as this nozzle does.")
    yield from step(_("Area of an ideal nozzle"), equation, area, "m2", sources.OURS, detail=detail)
    detail = _("The root of {equation}.").format(equation="x = xm + (1 − xm) W∞ / W(x)")
    x = vessel.quality(np.array([found.mass]), np.array([[area]])).item()
    yield from step(_("Vapour quality at the vent"), "x_v", x, "", DRIFT_FLUX, detail=detail)
    equation = "v_s = (1 - x_v) / rho_l + x_v / rho_v"
    v = yield from step(_("Specific volume at the vent"), equation, vessel.specific_volume(x), "m3/kg")
    equation = "omega_s = x_v / (rho_v * v_s) + (1 - x_v) * c * T_b * 6894.76 * P_1 / (v_s * H**2)"
    w = yield from step(_("Omega parameter"), equation, vessel.omega(x), "", sources.LEUNG)
    flux = choked_flux(w, p1=vessel.p, p2=vessel.back, v=v)
    yield from step(_("Mass flux of the two phases"), "G_s", flux, "kg/s/m2", sources.ANNEX_C)
    flow = si.to_base(area * flux, MASS_FLOW)
    yield from step(_("Two-phase flow"), "W_s = 7936.64 * A_n * G_s", flow, MASS_FLOW)
    contact, volume = contact_at_opening(scenario, demand.contact), SPECIFIC_VOLUME.to_base(v, "m3/kg")
    two_phases = scenario.with_another_load(
        service="two_phase",
        flow=Quantity(flow, MASS_FLOW, MASS_FLOW.unit_in(scenario.system)),
        temperature=demand.inlet.condition.temperature,
        specific_volume=volume,
        specific_volume_90=volume * (1 + w / 9),
        at_disc=None if contact == "either" else contact,
    )
    fields = dict.fromkeys(("service", "flow", "specific_volume", "specific_volume_90"), "liquid_level")
    return FurtherLoad(_("Two-phase flow"), two_phases, fields, "two_phase_capacity", is_swell=True)

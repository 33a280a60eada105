"""The first wave when a disc bursts, and the noise of a gas. Pressures in psia."""

import math

from sizing.engine.common import sources
from sizing.engine.common.text import N_, _
from sizing.engine.common.units import ABSOLUTE, AREA, FORCE, PRESSURE_DIFFERENCE
from sizing.engine.equations import forces
from sizing.engine.equations.burst_band import Band
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.line.trace import KGS_PER_LBH
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Calculation, step

_SOUND = sources.Source(
    "Carucci, Mueller",
    (N_("Carucci and Mueller's sound power level, as given in open literature. Checked against a published example."),),
)
_AIR_SOUND_SQUARED = forces.AIR_K * 527.67 / 28.97  # k T / M, at 20 °C
_HIGHEST_K = 1.67
_LOUD = 155.0  # dB


def k_for_forces(gas: GasProperties) -> float:
    """A k of 1 stands in for one that is not known. That is cautious for a capacity, but not for a force."""
    return gas.k if gas.k > 1.001 else _HIGHEST_K


def first_wave(duty: Duty, band: Band, area: float, real_over_ideal: float = 1) -> Calculation[float]:
    """The unbalanced force on a leg of this area."""
    across, ahead = band.burst_max, duty.equipment.atmospheric_pressure + band.burden
    what, stress = _("Unbalanced pressure of the first wave"), 2 * across
    detail = _("Twice the highest burst pressure, as for a liquid.")
    if gas := duty.gas:
        k = k_for_forces(gas)
        sound = math.sqrt(k * max(gas.z, 1) * gas.t / gas.m / _AIR_SOUND_SQUARED)
        wave, jet = forces.shock(ahead + across, ahead, k=k, sound=sound), forces.jet_momentum(ahead + across, ahead, k)
        stress = max(wave.momentum, real_over_ideal * jet) - ahead
        detail = _("The rise in P + ρu² behind the shock or in the jet, at the highest burst pressure.")
    yield from step(what, "dP_w", stress, PRESSURE_DIFFERENCE, sources.DERIVED, detail=detail)
    yield from step(_("Inside area of the pipe"), "A_h", area, AREA, sources.LINE)
    return (yield from step(_("Opening force"), "F_O = dP_w * A_h", stress * area, FORCE, sources.DERIVED))


def highest_pressure(duty: Duty) -> Calculation[float]:
    formula = "P_0 = P_1" if duty.peak <= duty.p1 else "P_0"
    detail = "" if duty.peak <= duty.p1 else _("The peak pressure that the vessel reaches.")
    return step(_("Highest vessel pressure"), formula, max(duty.p1, duty.peak), ABSOLUTE, detail=detail, if_used=True)


def sound_power(duty: Duty, flow: float) -> Calculation[float | None]:
    """After the step of the highest flow, W_h."""
    if (gas := duty.gas) is None:
        return None
    level = forces.sound_power(flow * KGS_PER_LBH, 1 - duty.p2 / duty.p1, kelvin=gas.t / 1.8, molar_mass=gas.m)
    formula = "20 * log10(W_h / 7936.64) + 36 * log10(1 - P_2 / P_1) + 12 * log10(T / (1.8 * M)) + 126.1"
    yield from step(_("Sound power level"), f"L_w = {formula}", level, "dB", _SOUND)
    if level > _LOUD:
        message = _(
            "The sound power level is {level:.0f} dB. Above {limit:.0f} dB, vibration can crack the welds of an outlet "
            "line. Have any such line screened for acoustic fatigue."
        )
        yield note("sound_power_high", message.format(level=level, limit=_LOUD))
    return level

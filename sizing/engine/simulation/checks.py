"""Whether a history has reached its peak, and what to say of that peak and of its end."""

from collections.abc import Sequence

from sizing.engine.common.text import N_, _
from sizing.engine.common.units import TIME
from sizing.engine.loads.duty import Duty
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.checks import confirm, note, warn
from sizing.engine.record.statements import Calculation
from sizing.engine.simulation.integration import Ending, History, Sample
from sizing.engine.simulation.vents import Vent

_TOLERATED = 1.03  # times the allowed gauge pressure
_SETTLED = 0.005  # of the highest pressure's excess over the back pressure
_BROKEN_OFF: dict[Ending, str] = {
    "data": N_("The simulation stops at {time} and {pressure}, where the fluid's data end, as when solid forms."),
    "failure": N_("The integration fails at {time} and {pressure}. Check the inputs and their units."),
    "work": N_("The simulation takes too long, and stops at {time} and {pressure}. Enter a shorter duration."),
}
_TEST_ENDS = N_(
    "The pressure is still rising at {time}, where the test data end at {pressure}. Add rows at higher pressures, or "
    "choose a larger device."
)
_NOT_TEMPERED = N_("The simulation ends at {time}, when 1 % of the charge is left as liquid. Tempering then ends.")
_ENDED: dict[Ending, str] = {
    "dry": N_(
        "The simulation ends at {time}, when 1 % of the charge is left as liquid. A dry wall can fail in the heat."
    ),
    "source": N_("The simulation ends at {time}, when the vessel reaches the source pressure."),
    "cold": N_(
        "The simulation ends at {time}, after the peak, when the pressure falls below the first row of the test. For "
        "the vented mass, add rows down to the back pressure."
    ),
}


def is_too_high(duty: Duty, pascal: float) -> bool:
    atmosphere = duty.equipment.atmospheric_pressure
    return pascal / PA_PER_PSI - atmosphere > _TOLERATED * (duty.accumulation.allowed - atmosphere)


def covers_the_discharge(history: History) -> bool:
    return history.ending not in {*_BROKEN_OFF, "cold"}


def has_peaked(history: History, vents: Sequence[Vent]) -> bool:
    """At the end of the duration it has not, if its present rise would pass the highest pressure in as long again."""
    if history.ending in _BROKEN_OFF or not history.openings:
        return False
    if history.ending != "duration":
        return True
    last, highest = history.last, history.highest("pressure").moment.pressure
    span = last.time - history.openings[0].time
    before = next(each for each in reversed(history.samples) if each.time <= last.time - 0.03 * span)
    rise = (last.moment.pressure - before.moment.pressure) * span / (last.time - before.time)
    return last.moment.pressure + rise <= highest + _SETTLED * (highest - vents[0].back)


def check_history(duty: Duty, history: History, peak: Sample | None) -> Calculation[None]:
    scenario, ending = duty.scenario, history.ending
    highest, allowed = history.highest("pressure").moment.pressure / PA_PER_PSI, duty.accumulation.allowed
    end = {
        "time": scenario.show(history.last.time, TIME),
        "pressure": scenario.show_gauge(history.last.moment.pressure / PA_PER_PSI),
    }
    if is_too_high(duty, highest * PA_PER_PSI):
        message = _(
            "In the simulation, the pressure rises to {highest}, which is above the maximum accumulated pressure of "
            "{allowed}. Choose a larger device, or a lower burst pressure or set pressure."
        )
        shown = {"highest": scenario.show_gauge(highest), "allowed": scenario.show_gauge(allowed)}
        yield warn("simulated_peak_high", message.format(**shown), "simulate")
    if ending in _BROKEN_OFF:
        is_of_the_test = ending == "data" and scenario.load == "runaway"
        message = _(_TEST_ENDS if is_of_the_test else _BROKEN_OFF[ending]).format(**end)
        message = _("{reason} No peak is reported.").format(reason=message)
        yield warn("simulation_incomplete", message, "calorimetry" if is_of_the_test else "simulate")
    elif ending == "duration" and not history.openings:
        message = _("No device opens within {time}. The vessel is then at {pressure}. Enter a longer duration.")
        yield note("simulation_ended", message.format(**end))
    elif ending == "duration" and peak is None:
        message = _(
            "At {time}, the pressure is {pressure} and still rising, so no peak is reported. Enter a longer duration."
        )
        yield confirm("simulation_too_short", message.format(**end), "duration")
    elif ending in _ENDED:
        message = _NOT_TEMPERED if ending == "dry" and scenario.load == "runaway" else _ENDED[ending]
        yield note("simulation_ended", _(message).format(**end))

"""Burst pressure selection: is this disc right, and what should be specified?"""

from functools import partial

from sizing.engine.checks.band import band_remarks, check_band
from sizing.engine.checks.disc import check_contact, check_space_to_valve, check_type
from sizing.engine.checks.temperature import (
    check_design_temperature,
    check_temperature,
    depends_on_temperature,
    stated_temperatures,
)
from sizing.engine.common import sources
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _, listed
from sizing.engine.common.units import GAUGE
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.disc import DISC_TYPES
from sizing.engine.loads.pressures import Accumulation
from sizing.engine.model import disc_types
from sizing.engine.model.device import Device, Disc
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.band import BandOnVessel
from sizing.engine.record.checks import confirm, fail, note
from sizing.engine.record.statements import Calculation, Citation, Drawing, Harmless, Reported, Table
from sizing.engine.report.band_diagram import band_diagram


def burst_advice(
    device: Device, scenario: Scenario, hardware: Hardware, accumulation: Accumulation | None
) -> Calculation[str]:
    """Returns its finding."""
    disc, band, mawp = device.disc, hardware.band, device.equipment.mawp
    assert disc is not None and band is not None
    fitted = BandOnVessel(band, scenario, accumulation)
    yield from band_remarks(device, disc, is_specified=True)
    yield from fitted.calculation()
    yield from check_band(device, fitted)
    yield Drawing(partial(band_diagram, fitted))
    yield from check_type(device, disc)
    yield Harmless("service")
    yield from check_contact(device, disc, None, scenario)
    if depends_on_temperature(disc):
        yield from check_temperature(disc, stated_temperatures(scenario), fitted)
    if "design_temperature" in device.entered and scenario.temperature is not None:
        yield from check_design_temperature(scenario, scenario.temperature)
    if disc.under_valve and disc.telltale is not None:
        yield from check_space_to_valve(disc)
    if mawp is None:
        message = _("No MAWP was entered. For this disc, the vessel's MAWP must be at least {needed}.")
        yield confirm("mawp_unstated", message.format(needed=disc.show(fitted.lowest_mawp, GAUGE, lean=1)), "mawp")
    highest = fitted.highest_to_specify() if accumulation else None
    yield from _advise(disc, band, highest)
    yield Citation(sources.PV2005)
    yield _comparison(disc, band, highest)
    return _finding(disc, band)


def _finding(disc: Disc, band: Band) -> str:
    inwards = 1 if disc.equipment.mawp is None else -1  # from the lowest that operation allows, or the highest
    shown = {
        "specified": disc.show(band.specified, GAUGE, lean=0 if disc.burst_pressure or band.order else inwards),
        "low": disc.show(band.burst_min, GAUGE),
        "high": disc.show(band.burst_max, GAUGE),
    }
    if band.order:
        finding = _("A disc marked {specified} bursts between {low} and {high}").format(**shown)
    elif disc.burst_pressure is None:
        finding = _("Specify {specified}: the disc bursts between {low} and {high}").format(**shown)
    else:
        finding = _("A disc specified at {specified} bursts between {low} and {high}").format(**shown)
    return (
        _("{verdict}, as a pressure difference across the disc").format(verdict=finding)
        if band.superimposed
        else finding
    )


def _lowest(disc: Disc, band: Band, ratio: float | None) -> float | None:
    """The lowest burst pressure that may be specified, if the case settles it."""
    operating = disc.equipment.operating_pressure
    return None if ratio is None or operating is None else band.lowest_to_specify(operating, ratio)


def _window_text(disc: Disc, lowest: float | None, highest: float | None) -> str:
    low, high = disc.show(lowest or 0, GAUGE, lean=1), disc.show(highest or 0, GAUGE, lean=-1)
    if lowest is None:
        return "–" if highest is None else _("up to {high}").format(high=high)
    if highest is None:
        return _("from {low}").format(low=low)
    return "–" if exceeds(lowest, highest) else _("{low} to {high}").format(low=low, high=high)


def _advise(disc: Disc, band: Band, highest: float | None) -> Calculation[None]:
    lowest = _lowest(disc, band, band.ratio)
    if lowest is None:
        return
    yield Reported("min_specified_burst", lowest, GAUGE)
    if highest is not None and exceeds(lowest, highest):
        message = _(
            "No burst pressure suits this disc. It must be at least {lowest} because of the operating pressure, but "
            "at most {highest} because of the MAWP. Choose another disc type, or a narrower manufacturing range."
        )
        yield fail("no_burst_fits", message.format(lowest=disc.show(lowest, GAUGE), highest=disc.show(highest, GAUGE)))
    else:
        message = _(
            "These burst pressures suit this duty: {window}. A higher burst pressure gives the disc a longer life."
        )
        yield note("burst_window", message.format(window=_window_text(disc, lowest, highest)))


def _comparison(disc: Disc, band: Band, highest: float | None) -> Table:
    rows = []
    for name, traits in disc_types.TRAITS.items():
        ratio = band.ratio if name == disc.disc_type and band.ratio else traits.operating_ratio
        window = (_lowest(disc, band, ratio), highest)
        rows.append(
            (
                _(DISC_TYPES.options[name]),
                f"{ratio * 100:.0f} %",
                _(traits.fragments),
                _(traits.vacuum_support),
                "–" if disc.under_valve and traits.fragments == disc_types.ALWAYS else _window_text(disc, *window),
                _fit(disc, band, traits, ratio, window),
            )
        )
    return Table(
        "disc_types",
        _("The six disc types for this duty"),
        (
            _("Type"),
            _("Operating ratio"),
            _("Fragments"),
            _("Vacuum support"),
            _("Burst pressure to specify"),
            _("Suitable?"),
        ),
        tuple(rows),
        _("These are the usual values from PV-2005. The maker's data for a model take precedence."),
        list(disc_types.TRAITS).index(disc.disc_type) if disc.disc_type else None,
    )


def _fit(
    disc: Disc, band: Band, traits: disc_types.Traits, ratio: float, window: tuple[float | None, float | None]
) -> str:
    lowest, highest = window
    limit = {"limit": disc.show(band.operating_limit(ratio), GAUGE, lean=-1)}
    if disc.under_valve and traits.fragments == disc_types.ALWAYS:
        return _("No. It fragments, so it may not be fitted under a valve")
    if lowest is not None and highest is not None and exceeds(lowest, highest):
        return _("No. Its operating ratio is too low for this MAWP")
    if (lowest is not None and exceeds(lowest, band.specified)) or (
        highest is not None and exceeds(band.specified, highest)
    ):
        return _("Only at another burst pressure")
    provisos = []
    if disc.under_valve and traits.fragments == disc_types.SOME_DESIGNS:
        provisos.append(_("in a non-fragmenting design"))
    if (disc.vacuum or band.superimposed > 0) and traits.vacuum_support == disc_types.NEEDED:
        provisos.append(_("with a support"))
    return listed([_("Yes, for an operating pressure up to {limit}").format(**limit), *provisos])

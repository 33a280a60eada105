"""Select: the hardware for all of a device's scenarios. Nothing else in the engine picks any.

The pressures come first, because a load can depend on when the device opens. The size follows from the loads.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from sizing.engine.checks.counting import full_lift
from sizing.engine.common import pipes
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import DIAMETER
from sizing.engine.equations.burst_band import Band, Range
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.loads.load import Opening
from sizing.engine.loads.pressures import Accumulation
from sizing.engine.model.device import Breather, Device, Disc, Valve
from sizing.engine.model.disc_types import TRAITS
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.band import BandOnVessel
from sizing.engine.rating.breather import FlowCurve
from sizing.engine.rating.discs import LISTED, catalogue, flow_area, size_for_area
from sizing.engine.rating.open_vent import vent_sizes
from sizing.engine.rating.rating import Rater, Rating, UnbuildableError
from sizing.engine.rating.vent import difference_for
from sizing.engine.record.statements import Calculation, Origin, Supplied, run
from sizing.engine.study.refusals import FAILURES

_ROOM_IN_A_TANK = 1.1  # It has no accumulation, so a valve's overpressure or an unknown tolerance must fit below.
_BAND_FIELDS = frozenset(
    {
        "burst_pressure",
        "marked_burst_pressure",
        "cold_burst_pressure",
        "range_plus",
        "range_minus",
        "burst_tolerance",
        "operating_ratio",
        "disc_temperature",
        "operating_pressure",
    }
)


def band_for(device: Device, scenario: Scenario, accumulation: Accumulation | None) -> Band | None:
    """As entered, or with the highest burst pressure that this one scenario allows."""
    if (disc := device.disc) is None or scenario.is_in_vacuum or device.is_only_for_vacuum:
        return None
    if device.is_certified and not (
        device.set_pressure and (device.equipment.mawp or _BAND_FIELDS & disc.entered.keys())
    ):
        return None  # there is nothing to check it against
    marking = disc.marked_burst_pressure
    if device.outlet_disc and marking is None:
        disc.need("burst_pressure", _("Enter the burst pressure of the disc at the outlet."))
    superimposed = (device.superimposed_back_pressure or 0.0) * (not device.disc_shields_a_valve)
    from_neighbours = device.pressure_from_neighbours * (not device.disc_shields_a_valve)
    ratio = disc.operating_ratio or (TRAITS[disc.disc_type].operating_ratio if disc.disc_type else None)
    tolerance = Range.of(disc.burst_tolerance, 1) if disc.burst_tolerance else None
    if tolerance is None and device.equipment.unaudited.basis == "api2000":
        tolerance = Range()  # A check asks for the maker's.
    if tolerance and tolerance.share >= 1:
        raise CaseError(
            "burst_tolerance", _("With this range, the burst pressure could be zero or less. Enter a smaller range.")
        )
    plus, minus = Range.of(disc.range_plus, 1), Range.of(disc.range_minus, -1)
    band = Band(
        disc.burst_pressure or marking or 0.0, plus, minus, superimposed or 0.0, ratio, tolerance, from_neighbours
    )
    if not band.specified:
        band = replace(band, specified=_default_burst(device, BandOnVessel(band, scenario, accumulation)))
    if band.marked_min <= 0:
        raise CaseError(
            "range_minus", _("With this range, the burst pressure could be zero or less. Enter a smaller range.")
        )
    return band.marked_at(marking) if marking else band


def _default_burst(device: Device, unspecified: BandOnVessel) -> float:
    band, equipment = unspecified.band, device.equipment
    if device.is_certified:  # a certified disc is marked with the pressure that it is rated from
        return device.need("set_pressure")
    if equipment.mawp is None:
        if band.ratio and (equipment.operating_pressure or 0) > band.superimposed:
            return band.lowest_to_specify(equipment.need("operating_pressure"), band.ratio)
        raise CaseError(
            "burst_pressure", _("Enter a burst pressure to check it, or a MAWP to have one selected."), missing=True
        )
    highest = unspecified.highest_to_specify(marking_limit=1.0)
    if highest <= 0 or not replace(band, specified=highest).burst_min:
        highest = band.plus.specified(
            equipment.mawp - band.burden
        )  # No disc has room for its tolerance: a check says so.
    if equipment.basis == "api2000" and (device.valve or "burst_tolerance" not in device.entered):
        highest = min(highest, band.plus.specified(equipment.mawp / _ROOM_IN_A_TANK - band.burden))
    if device.set_pressure is not None:
        highest = min(highest, device.set_pressure - band.burden)
    if highest <= 0:
        culprit = "superimposed_back_pressure" if band.burden else "range_plus"
        raise CaseError(
            culprit,
            _(
                "With this value, every possible burst pressure would exceed the limit that the MAWP allows. Enter a "
                "lower value."
            ),
        )
    return highest


def select_pressures(device: Device, own: Band | None, of_all_scenarios: Iterable[Band | None]) -> Hardware:
    """A burst pressure that is left open is the lowest that any scenario needs. An open set pressure follows it."""
    of_all_scenarios = [*filter(None, of_all_scenarios)]
    band = own or next(iter(of_all_scenarios), None)  # A vacuum has no band of its own.
    if band and "burst_pressure" not in device.entered:
        band = replace(band, specified=min(each.specified for each in (band, *of_all_scenarios)))
    if not device.valve or device.is_certified or device.set_pressure is not None:
        return Hardware(band, device.set_pressure)
    if band and device.inlet_disc:
        return Hardware(band, band.as_ordered.specified + band.burden)
    return Hardware(
        band, device.equipment.need("mawp") / (_ROOM_IN_A_TANK if device.equipment.basis == "api2000" else 1)
    )


def opening_of(device: Device, hardware: Hardware) -> Opening:
    band, atmosphere = hardware.band if device.inlet_disc else None, device.equipment.atmospheric_pressure
    nominal = latest = set_at = hardware.set_pressure or 0.0
    behind = 0.0
    is_delayed = device.valve is None and not device.disc_shields_a_valve
    if device.valve and device.valve.unaudited.valve_type not in {"bellows", "pilot"}:
        behind = max(device.superimposed_back_pressure or 0, device.pressure_from_neighbours, 0)
        latest, is_delayed = latest + behind, True  # It adds to the spring.
    if band:
        nominal, latest = band.specified + band.superimposed, max(band.burst_max + band.burden, latest)
    elif device.outlet_disc and hardware.band:  # Nothing is relieved until it bursts.
        latest = max(hardware.band.burst_max + hardware.band.burden, latest)
    half_open = 0.0
    if device.valve:  # It may be partly open already when a disc bursts.
        span = full_lift(device.equipment, set_at) - set_at
        to_lift = max(1 - (latest - set_at - behind) / span, 0)
        half_open = latest + to_lift**2 * span / 2 + atmosphere
    if device.breather:
        nominal, half_open = _breather_opens(device, device.breather)
        latest, half_open = nominal, half_open + atmosphere
    height = _height_above_vessel(device)
    # An open vent cannot be rated for two phases. Without a rise, it counts as a nozzle.
    has_lines = bool(height if device.is_an_open_vent else device.has_line_from_vessel)
    may_delay = is_delayed and device.superimposed_back_pressure is None
    return Opening(nominal + atmosphere, latest + atmosphere, height, may_delay, has_lines, half_open)


def _breather_opens(device: Device, breather: Breather) -> tuple[float, float]:
    """The psig at which it starts to pass air, and at which it passes half of what it does at the MAWP."""
    with suppress(CaseError):  # Its rating refuses a bad curve.
        if (curve := FlowCurve.of(breather, inwards=False)).points:
            behind = max(device.unaudited.superimposed_back_pressure or 0, 0)
            highest = (device.equipment.mawp or 0) - behind
            half = difference_for(curve.flow_at(highest) / 2, curve.flow_at, highest) or 0.0
            return curve.opening + behind, max(half, curve.opening) + behind
    return 0.0, 0.0


def _height_above_vessel(device: Device) -> float:
    if not device.has_line_from_vessel:
        return 0.0
    given = device.lines.unaudited
    parts = given.piping or ()
    discs = [row for row, part in enumerate(parts) if part.type == "disc" and not device.valve]
    return max(0.0, given.total_rise or 0.0, *accumulate(part.rise for part in parts[: discs[-1] if discs else None]))


def candidates(device: Device, pressures: Hardware) -> Calculation[list[Hardware]]:
    """What may be fitted, the smallest first. There is one if the size is entered."""
    disc, valve = device.disc, device.valve
    if device.is_certified:
        if valve or not disc:
            return [pressures]
        size = disc.size or (yield from size_for_area(disc, disc.need("mnfa")))
        return [replace(pressures, disc=DiscSize(size=size, mnfa=disc.mnfa, kr_kind=disc.kr_kind))]
    if valve:
        fitted = (yield from _disc_beside(device, disc, valve)) if disc else None
        letters: Iterable[str | None] = [valve.orifice] if valve.descriptions else ORIFICES
        return [replace(pressures, disc=fitted, orifice=letter) for letter in letters]
    if disc is None:
        return [Hardware(disc=each) for each in vent_sizes(device.lines)] if device.is_an_open_vent else [pressures]
    return [Hardware(pressures.band, disc=each) for each in (yield from _disc_sizes(device, disc))]


def _disc_sizes(device: Device, disc: Disc) -> Calculation[list[DiscSize]]:
    """An entered size, bore or MNFA leaves no choice."""
    sizes, size = catalogue(disc), disc.size
    if device.has_line_from_vessel:
        bore = device.lines.bore
        if bore and size and bore > (outside := pipes.outside_diameter(size)):
            message = _("A {size} pipe has an outside diameter of only {outside}. Check the bore and the size.")
            raise CaseError("bore", message.format(size=disc.show_size(size), outside=disc.show(outside, DIAMETER)))
        size = size or next(
            (part.size for part in device.lines.piping or () if part.type == "disc" and part.size), None
        )
        if size is None and bore:
            return [min(sizes, key=lambda each: abs(pipes.bores()[each.size] - bore))]
    if size is None and (area := disc.mnfa or disc.unaudited.vacuum_mnfa):
        size = yield from size_for_area(disc, area)
    return [min(sizes, key=lambda each: abs(each.size - size))] if size else sizes


def _disc_beside(device: Device, disc: Disc, valve: Valve) -> Calculation[DiscSize | None]:
    """The stated disc, else the smallest that covers the valve's flange; none if the case gives neither."""
    field = "valve_outlet_size" if device.outlet_disc else "valve_inlet_size"
    flange, sizes = getattr(valve, field), catalogue(disc)
    if disc.size is not None:
        return next(each for each in sizes if each.size == disc.size)
    if disc.mnfa is not None:
        return replace(sizes[0], size=max(flange or 0, (yield from size_for_area(disc, disc.mnfa))))
    if flange is not None:
        return next((each for each in sizes if not exceeds(pipes.standard_area(flange), flow_area(each))), sizes[-1])
    if disc.disc_sizes:
        raise CaseError(field, _("Enter this size, so that a disc of the chosen model can be selected."), missing=True)
    return None


class SizeSearch:
    """The candidates for one duty. Each is rated once at most."""

    def __init__(self, options: Sequence[Hardware], rate: Rater) -> None:
        self._options, self._rate = options, rate
        # By identity, which is quicker. A rating holds its hardware, so no other can take that identity.
        self._ratings, self._records = dict[int, Rating](), dict[int, RatedDuty]()
        self._smallest: dict[float, Rating] = {}

    def rating(self, hardware: Hardware) -> Rating:
        if (found := self._ratings.get(id(hardware))) is None:
            found = self._ratings[id(hardware)] = self._rate(hardware)
        return found

    def rated(self, hardware: Hardware) -> RatedDuty:
        if (found := self._records.get(id(hardware))) is None:
            found = self._records[id(hardware)] = run(self.rating(hardware).calculation()).value
        return found

    def first(self, at_least: float) -> Hardware:
        """That can be built, whether or not it covers the duty; else the largest that can."""
        larger = [each for each in self._options if each.size >= at_least]
        for each in (*larger, *self._options[::-1]):
            with suppress(UnbuildableError):
                return self.rating(each).hardware
        return self.smallest().hardware

    def smallest(self, at_least: float = 0) -> Rating:
        """That covers the duty and suits its lines; else that covers the duty; else the largest that can be built."""
        if at_least not in self._smallest:
            self._smallest[at_least] = self._search(at_least)
        return self._smallest[at_least]

    def _search(self, at_least: float) -> Rating:
        allowed = [each for each in self._options if each.size >= at_least] or self._options[-1:]
        covering, largest, refusal = None, None, None
        for hardware in allowed:
            try:
                largest = self.rating(hardware)
            except UnbuildableError as unbuildable:
                refusal = refusal or unbuildable
                continue
            if largest.covers_duty:
                if len(allowed) == 1 or largest.suits_its_lines:
                    return largest
                covering = covering or largest
        if rating := covering or largest:
            return rating
        assert refusal is not None
        raise refusal

    def covering_with(self, hardware: Hardware) -> Rating | None:
        """Its rating, if that covers the duty and suits its lines. It need not be among the candidates."""
        with suppress(*FAILURES):
            rating = self._rate(hardware)
            return rating if rating.covers_duty and rating.suits_its_lines else None
        return None


def select_size(searches: Sequence[SizeSearch], possible: Sequence[SizeSearch] = ()) -> float:
    """The size on which every duty's search ends. One duty may rule out a size that another would take, and so on.

    A load that is only `possible` counts if some size passes it.
    """
    size = 0.0
    for each in possible:
        with suppress(*FAILURES):
            if (rating := each.smallest()).covers_duty and rating.suits_its_lines:
                size = max(size, rating.hardware.size)
    while (needed := max((_needs(each, size) for each in searches), default=0)) > size:
        size = needed
    return size


def _needs(search: SizeSearch, at_least: float) -> float:
    with suppress(*FAILURES):  # Its scenario is refused when it is rated in that size.
        return search.smallest(at_least).hardware.size
    return 0.0


def as_inputs(device: Device, hardware: Hardware) -> Calculation[None]:
    """What was selected, in the place of the inputs that were left open."""
    entered, band, fitted = device.entered, hardware.band, hardware.disc
    selected: list[tuple[str, object, Origin]] = [
        ("burst_pressure", band.specified if band and not band.order else None, "default"),
        ("operating_ratio", band and band.ratio, "table"),
        ("set_pressure", hardware.set_pressure, "default"),
        ("orifice", hardware.orifice, "computed"),
        ("size", fitted and fitted.size, "computed"),
    ]
    if fitted:
        selected += [(name, getattr(fitted, name), "table") for name in LISTED if device.offers(name)]
    yield from (Supplied(*each) for each in selected if each[1] is not None and each[0] not in entered)

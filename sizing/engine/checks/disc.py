"""Whether a disc suits what lies against it and behind it."""

from sizing.engine.common.text import _
from sizing.engine.fields.disc import KR_KINDS, DiscSize
from sizing.engine.loads.load import Contact, contact_at_opening
from sizing.engine.model import disc_types
from sizing.engine.model.device import Device, Disc
from sizing.engine.model.disc_types import TRAITS
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import confirm, fail, note, warn
from sizing.engine.record.statements import Assumption, Calculation, Supplied


def check_type(device: Device, disc: Disc) -> Calculation[None]:
    traits = TRAITS.get(disc.disc_type or "")
    if device.disc_shields_a_valve:
        if traits and traits.fragments == disc_types.ALWAYS:
            message = _(
                "This disc type fragments, and the pieces can block the valve. Choose a scored or reverse-acting disc."
            )
            yield fail("fragmenting_disc", message, "disc_type")
        elif traits is None or traits.fragments == disc_types.SOME_DESIGNS:
            message = _(
                "A disc under a valve must be of a non-fragmenting design. Choose such a disc type, or confirm the "
                "design."
            )
            yield confirm("fragmenting_unknown", message, "disc_type")
        else:
            yield Assumption(_("The disc is of a non-fragmenting design."))
    reversed_load = disc.vacuum or (not device.disc_shields_a_valve and (device.superimposed_back_pressure or 0) > 0)
    if traits and reversed_load and traits.vacuum_support != disc_types.NOT_NEEDED:
        message = _(
            "A vacuum or a back pressure can bend this disc type backwards. Ask the maker whether it needs a vacuum "
            "support."
        )
        is_needed = traits.vacuum_support == disc_types.NEEDED
        yield confirm("vacuum_support", message, "disc_type") if is_needed else note("vacuum_support", message)


def check_contact(
    device: Device, disc: Disc, fitted: DiscSize | None, scenario: Scenario, by_the_load: Contact | None = None
) -> Calculation[None]:
    """Whether the disc's KR holds for the phase that lies against it when it bursts."""
    kind = (fitted or disc).kr_kind
    if (contact := contact_at_opening(scenario, by_the_load)) is None:
        return
    depends_on_it = kind in {"krg", "krl"} or (kind is None and disc.disc_type == "reverse")
    if contact == "either":
        if depends_on_it:
            message = _(
                "Vapour or liquid may be in contact with the disc when it bursts, and this disc is possibly certified "
                "for only one of them. Choose the phase under “Phase against the disc at burst”, or choose a disc "
                "with a KRGL."
            )
            yield confirm("at_disc_unstated", message, "at_disc")
        elif kind is None and device.has_line_from_vessel:
            yield Assumption(_("The disc's KR is certified as KRGL."))
        return
    if contact == "vapour" and by_the_load == "liquid" and depends_on_it:
        message = _(
            "You chose vapour as the phase against the disc, but the liquid expands and fills the vessel before the "
            "disc bursts. Check the phase and the liquid level."
        )
        yield warn("at_disc_differs", message, "at_disc")
    if scenario.at_disc is None and (device.has_line_from_vessel or kind):
        yield Supplied("at_disc", contact, "default")
    needed = "krg" if contact == "vapour" else "krl"
    if kind is None and device.has_line_from_vessel:
        yield Assumption(
            _("The disc's KR is certified as {needed} or KRGL.").format(needed=_(KR_KINDS.options[needed]))
        )
    elif kind and kind not in {needed, "krgl"}:
        message = _(
            "A {kind} is not valid for the phase that is in contact with this disc when it bursts. The disc needs a "
            "{needed} or a KRGL."
        )
        message = message.format(kind=_(KR_KINDS.options[kind]), needed=_(KR_KINDS.options[needed]))
        yield fail("kr_kind_mismatch", message, "kr_kind")
    if contact == "liquid" and disc.disc_type == "reverse" and kind is None:
        message = _("Not every reverse-acting disc opens fully on liquid. Confirm that this one has a KRL or KRGL.")
        yield confirm("reverse_on_liquid", message, "kr_kind")


def check_space_to_valve(disc: Disc) -> Calculation[None]:
    if not disc.telltale:
        message = _(
            "The space between the disc and the valve needs a gauge, try cock, free vent or telltale. Pressure that "
            "is trapped there raises the pressure at which they open."
        )
        yield (confirm if disc.telltale is None else fail)("telltale", message, "telltale")

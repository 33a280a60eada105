"""Whether a disc suits what lies against it and behind it. These hold in every method."""

from sizing.engine.common.text import _
from sizing.engine.common.units import TEMPERATURE
from sizing.engine.fields.disc import KR_KINDS
from sizing.engine.worksheet import Worksheet

_WELL_ABOVE = 90.0  # °R: 50 K


def check_contact(work: Worksheet, kind: str | None) -> None:
    """`kind` is that of the disc's KR, typed or listed."""
    case = work.case
    if case.method == "burst":
        work.settle("service")
    service = case.inapplicable.get("service") or case.service
    usual = service and ("vapour" if service in {"gas", "steam"} else "liquid")
    usual = "liquid" if case.liquid_full else usual
    if (contact := case.at_disc or usual) is None:
        return
    if case.at_disc is None and (case.has_line or kind):
        work.supply("at_disc", contact, "default")
    needed = "krg" if contact == "vapour" else "krl"
    shown = {"needed": _(KR_KINDS.options[needed])}
    if kind is None and case.has_line:
        work.assumptions.append(_("The disc's KR is certified as {needed} or KRGL.").format(**shown))
    elif kind not in {None, needed, "krgl"}:
        message = _("A {kind} does not hold for what lies against this disc at burst. It needs a {needed} or KRGL.")
        work.fail("kr_kind_mismatch", message.format(kind=_(KR_KINDS.options[kind or ""]), **shown), "kr_kind")
    if contact == "liquid" and case.disc_type == "reverse" and kind is None:
        message = _("Not every reverse-acting disc opens fully on liquid. Confirm that this one has a KRL or KRGL.")
        work.confirm("reverse_on_liquid", message, "kr_kind")


def check_temperature(work: Worksheet, fluid: float | None) -> None:
    specified = work.case.disc_temperature
    if specified is not None and fluid is not None and specified - fluid > _WELL_ABOVE:
        message = _(
            "The disc is specified at {specified}, and this scenario is at {fluid}, where it bursts higher. Ask the "
            "maker for its burst pressure there."
        )
        shown = {"specified": work.show(specified, TEMPERATURE), "fluid": work.show(fluid, TEMPERATURE)}
        work.warn("disc_specified_hot", message.format(**shown), "disc_temperature")


def check_space_to_valve(work: Worksheet) -> None:
    if monitored := work.case.telltale:
        return
    message = _(
        "The space between disc and valve needs a gauge, try cock, free vent or telltale: pressure trapped there "
        "keeps them from opening on time."
    )
    (work.confirm if monitored is None else work.fail)("telltale", message, "telltale")

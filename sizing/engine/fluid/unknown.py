"""What to say of a name that is no known fluid's. Another chemical is never suggested."""

from sizing.engine.common.text import _, listed, quoted
from sizing.engine.fluid.names import isomers, respelling


def why_unknown(name: str, advice: str, *, liquid: bool = True) -> str:
    if candidates := isomers(name):
        message = _("{name} could be more than one chemical. If it is one of these, type that: {names}.")
        return message.format(name=quoted(name), names=listed(map(_, candidates)))
    meant = respelling(name, liquid=liquid)
    hint = _("Did you mean “{name}”?").format(name=_(meant)) if meant else ""
    return " ".join(filter(None, (_("{name} is not in the tables.").format(name=quoted(name)), advice, hint)))

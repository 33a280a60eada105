"""What to say of a name that is no known fluid's. Another chemical is never suggested."""

from sizing.engine.common.text import _, listed, quoted
from sizing.engine.fluid.everyday import signs_in
from sizing.engine.fluid.names import isomers, respelling, solute_of


def why_unknown(name: str, advice: str, *, liquid: bool = True) -> str:
    if solute := solute_of(name):
        message = _(
            "{name} usually means a solution in water, which has other properties than the pure chemical. For the "
            "pure chemical, enter “{chemical}”. For the solution, enter its properties."
        )
        return message.format(name=quoted(name), chemical=_(solute.name))
    if signs := signs_in(name):
        message = _(
            "{name} is not a single known fluid. The character “{sign}” can change the meaning of a name, so it is "
            "not ignored."
        )
        return f"{message.format(name=quoted(name), sign=signs[0])} {advice}"
    if candidates := isomers(name):
        message = _("{name} could be more than one chemical. Enter the full name, such as: {names}.")
        return message.format(name=quoted(name), names=listed(map(_, candidates)))
    meant = respelling(name, liquid=liquid)
    hint = _("Did you mean “{name}”?").format(name=_(meant)) if meant else ""
    return " ".join(filter(None, (_("{name} is not in the tables.").format(name=quoted(name)), advice, hint)))

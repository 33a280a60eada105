"""A composition's rows become a mixture, or an error at the row to blame."""

import re
from typing import NamedTuple

from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure, listed, quoted
from sizing.engine.fields.composition_basis import says_volume, unknown_words
from sizing.engine.fields.mixture import COMPOSITION
from sizing.engine.fields.pasted import heading_of
from sizing.engine.fluid.labels import fluids_in
from sizing.engine.fluid.names import Substance, find_substance, is_as_listed, mixture_of, solute_of
from sizing.engine.fluid.solutions import FROM_A_LIQUID
from sizing.engine.fluid.unknown import why_unknown
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import ChemicalIdentity, RealMixture
from sizing.engine.record.checks import note, warn
from sizing.engine.record.statements import Calculation, Supplied, Table

_TOTAL_WITHIN = 0.01
_NAMED = 3
_MENTIONED = 0.02  # of the largest component
_NEVER_LIQUID = 560.0  # °R: a critical temperature just above that of ethane
_DRY_AIR = {"Nitrogen": (0.7812, 28.0135), "Oxygen": (0.2096, 31.9988), "Argon": (0.0092, 39.948)}  # as in CoolProp
_MAINLY = {  # what may be the largest component of a named fluid that is itself a mixture
    "Air": ("Nitrogen",),
    "Natural gas": ("Methane",),
    "R404A": ("R125", "R143a"),
    "R407C": ("R134a",),
    "R410A": ("R32", "R125"),
    "R507A": ("R125", "R143a"),
}
_ELECTROLYTE = re.compile(
    r"(?i)sodium|potassium|calcium|magnesium|lithium|ammonium|caustic|brine|\bsalt|hydroxide|carbonate$"
    r"|(?:sulf|sulph|nitr|phosphor|hydrochlor|hydrofluor)\w*ic acid|^(?:Na|K|Ca)(?:OH|Cl)|^H2SO4|^HNO3|^H3PO4"
    r"|氢氧化|[烧液]碱|盐|钠|钾|钙|[硫硝磷]酸$"
)


class _Part(NamedTuple):
    row: int
    entered: str
    substance: Substance
    amount: float


def substance_of(scenario: Scenario) -> Calculation[Substance]:
    """A composition of one fluid is that fluid."""
    parts = _parts(scenario)
    by_mass = (yield from _basis(scenario, parts)) == "mass"
    yield from _say_how_read(parts)
    yield from _check_total(scenario, sum(part.amount for part in parts))
    if scenario.fluid is None:  # A summary or a datasheet has room only for a name.
        main = [_(part.substance.name) for part in sorted(parts, key=lambda part: -part.amount)]
        yield Supplied("fluid", " + ".join(main if len(main) <= _NAMED else [*main[:_NAMED], "…"]), "computed")
    else:
        yield from _compare_with_the_name(scenario.fluid, parts)
    if len(parts) == 1:
        return parts[0].substance
    amounts: dict[ChemicalIdentity, float] = {}
    for part in parts:
        for identity, share in _chemicals_in(part, by_mass=by_mass):
            amounts[identity] = amounts.get(identity, 0) + share * part.amount
    mixture = mixture_of(list(amounts), list(amounts.values()), by_mass=by_mass)
    yield _table(mixture)
    return Substance(mixture.name, "", (), mixture=mixture)


def _compare_with_the_name(name: str, parts: list[_Part]) -> Calculation[None]:
    """Documents print the name, so one that is left over from another fluid would misstate what was sized."""
    most, whole = max(part.amount for part in parts), find_substance(name)
    largest = [part.substance for part in parts if part.amount == most]
    # A fluid that a label only mentions need not be the largest component.
    named, least = ([whole], most) if whole else (fluids_in(name), _MENTIONED * most)
    fitting = {each for one in named for each in (one.name, one.identity, *_MAINLY.get(one.name, ())) if each}
    if not named or any(
        {part.substance.name, part.substance.identity} & fitting for part in parts if part.amount >= least
    ):
        return
    message = _(
        "The fluid is named {name}, but the largest component of the composition is {largest}. The device is sized "
        "for the composition. Correct the name, or clear the composition."
    )
    yield warn("fluid_differs_from_composition", message.format(name=quoted(name), largest=_(largest[0].name)), "fluid")


def row_of(scenario: Scenario, chemical: str) -> int | None:
    found = ((row, _component(each.fluid or "")) for row, each in enumerate(scenario.composition or ()))
    return next((row for row, each in found if each and each.identity and each.identity.name == chemical), None)


def _parts(scenario: Scenario) -> list[_Part]:
    """Without the rows of zeros, which a simulator lists by the dozen."""
    parts: dict[str, _Part] = {}
    liquid = scenario.service in {"liquid", "two_phase"}
    for row, each in enumerate(scenario.composition or ()):
        if not each.fraction:
            continue
        name = each.fluid or ""
        found = _component(name, liquid=liquid)
        if found is None:
            raise CaseError("composition", _refusal(name), row=row)
        if found.name in parts:
            message = _("{name} is also in row {other}. Add the two fractions together in one row.")
            raise CaseError("composition", message.format(name=_(found.name), other=parts[found.name].row + 1), row=row)
        parts[found.name] = _Part(row, name, found, each.fraction)
    return list(parts.values())


def _component(name: str, *, liquid: bool = False) -> Substance | None:
    """In "MEA 30; water 70" the water has its own row. An acid's name would leave its strength open."""
    return find_substance(name, liquid=liquid) or (None if re.search("(?i)acid|酸", name) else solute_of(name))


def _say_how_read(parts: list[_Part]) -> Calculation[None]:
    others = [
        _("{typed} as {name}").format(typed=quoted(part.entered), name=_(part.substance.name))
        for part in parts
        if not is_as_listed(part.entered, part.substance)
    ]
    if others:
        yield note(
            "fluid_read_as",
            _("The names in the composition were read as follows: {names}.").format(names=listed(others)),
        )


def _refusal(name: str) -> str:
    if _ELECTROLYTE.search(name):
        message = _("{name} is an electrolyte, which no model here covers. Enter the solution's properties instead.")
        return message.format(name=quoted(name))
    return why_unknown(
        name,
        _("Use a fluid name from the list of fluids on the Reference page, or enter the mixture's properties instead."),
    )


def _basis(scenario: Scenario, parts: list[_Part]) -> Calculation[str]:
    basis, entered = scenario.composition_basis, scenario.entered["composition"]
    said = COMPOSITION.bases_in(entered)
    if says_volume(str(entered)):
        _require_a_gas(scenario, parts)
        said.add("mole")
    if basis is None:
        raise CaseError("composition_basis", _("Are the fractions by mole or by mass? Choose one."), missing=True)
    if said - {basis}:
        raise CaseError(
            "composition_basis",
            _(
                "The heading or unit in the composition gives a different basis from the one that you chose. Correct "
                "one of them."
            ),
        )
    if isinstance(entered, str) and unknown_words(heading := heading_of(entered)):
        message = _(
            "The heading {heading} was used only to decide whether the fractions are by mole or by mass. The rest of "
            "it was ignored."
        )
        yield note("fluid_read_as", message.format(heading=quoted(heading, 80)))
    return basis


def _require_a_gas(scenario: Scenario, parts: list[_Part]) -> None:
    """Only a gas's fractions by volume are those by mole. An LPG is analysed as a liquid."""
    gaseous = sum(
        part.amount for part in parts if (real := part.substance.real) and real.critical_temperature < _NEVER_LIQUID
    )
    if scenario.service != "gas" or scenario.load in FROM_A_LIQUID or 2 * gaseous <= sum(part.amount for part in parts):
        message = _(
            "These fractions are by volume. For a gas, volume % equals mol %, so write mol %. For a liquid, convert "
            "them to mole or mass fractions."
        )
        raise CaseError("composition", message)


def _check_total(scenario: Scenario, total: float) -> Calculation[None]:
    whole = 100 if total > 10 or "%" in str(scenario.entered["composition"]) else 1
    shown = {"total": figure(total, 5), "whole": whole}
    if abs(total / whole - 1) > _TOTAL_WITHIN + 1e-9:
        message = _("The fractions add up to {total}, not {whole}. Add what is missing, or normalise them.")
        raise CaseError("composition", message.format(**shown))
    if abs(total / whole - 1) > 1e-5:
        yield note(
            "composition_scaled", _("The fractions add up to {total}, and were scaled to {whole}.").format(**shown)
        )


def _chemicals_in(part: _Part, *, by_mass: bool) -> list[tuple[ChemicalIdentity, float]]:
    if part.substance.identity:
        return [(part.substance.identity, 1.0)]
    if part.substance.coolprop_name != "Air":
        message = _("{name} is not a single chemical. List its components.").format(name=_(part.substance.name))
        raise CaseError("composition", message, row=part.row)
    shares = {name: moles * (mass if by_mass else 1) for name, (moles, mass) in _DRY_AIR.items()}
    found = ((find_substance(name), share / sum(shares.values())) for name, share in shares.items())
    return [(each.identity, share) for each, share in found if each and each.identity]


def _table(mixture: RealMixture) -> Table:
    rows = tuple(
        (_(each.name), each.formula, each.cas, figure(100 * moles), figure(100 * mass))
        for each, moles, mass in zip(mixture.identities, mixture.mole_fractions, mixture.mass_fractions, strict=True)
    )
    header = (_("Component"), _("Chemical formula"), _("CAS number"), _("Mole %"), _("Mass %"))
    return Table("composition", _("Composition"), header, rows)

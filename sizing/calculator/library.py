"""Picking from one's own library into a case."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser

from sizing.calculator.address import LINES, EnteredCase
from sizing.calculator.pasting import with_text_as_rows
from sizing.engine.fields.kinds import Context, Size
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import is_list_of_rows
from sizing.models import LibraryDisc, LibraryFluid

User = AbstractBaseUser | AnonymousUser


@dataclass(frozen=True)
class DiscModel:
    name: str
    discs: list[LibraryDisc]  # smallest first


def disc_models(user: User) -> list[DiscModel]:
    def model(disc: LibraryDisc) -> tuple[str, ...]:
        return tuple(disc.values.get(name, "").casefold() for name in LibraryDisc.MODEL_FIELDS)

    owned = LibraryDisc.objects.filter(owner=user.pk)
    discs = sorted(owned, key=lambda disc: (model(disc), Size().read(disc.values["size"], Context())))
    return [DiscModel(sizes[0].model_name, sizes) for sizes in (list(group) for _key, group in groupby(discs, model))]


def fluids(user: User) -> list[LibraryFluid]:
    return sorted(LibraryFluid.objects.filter(owner=user.pk), key=lambda fluid: str(fluid).casefold())


def picks(user: User, case: EnteredCase) -> dict[str, Any]:
    if not user.is_authenticated:
        return {}
    either = {"density" if _is_liquid(case) else "molar_mass", "composition"}
    return {"models": disc_models(user), "fluids": [fluid for fluid in fluids(user) if either & fluid.values.keys()]}


def _is_liquid(case: EnteredCase) -> bool:
    choices = read_choices(case)
    return choices.flows("liquid", "two_phase") or choices.certifies("water")


def is_picking(parameters: Mapping[str, Any]) -> bool:
    return bool(parameters.get("_disc") or parameters.get("_fluid"))


def with_picks(case: EnteredCase, parameters: Mapping[str, Any], user: User) -> EnteredCase:
    """`_disc` is "size:<id>" for one disc or "model:<id>" for all sizes of its model; `_fluid` is an id."""
    if not is_picking(parameters) or not user.is_authenticated:
        return case
    if picked := parameters.get("_disc"):
        for model in disc_models(user):
            for disc in model.discs:
                if picked == f"size:{disc.pk}":
                    case = _with_disc(case, disc.copy_of())
                elif picked == f"model:{disc.pk}":
                    sizes = [each.copy_of(*LibraryDisc.SIZE_FIELDS) for each in model.discs]
                    case = _with_disc(case, disc.copy_of(*LibraryDisc.MODEL_FIELDS) | {"disc_sizes": sizes})
    if picked := parameters.get("_fluid"):
        of_its_phase = LibraryFluid.LIQUID_FIELDS if _is_liquid(case) else LibraryFluid.GAS_FIELDS
        for fluid in fluids(user):
            if picked == str(fluid.pk):
                taken = fluid.copy_of("fluid", *LibraryFluid.MIXTURE_FIELDS, *of_its_phase)
                of_the_last = ["specific_gravity", "saturation_pressure", "latent_heat"]
                of_the_last += [] if "composition" in taken else ["properties"]
                case = with_text_as_rows(_without(case, *LibraryFluid.FIELDS, *of_the_last) | taken)
    return case


def _with_disc(case: EnteredCase, taken: EnteredCase) -> EnteredCase:
    """Clears every value of the previous disc, also a K that was entered in its row."""
    case = _without(case, *LibraryDisc.FIELDS, "disc_sizes") | taken
    for name in LINES:
        if name in case and is_list_of_rows(case[name]):
            case[name] = [_without(row, "k") if row.get("type") == "disc" else row for row in case[name]]
    return case


def _without(typed: EnteredCase, *names: str) -> EnteredCase:
    return {name: value for name, value in typed.items() if name not in names}

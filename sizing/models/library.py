"""A user's own discs and fluids. Values are case fields as entered; a case copies them and keeps no link."""

from typing import Any, ClassVar

from django.conf import settings
from django.db import models


class LibraryEntry(models.Model):
    FIELDS: ClassVar[tuple[str, ...]]

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    values = models.JSONField(default=dict)

    class Meta:
        abstract = True

    def copy_of(self, *names: str) -> dict[str, Any]:
        return {name: self.values[name] for name in names or self.FIELDS if name in self.values}


class LibraryDisc(LibraryEntry):
    MODEL_FIELDS = ("disc_maker", "disc_model", "disc_type")
    SIZE_FIELDS = ("size", "mnfa", "kr", "kr_kind", "kc", "certificate")
    FIELDS = (*MODEL_FIELDS, *SIZE_FIELDS)

    def __str__(self) -> str:
        return f"{self.model_name}, {self.values['size']}"

    @property
    def model_name(self) -> str:
        return f"{self.values['disc_maker']} {self.values['disc_model']}"


class LibraryFluid(LibraryEntry):
    GAS_FIELDS = ("molar_mass", "k", "z")
    LIQUID_FIELDS = ("density", "viscosity")
    MIXTURE_FIELDS = ("composition", "composition_basis")
    FIELDS = ("fluid", *MIXTURE_FIELDS, *GAS_FIELDS, *LIQUID_FIELDS)

    def __str__(self) -> str:
        return str(self.values["fluid"])

"""The reference tables, loaded from the fixtures for the reference pages. The engine reads those files itself."""

from django.db import models
from django.utils.translation import get_language

from sizing.engine.fields.kinds import key
from sizing.engine.fluid.names import find_substance, shown_name


class NamedFluid(models.Model):
    name = models.CharField(max_length=60)
    aliases = models.JSONField(default=list)

    class Meta:
        abstract = True
        ordering = ("pk",)

    def __str__(self) -> str:
        return self.name

    @property
    def shown_name(self) -> str:
        return shown_name(self.name)

    @property
    def other_names(self) -> list[str]:
        """The other names that the engine accepts for it, from any table. Chinese names only for a Chinese reader."""
        found, shown = find_substance(self.name), self.shown_name
        names = dict.fromkeys((self.name, *found.aliases, *found.everyday) if found else ())
        hidden = {key(shown), key(found.identity.cas) if found and found.identity else ""}
        return [name for name in names if key(name) not in hidden and (name.isascii() or get_language() != "en")]

    def answers_to(self, query: str) -> bool:
        """By part of any name, by formula or CAS number, or as the calculator would read the query."""
        found, wanted = find_substance(self.name), key(query)
        if found is None or found is find_substance(query):
            return True
        formula = found.identity.formula if found.identity else ""
        return wanted == key(formula) or any(
            wanted in key(name) for name in (*found.aliases, *found.everyday, self.name)
        )


class Gas(NamedFluid):
    """TB8102, Table 1."""

    printed_name = models.CharField(max_length=60, blank=True)  # where the bulletin misnames the gas
    molar_mass = models.FloatField()
    k = models.FloatField()
    real_fluid = models.CharField(max_length=60, blank=True)


class Liquid(NamedFluid):
    """From CoolProp, at 20 °C and 1 atm."""

    density = models.FloatField()  # kg/m³
    viscosity = models.FloatField()  # cP
    real_fluid = models.CharField(max_length=60)


class IdentifiedFluid(NamedFluid):
    cas = models.CharField(max_length=12, blank=True, default="")  # a blend has none
    formula = models.CharField(max_length=30, blank=True, default="")
    traits = models.JSONField(default=list)  # "reactive", "associates"

    class Meta(NamedFluid.Meta):
        abstract = True


class RealFluid(IdentifiedFluid):
    """CoolProp's list, so that naming a fluid need not load it."""

    molar_mass = models.FloatField()
    everyday = models.JSONField(default=list)  # further names, which a case may also hold as a mere label


class Chemical(IdentifiedFluid):
    """A chemical whose properties come from the thermo library. Only its names are kept here."""


class GasConstant(models.Model):
    """TB8102, Table 2."""

    k = models.FloatField()
    c = models.PositiveSmallIntegerField()

    class Meta:
        ordering = ("k",)

    def __str__(self) -> str:
        return f"k = {self.k}"


class SuperheatRow(models.Model):
    """TB8102, Table 3: K_SH by temperature in °F, null where the table has a dash."""

    pressure = models.PositiveSmallIntegerField()  # psig
    factors = models.JSONField()

    class Meta:
        ordering = ("pressure",)

    def __str__(self) -> str:
        return f"{self.pressure} psig"

    def cells(self) -> list[tuple[int, float | None]]:
        """By rising temperature: PostgreSQL does not keep the order of a JSON object."""
        return sorted((int(temperature), factor) for temperature, factor in self.factors.items())


class SonicLimit(models.Model):
    """Crane TP-410's limits for k = 1.4, as TB8102 prints them."""

    resistance = models.FloatField()
    pressure_drop_ratio = models.FloatField()
    expansion_factor = models.FloatField()

    class Meta:
        ordering = ("resistance",)

    def __str__(self) -> str:
        return f"K = {self.resistance}"

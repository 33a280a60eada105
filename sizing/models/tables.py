"""The reference tables, loaded from the fixtures for the reference pages. The engine reads those files itself."""

from django.db import models

from sizing.engine.fluid.names import shown_name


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


class RealFluid(NamedFluid):
    """CoolProp's list, so that naming a fluid need not load it."""

    molar_mass = models.FloatField()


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

"""One rated duty as every document and list prints it. All its figures come from the one stored record."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from sizing.engine.common.text import listed
from sizing.engine.common.units import MASS_FLOW
from sizing.engine.fields.choices import MEDIA, SERVICES
from sizing.engine.fluid.names import shown_name

from .figures import NOTHING, distinct, stored_text, utilisation_text

DISPLACED_LIQUID = gettext_noop("Displaced liquid")
_FURTHER_DUTIES = {"liquid": DISPLACED_LIQUID, "two_phase": gettext_noop("Two-phase flow")}
_CAPACITY_NOTES = {"real_fluid": gettext_noop("real fluid"), "lines": gettext_noop("after line losses")}
PROPERTY_LABELS = {
    "molar_mass": gettext_noop("Molar mass"),
    "k": gettext_noop("Specific heat ratio k"),
    "z": gettext_noop("Compressibility Z"),
    "quality": gettext_noop("Vapour quality"),
    "density": gettext_noop("Density"),
    "viscosity": gettext_noop("Viscosity"),
    "omega": gettext_noop("Omega parameter"),
    "saturation_pressure": gettext_noop("Saturation pressure"),
    "mass_flux": gettext_noop("Real-fluid mass flux"),
    "swell_factor": gettext_noop("Swell factor"),
    "swell_flow": gettext_noop("Vapour flow to size for"),
}


@dataclass(frozen=True)
class StoredDuty:
    stored: Mapping[str, Any]  # an item of a result's `duties`
    is_at_opening: bool = False  # rated where the device opens, below the maximum accumulated pressure
    is_a_mixture: bool = False
    is_only_possible: bool = False

    @property
    def name(self) -> str:
        """Empty for a scenario's first duty. The stored name is in the language of whoever issued the revision."""
        if self.is_only_possible:
            return _("Possible load")
        name = self.stored.get("name", "")
        return _(_FURTHER_DUTIES[self.phase]) if name and self.phase in _FURTHER_DUTIES else str(name)

    @property
    def governs(self) -> bool:
        return bool(self.stored.get("governs"))

    @property
    def is_in_vacuum(self) -> bool:
        return self.stored.get("direction") == "vacuum"

    @property
    def phase(self) -> str:
        return str(self.stored.get("phase") or "")

    @property
    def medium(self) -> str:
        fluid = "" if self.phase == "steam" else self.stored.get("fluid", "")
        fluid = _(fluid) if fluid in MEDIA.options.values() else shown_name(fluid)
        phase = _(SERVICES.options[self.phase]) if self.phase in SERVICES.options else ""
        return listed(distinct([phase, fluid, _("mixture") if self.is_a_mixture else ""]))

    @property
    def flow(self) -> str:
        return self._text("flow")

    @property
    def capacity(self) -> str:
        return self._text("capacity")

    @property
    def capacity_note(self) -> str:
        note = _CAPACITY_NOTES.get(self.stored.get("capacity_basis", ""))
        return _(note) if note else ""

    @property
    def utilisation(self) -> str:
        return utilisation_text(self.stored.get("utilisation"))

    @property
    def bar_length(self) -> float:
        """Of the utilisation, from 0 to 1."""
        return float(min(self.stored.get("utilisation") or 0, 1))

    @property
    def pressure(self) -> str:
        return self._text("gauge_pressure" if "gauge_pressure" in self.stored else "pressure").replace("-", "−")

    @property
    def pressure_note(self) -> str:
        if self.is_in_vacuum:
            return _("air flows in")
        return _("at opening") if self.is_at_opening else ""

    @property
    def temperature(self) -> str:
        return self._text("temperature")

    @property
    def back_pressure(self) -> str:
        """The pressure on the device's other side, from which air flows into a vacuum."""
        return self._text("pressure" if self.is_in_vacuum else "back_pressure")

    @property
    def properties(self) -> list[tuple[str, str]]:
        stored = self.stored.get("properties", {})
        return [(_(label), stored_text(stored[name])) for name, label in PROPERTY_LABELS.items() if name in stored]

    @property
    def needs_its_real_flux(self) -> bool:
        return "mass_flux" in self.stored.get("properties", {})

    @property
    def swells(self) -> bool:
        return "swell_flow" in self.stored.get("properties", {})

    @property
    def area_to_order(self) -> Mapping[str, Any] | None:
        """With level swell, also where the calculation only advises it."""
        area, flow = self.stored.get("required_area"), self.stored.get("flow")
        if not (area and flow and self.swells):
            return area
        swollen, own = (
            MASS_FLOW.to_base(each["value"], each["unit"]) for each in (self.stored["properties"]["swell_flow"], flow)
        )
        return {**area, "value": area["value"] * swollen / own}

    def _text(self, name: str) -> str:
        return stored_text(self.stored.get(name)) or NOTHING

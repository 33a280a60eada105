"""The choices that decide which other fields apply."""

from dataclasses import dataclass

from sizing.engine.common.text import N_
from sizing.engine.fields.declaration import declare, never, only_printed
from sizing.engine.fields.kinds import Choice, YesOrNo

METHODS = Choice(
    {
        "kd": N_("Disc alone (Kd)"),
        "kr": N_("Disc in piping (KR)"),
        "combination": N_("Disc with a valve"),
        "valve": N_("Valve alone"),
        "breather": N_("Breather valve"),
        "open_vent": N_("Open vent"),
        "certified": N_("Certified capacity"),
        "burst": N_("Burst pressure"),
    },
    dict.fromkeys(("PVV", "conservation vent", "pressure vacuum valve"), "breather") | {"gooseneck": "open_vent"},
)
SERVICES = Choice(
    {"gas": N_("Gas"), "steam": N_("Steam"), "liquid": N_("Liquid"), "two_phase": N_("Two-phase")},
    dict.fromkeys(("vapour", "vapor", "gas/vapour", "gas/vapor", "vap"), "gas")
    | {"liq": "liquid", "2-phase": "two_phase"},
)
BASES = Choice(
    {
        "asme": N_("ASME VIII-1"),
        "api520": N_("API 520, 7th edition"),
        "api520_10": N_("API 520, 10th edition"),
        "iso4126": N_("ISO 4126"),
        "api2000": N_("API 2000, for tanks"),
    },
    {"ASME VIII": "asme", "ISO": "iso4126", "API Std 2000": "api2000"},
)
APPLICATIONS = Choice(
    {
        "primary": N_("Sole device"),
        "secondary": N_("One of several devices"),
        "fire": N_("External fire"),
        "fire_storage": N_("Fire, storage vessel"),
    },
    {"sole": "primary", "multiple": "secondary"},
)
LOADS = Choice(
    {
        "given": N_("Known flow"),
        "fire_wetted": N_("Pool fire, wetted vessel"),
        "fire_gas": N_("Fire, gas-filled vessel"),
        "thermal": N_("Thermal expansion"),
        "fire_dense": N_("Fire, above the critical pressure"),
        "boil_up": N_("Boil-up, cooling lost"),
        "runaway": N_("Runaway reaction"),
        "tube_rupture": N_("Tube rupture"),
        "control_valve": N_("Control valve or regulator open"),
        "orifice": N_("Restriction orifice"),
        "supply_line": N_("Supply limited by its line"),
        "inbreathing": N_("Inbreathing of a tank"),
        "outbreathing": N_("Outbreathing of a tank"),
        "condensation": N_("Vacuum by condensation"),
        "draining": N_("Vacuum by draining"),
    }
)
_CAUSES_OF_VACUUM = ("inbreathing", "condensation", "draining")
REACTIONS = Choice(
    {"vapour": N_("Vapour (tempered)"), "gassy": N_("Gassy"), "hybrid": N_("Hybrid")},
    dict.fromkeys(("vapor", "tempered"), "vapour"),
)
MEDIA = Choice({"air": N_("Air"), "steam": N_("Steam"), "water": N_("Water"), "hot_water": N_("Hot water")})
_SERVED_BY = {"air": {"gas"}, "steam": {"steam", "gas"}, "water": {"liquid"}, "hot_water": {"liquid", "steam"}}


@dataclass(frozen=True, kw_only=True)
class Choices:
    method: str = declare(
        METHODS,
        N_("Method"),
        N_("Choose Kd for a disc with short lines to the atmosphere, and KR for a disc in any other piping."),
        default="kd",
    )
    service: str | None = declare(
        SERVICES,
        N_("Service"),
        N_("The phase that flows while the device relieves."),
        applies=lambda case: case.sizes,
        decides=lambda case, service: case.method == "certified" and service not in _SERVED_BY[case.medium],
        if_ignored=N_(
            "The certified medium does not match this service. Choose the medium that does, or choose “Disc with a "
            "valve” as the method."
        ),
        required=lambda case: case.sizes,
        per_scenario=True,
    )
    basis: str = declare(
        BASES,
        N_("Code basis"),
        N_("The code whose equations and accumulation limits apply."),
        default="asme",
        offered=lambda case: case.sizes,
        decides=never,
    )
    application: str = declare(
        APPLICATIONS,
        N_("Application"),
        N_(
            "Sets the accumulation: 10 % for a sole device, 16 % for several devices, 21 % in a fire, and 20 % for a "
            "storage vessel in a fire."
        ),
        default="primary",
        offered=lambda case: case.protects_a_vessel,
        decides=never,
        per_scenario=True,
    )
    load: str = declare(
        LOADS,
        N_("Relief load"),
        N_("Enter a known flow, or choose the cause to have the flow calculated."),
        default="given",
        applies=lambda case: case.sizes,
        per_scenario=True,
    )
    reaction: str | None = declare(
        REACTIONS,
        N_("Kind of reaction"),
        N_(
            "In a vapour system, boiling tempers the reaction. A gassy system makes permanent gas. A hybrid system "
            "does both."
        ),
        applies=lambda case: case.loaded_by("runaway"),
        if_ignored=N_(
            "You chose a kind of reaction, but the relief load is not a runaway. Choose “Runaway reaction” as the "
            "relief load, or clear this field."
        ),
        required=lambda case: case.loaded_by("runaway"),
        per_scenario=True,
    )
    properties: str = declare(
        Choice({"table": N_("Table"), "computed": N_("Computed"), "real": N_("Real-fluid flux")}),
        N_("Properties"),
        N_(
            "“Table” uses tabulated or entered values. “Computed” puts the real fluid's values into the code "
            "equation. “Real-fluid flux” replaces that equation."
        ),
        default="table",
        applies=lambda case: case.has_fluid_properties,
        decides=never,
        per_scenario=True,
    )
    medium: str = declare(
        MEDIA,
        N_("Certified medium"),
        N_("The fluid on which the capacity is certified. It is needed if the nameplate gives a mass flow."),
        default="air",
        applies=lambda case: case.method == "certified" or case.sizes_a_valve,
        decides=never,
    )
    disc_position: str = declare(
        Choice({"inlet": N_("At the valve's inlet"), "outlet": N_("At the valve's outlet")}),
        N_("Disc position"),
        N_("A disc at the inlet lowers the valve's capacity. A disc at the outlet adds back pressure."),
        default="inlet",
        applies=lambda case: case.method == "combination",
        of_a_disc=True,
    )
    simulate: bool = declare(
        YesOrNo(),
        N_("Simulate"),
        N_(
            "Follows the vessel over time, as a check of the size. It never makes a device smaller. With no relief "
            "load, it is a blowdown."
        ),
        default=False,
        applies=lambda case: case.sizes,
        offered=lambda case: (case.follows_a_fluid or case.reacts("vapour")) and not case.is_a_vent,
        decides=never,
        per_scenario=True,
    )
    units: str = declare(
        Choice({"us": N_("US"), "metric": N_("Metric")}, {"SI": "metric"}),
        N_("Units"),
        N_("The units that results are given in."),
        default="us",
        decides=only_printed,
    )
    pressure_unit: str = declare(
        Choice({unit: unit for unit in ("bar", "kPa", "MPa")}),
        N_("Pressure unit"),
        N_("The pressure unit of metric results and calculation steps."),
        default="bar",
        offered=lambda case: case.units == "metric",
        decides=only_printed,
    )
    direction: str | None = declare(
        Choice({"pressure": N_("Pressure, flow out"), "vacuum": N_("Vacuum, air in")}),
        N_("Direction"),
        N_("For a known flow of air into a vacuum, choose vacuum. Any other load has its own direction."),
        applies=lambda case: case.sizes,
        offered=lambda case: case.loaded_by("given"),
        decides=lambda _case, direction: direction == "vacuum",
        per_scenario=True,
    )

    @property
    def small_system(self) -> str:
        """As `system`, for a tank's pressures and for a vacuum."""
        return "inH2O" if self.units == "us" else "mbar" if self.pressure_unit == "bar" else self.pressure_unit

    @property
    def system(self) -> str:
        """As a dimension takes it to choose a unit."""
        if self.basis == "api2000":
            return self.small_system
        return self.units if self.units == "us" or self.pressure_unit == "bar" else self.pressure_unit

    @property
    def sizes(self) -> bool:
        """The method finds a flow area for a load."""
        return self.method in {"kd", "kr", "combination", "valve", "breather", "open_vent"}

    @property
    def sizes_a_valve(self) -> bool:
        return self.method in {"combination", "valve"}

    @property
    def may_use_a_header(self) -> bool:
        return self.method == "kr" or self.sizes_a_valve

    @property
    def is_a_valve_alone(self) -> bool:
        return self.method == "valve"

    @property
    def is_a_vent(self) -> bool:
        return self.method in {"breather", "open_vent"}

    @property
    def is_without_a_disc(self) -> bool:
        return self.method in {"valve", "breather", "open_vent"}

    @property
    def is_in_vacuum(self) -> bool:
        return (self.load in _CAUSES_OF_VACUUM or (self.direction == "vacuum" and self.load == "given")) and self.sizes

    @property
    def breathes(self) -> bool:
        return self.loaded_by("inbreathing", "outbreathing")

    @property
    def moves_air(self) -> bool:
        """The load is stated as air, whatever the equipment holds."""
        return self.is_in_vacuum or self.loaded_by("outbreathing")

    @property
    def protects_a_vessel(self) -> bool:
        """A certified capacity needs no vessel."""
        return self.method != "certified"

    @property
    def has_disc(self) -> bool:
        return self.method != "certified" and not self.is_without_a_disc

    @property
    def has_line(self) -> bool:
        return self.method in {"kr", "valve", "combination", "open_vent"}

    @property
    def under_a_valve(self) -> bool:
        return self.method == "combination" and self.disc_position == "inlet"

    def flows(self, *services: str) -> bool:
        return self.sizes and self.service in services

    def certifies(self, *media: str) -> bool:
        return self.method == "certified" and self.medium in media

    def loaded_by(self, *loads: str) -> bool:
        return self.sizes and self.load in loads

    def reacts(self, *reactions: str) -> bool:
        return self.loaded_by("runaway") and self.reaction in reactions

    @property
    def boils_off(self) -> bool:
        return self.loaded_by("fire_wetted", "boil_up")

    @property
    def has_a_source(self) -> bool:
        return self.loaded_by("orifice", "tube_rupture", "control_valve", "supply_line")

    @property
    def follows_a_fluid(self) -> bool:
        """A simulation would: one that is heated, fed or blown down."""
        return self.boils_off or self.has_a_source or (self.loaded_by("given") and not self.is_in_vacuum)

    @property
    def simulates(self) -> bool:
        return self.sizes and self.simulate

    @property
    def simulates_a_fluid(self) -> bool:
        return self.simulate and self.follows_a_fluid

    @property
    def is_heated_until_it_relieves(self) -> bool:
        """The load finds the relieving temperature, from the operating one."""
        return self.load in {"fire_gas", "fire_dense"}

    @property
    def has_fluid_properties(self) -> bool:
        """A runaway's come from its charge and its test."""
        return self.sizes and self.load != "runaway" and not self.moves_air

    def takes_properties_of(self, *services: str) -> bool:
        """Properties of this service can be entered: the real-fluid flux has no use for them, except in KR."""
        typed = self.properties != "real" or self.method == "kr"
        return self.flows(*services) and self.has_fluid_properties and typed

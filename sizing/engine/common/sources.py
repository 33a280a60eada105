"""Where each step comes from. A reference says through which document a standard is known, if it was not read.

Only clause numbers that the documents at hand print are cited.
"""

from dataclasses import dataclass

from sizing.engine.common.text import N_

_TB8102 = N_("Fike Corporation, Technical Bulletin TB8102, Rupture Disc Sizing.")
_ASME = N_(
    "ASME BPVC Section VIII, Division 1, as quoted in Fike TB8102. Paragraph numbers are those of the editions up to "
    "2019."
)
_API_7 = N_("API RP 520 Part I, 7th edition, as quoted in Fike TB8102.")
_API_10 = N_(
    "API Standard 520 Part I, 10th edition, as given in open literature and in the Python library “fluids”. Checked "
    "against published examples, not against the standard's text."
)
_API_521 = N_(
    "API Standard 521, as given in open literature that names no edition. Not checked against the standard's text."
)
_API_526 = N_("API Standard 526, effective orifice areas, as tabulated in the fluids library.")
_ISO = N_("ISO 4126, as given in open literature that names no edition. Not checked against the standard's text.")
_CRANE = N_(
    "Crane Technical Paper 410, 2018 edition, as quoted in Fike TB8102. The resistances of fittings are from the "
    "fluids library."
)
_PV2005 = N_(
    "Education Institute for Equipment & Process Design, PV-2005 Rev. 1, Rupture Disk: a training note that follows "
    "API 520 Part I."
)
_NB18 = N_("National Board NB-18, Determination of Certified Relieving Capacities (undated excerpt).")
_COOLPROP = N_("CoolProp reference equations of state (Bell, Wronski, Quoilin and Lemort, 2014).")


@dataclass(frozen=True)
class Source:
    citation: str
    references: tuple[str, ...] = ()


def asme(paragraph: str) -> Source:
    return Source(f"ASME VIII-1 (2019) {paragraph}", (_ASME, _TB8102))


def annex_e(equation: str) -> Source:
    return Source(f"PV-2005 Rev. 1 ({equation})", (_PV2005,))


NONE = Source("")
HEADER = Source(
    N_("API 521, second-hand"),
    (N_("The isothermal equation and the mixing rules for a header are second-hand. API 521 was not read."),),
)
OURS = Source(
    N_("discalc rule"), (N_("discalc rule: a rule of this program, not of a standard. Its manual gives the reasons."),)
)
API_2000 = Source(
    "API 2000",
    (
        N_(
            "API Standard 2000, heat input in a fire, as given in open literature that names no edition. "
            "Not checked against the standard's text."
        ),
    ),
)
API_2000_VENTING = Source(
    "API 2000",
    (
        N_(
            "API Standard 2000, breathing and venting of tanks, as given in open literature. Checked against "
            "published calculations, not against the standard's text."
        ),
    ),
)
TB8102 = Source("TB8102", (_TB8102,))
ASME = Source("TB8102; ASME VIII-1 (2019)", (_TB8102, _ASME))
API_7 = Source(N_("TB8102; API RP 520 (7th ed.)"), (_TB8102, _API_7))
SUPERHEAT_TABLE = Source(N_("TB8102 Table 3; API RP 520 (7th ed.)"), (_TB8102, _API_7))
API_10 = Source(N_("API 520 (10th ed.)"), (_API_10,))
ANNEX_B = Source(N_("API 520 (10th ed.) Annex B"), (_API_10,))
ANNEX_C = Source(N_("API 520 (10th ed.) Annex C"), (_API_10,))
API_521 = Source("API 521", (_API_521,))
REACTION = Source(
    "API 520",
    (
        N_(
            "API Standard 520, reaction force, as given in open literature that names no edition. "
            "Not checked against the standard's text."
        ),
    ),
)
API_526 = Source("API 526", (_API_526,))
ISO = Source("ISO 4126", (_ISO,))
CRANE = Source("Crane TP-410 (2018); TB8102", (_CRANE, _TB8102))
CRANE_SONIC = Source("Crane TP-410 (2018) A-23; TB8102", (_CRANE, _TB8102))
CRANE_BERNOULLI = Source("Crane TP-410 (2018) 1-15a; TB8102", (_CRANE, _TB8102))
FANNO = Source(
    N_("Fanno"), (N_("Fanno: the textbook equations for adiabatic flow of an ideal gas in a pipe with friction."),)
)
PV2005 = Source("PV-2005 Rev. 1", (_PV2005,))
NB18 = Source("NB-18", (_NB18,))
COOLPROP = Source("CoolProp", (_COOLPROP,))
THERMO = Source(
    "thermo", (N_("The Python libraries “thermo” and “chemicals” (Bell and contributors), and their data tables."),)
)
PROPERTY_LIBRARIES = (COOLPROP, THERMO)
INPUT = Source(N_("input"))
LINE = Source(N_("the line's geometry"))
PIPE_TABLE = Source(
    N_("table of pipe sizes"), (N_("Pipe dimensions, from the schedule tables of the fluids library (Bell)."),)
)
SELECTED = Source(N_("selected by discalc"))
DERIVED = Source(
    N_("Derived"), (N_("Derived: an equation from a balance of mass, volume or energy, not from a standard."),)
)
LEUNG = Source(
    "Leung",
    (
        N_(
            "Leung's vent sizing equation and omega method (AIChE Journal, 1986), as given in open literature. "
            "Checked against a published example, not against the original papers."
        ),
    ),
)
IEC_60534 = Source(
    "IEC 60534-2-1",
    (
        N_(
            "IEC 60534-2-1, control valve sizing, as given in open literature and in the fluids library. "
            "Checked against published examples, not against the standard's text."
        ),
    ),
)
BY_BASIS = {"asme": ASME, "api520": API_7, "api520_10": API_10, "iso4126": ISO, "api2000": API_7}

from sizing.models.library import LibraryDisc, LibraryFluid
from sizing.models.tables import Chemical, Gas, GasConstant, Liquid, RealFluid, SonicLimit, SuperheatRow

__all__ = [
    "Chemical",
    "Gas",
    "GasConstant",
    "LibraryDisc",
    "LibraryFluid",
    "Liquid",
    "RealFluid",
    "SonicLimit",
    "SuperheatRow",
]

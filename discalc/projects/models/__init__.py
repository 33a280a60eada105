from discalc.projects.models.device import Device
from discalc.projects.models.history import Event
from discalc.projects.models.invitation import Invitation
from discalc.projects.models.logo import Logo
from discalc.projects.models.permanent import PermanentError
from discalc.projects.models.project import Membership, Project, Role
from discalc.projects.models.revision import Reassessment, Revision, Signature
from discalc.projects.models.scenario import Scenario

__all__ = [
    "Device",
    "Event",
    "Invitation",
    "Logo",
    "Membership",
    "PermanentError",
    "Project",
    "Reassessment",
    "Revision",
    "Role",
    "Scenario",
    "Signature",
]

from typing import Any

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from discalc.accounts.signals import address_confirmed


class ProjectsConfig(AppConfig):
    name = "discalc.projects"
    verbose_name = _("Projects")

    def ready(self) -> None:
        address_confirmed.connect(_take_up_invitations)


def _take_up_invitations(user: Any, **signal: Any) -> None:
    from discalc.projects import inviting  # Here, so that a command which only sizes need not load it.

    inviting.take_up(user)

from typing import Any

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from discalc.accounts.signals import address_confirmed
from discalc.projects.searching import ignore_case_in_every_script


class ProjectsConfig(AppConfig):
    name = "discalc.projects"
    verbose_name = _("Projects")

    def ready(self) -> None:
        address_confirmed.connect(_take_up_invitations)
        ignore_case_in_every_script()


def _take_up_invitations(user: Any, **signal: Any) -> None:
    from discalc.projects import inviting  # It needs the models, which load after this file.

    inviting.take_up(user)

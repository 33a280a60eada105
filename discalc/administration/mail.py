from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from discalc.mail.models import Letter
from discalc.mail.sending import send_afresh


class LetterAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    """To see, send again and delete. The body stays hidden: it may hold a link that is for its reader alone."""

    fields = list_display = ("to", "subject", "written_at", "attempts", "next_attempt", "problem")
    search_fields = ("to", "subject")
    actions = ("send_again",)

    @admin.action(description=_("Send the selected mails again"))
    def send_again(self, request: HttpRequest, letters: QuerySet[Letter]) -> None:
        for letter in letters:
            send_afresh(letter)
        self.message_user(
            request, _("The mails are queued. Each leaves this list when the mail server has accepted it.")
        )

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

from functools import cache

from django.apps import AppConfig
from django.utils.translation import get_language, gettext_lazy, trans_real

from sizing.engine.common.text import Translate, use_translator


@cache
def _catalogue(language: str | None) -> Translate:
    return cache(trans_real.translation(language).gettext) if language else str


class SizingConfig(AppConfig):
    name = "sizing"
    verbose_name = gettext_lazy("Sizing")

    def ready(self) -> None:
        use_translator(lambda: _catalogue(get_language()))

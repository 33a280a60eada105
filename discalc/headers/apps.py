from importlib import import_module

from django.apps import AppConfig


class HeadersConfig(AppConfig):
    name = "discalc.headers"

    def ready(self) -> None:
        import_module("discalc.headers.receivers")

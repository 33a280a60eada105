import hashlib
from base64 import b64encode
from dataclasses import replace
from typing import Self

from django.db import models

from discalc import sheets
from discalc.projects.models.permanent import Permanent


class Logo(Permanent):
    """Identified by its content, and never deleted, since revisions refer to the logo that they were issued with."""

    digest = models.CharField(max_length=64, primary_key=True)
    png = models.BinaryField()

    def __str__(self) -> str:
        return self.digest[:8]

    @classmethod
    def of(cls, png: bytes) -> Self:
        """Not saved yet."""
        return cls(digest=hashlib.sha256(png).hexdigest(), png=png)

    def keep(self) -> None:
        Logo.objects.bulk_create([self], ignore_conflicts=True)

    @property
    def data_url(self) -> str:
        return "data:image/png;base64," + b64encode(self.png).decode()


def with_logo(layout: sheets.Layout, digest: str | None) -> sheets.Layout:
    return replace(layout, logo=Logo.objects.get(pk=digest).data_url) if digest else layout

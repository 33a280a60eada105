"""What the routes for saved work share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from pydantic import BaseModel, Field

from discalc.api.errors import FieldError, fault
from discalc.projects.errors import RefusedError, StaleError
from discalc.projects.models import Revision


class Paging(BaseModel):
    offset: int = Field(0, ge=0, le=10**9, description="The number of items to skip.")
    limit: int = Field(100, ge=1, le=1000, description="The largest number of items to return.")

    def of(self, rows: QuerySet[Any], shown: Callable[[Any], object]) -> dict[str, Any]:
        return {"count": rows.count(), "items": [shown(row) for row in rows[self.offset : self.offset + self.limit]]}


@contextmanager
def blaming(field: str) -> Iterator[None]:
    """Name the field that a refusal is about."""
    try:
        yield
    except StaleError:
        raise
    except RefusedError as refusal:
        raise FieldError(HTTPStatus.CONFLICT, fault(field, refusal)) from refusal


def require_unissued(revisions: QuerySet[Revision]) -> None:
    """The pages ask the user to enter the name as a confirmation. That would not stop a script, so the API refuses."""
    if revisions.exists():
        raise RefusedError(_("This item has issued revisions, so it can be deleted only on its page in the browser."))

"""A result's long table as a file."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header

from sizing.engine import Result
from sizing.lists.writing import as_csv


def table_download(result: Result, name: str) -> HttpResponse | None:
    """None if the result has no such table: the page then shows why."""
    table = next((each for each in result.main_tables if each.is_a_download and each.name == name), None)
    if table is None:
        return None
    rows = [[float(cell) if cell else "" for cell in row] for row in table.rows]
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.csv"), "Cache-Control": "no-store"}
    return HttpResponse(as_csv((table.header, rows)), content_type="text/csv; charset=utf-8", headers=headers)

"""A device as plain values: what a revision freezes, and what pages, comparisons and documents are made from."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _

from discalc import sheets
from discalc.projects.causes import FIRST_CAUSES, OWN, cause_label, checklist_of, exemption
from discalc.projects.connected import connected_case
from discalc.projects.hardware.showing import ShownHardware, shown_hardware
from discalc.sheets.chapters import Chapter, chapters_of
from discalc.sheets.content import open_causes_mark
from discalc.sheets.scenarios import StoredScenario as Row
from discalc.sheets.scenarios import device_badge, list_scenarios
from discalc.sheets.transcript import Transcript
from sizing.hardware.fitting import fitted_case
from sizing.presentation.badge import Badge
from sizing.presentation.header_report import HeaderReport

FORMAT_VERSION = 1  # of stored cases and records


@dataclass(frozen=True, kw_only=True)
class Item:
    """A line of the checklist of causes."""

    cause: str
    scenarios: list[str]
    dismissal: str
    cases: list[dict[str, Any]]

    @property
    def label(self) -> Any:
        return cause_label(self.cause)

    @property
    def is_own(self) -> bool:
        return self.cause.startswith(OWN)

    @property
    def exemption(self) -> str:
        return exemption(self.cause, self.cases)

    @property
    def is_open(self) -> bool:
        return not (self.scenarios or self.dismissal)


@dataclass(frozen=True, kw_only=True)
class RevisionRecord:
    """The names of these fields are stored. The four lists are parallel, with one item for each scenario."""

    heading: dict[str, str]
    dismissed: dict[str, str]  # cause: reason
    purchase: dict[str, Any]
    scenario_ids: list[int]
    causes: list[str]
    cases: list[dict[str, Any]]
    results: list[dict[str, Any]]
    governing: int | None
    status: str
    verdict: str
    program_version: str
    # Release 1.0.0 stored none of these.
    logo: str = ""  # its digest
    libraries: dict[str, str] = field(default_factory=dict)  # name: version
    transcripts: list[dict[str, Any]] = field(default_factory=list)  # one for each scenario; only in a revision
    # Releases up to 1.2.0 stored none of these.
    listed_causes: list[str] = field(default_factory=lambda: list(FIRST_CAUSES))  # the project's checklist
    description: str = ""
    drawings: str = ""
    narratives: dict[str, str] = field(default_factory=dict)  # by the scenario's name
    attachments: list[dict[str, Any]] = field(default_factory=list)  # the fields of sheets.Attachment
    hardware: list[dict[str, Any]] = field(default_factory=list)  # as `Device.hardware`; `cases` have it in them
    entered: list[dict[str, Any]] = field(default_factory=list)  # the cases without it, if there is any
    results_to_order: list[dict[str, Any]] = field(default_factory=list)  # without the nameplates, if there are any
    header_data: dict[str, Any] = field(default_factory=dict)  # as `Device.header_data`; `cases` have it in them
    is_header: bool = False  # It then has no scenarios, and `header_data` is its report.

    @property
    def header_report(self) -> HeaderReport | None:
        return HeaderReport(self.header_data) if self.is_header else None

    @property
    def header_errors(self) -> list[str]:
        errors = (error for each in self.results for error in each["errors"])
        return [*dict.fromkeys(each["message"] for each in errors if each["field"] == "header")]

    @property
    def fingerprint(self) -> str:
        """Changes with the device's design, but not with its project's details or its document number."""
        entered: list[Any] = [
            self.heading["tag"],
            self.heading["equipment"],
            self.dismissed,
            self.purchase,
            self.causes,
        ]
        entered.append(self.entered or self.cases)
        if any(documented := [self.description, self.drawings, self.narratives, self.attachments]):
            entered.append(documented)  # Only then, so that a revision of an earlier release still equals its draft.
        entered += [each["purchase"] for each in self.hardware if each["purchase"] is not None]
        entered += [self.header_data] if self.header_data else []
        # What a revision selected for these very inputs adds nothing to them. A nameplate is no part of the design.
        specified, of_inputs = [each for each in self.hardware if each["specified"]], _digest(entered)
        if all(of_inputs in each["selected_for"] for each in specified):
            return of_inputs
        return _digest([of_inputs, [each["specified"] for each in specified]])

    @property
    def cases_to_order(self) -> list[dict[str, Any]]:
        """With the specified hardware, whatever is installed."""
        if not self.entered:
            return self.cases
        return self.cases_with(self.header_data, installed=False)

    def cases_with(self, header_data: Mapping[str, Any], *, installed: bool = True) -> list[dict[str, Any]]:
        return [
            connected_case(fitted_case(case, self.hardware, installed=installed), header_data, pk)
            for pk, case in zip(self.scenario_ids, self.entered or self.cases, strict=True)
        ]

    @property
    def rows_to_order(self) -> list[Row]:
        return list_scenarios(self.cases_to_order, self.results_to_order, None) if self.results_to_order else self.rows

    @property
    def rows(self) -> list[Row]:
        return list_scenarios(self.cases, self.results, self.governing)

    @property
    def chapters(self) -> list[Chapter]:
        """A revision's inputs and calculation steps: what its scenarios share, then each of them."""
        frozen = [Transcript.thawed(each) for each in self.transcripts]
        return chapters_of(self.rows, frozen or list(map(Transcript.of_stored, self.cases, self.results)))

    @property
    def badge(self) -> Badge:
        return report.badge if (report := self.header_report) else device_badge(self.rows)

    @property
    def needs_a_reason(self) -> bool:
        return self.badge.grade in sheets.NEEDS_A_REASON

    @property
    def governing_row(self) -> Row | None:
        return None if self.governing is None else self.rows[self.governing]

    @property
    def checklist(self) -> list[Item]:
        caused = list(zip(self.causes, self.cases, strict=True))
        return [
            Item(
                cause=cause,
                scenarios=[case["scenario"] for of, case in caused if of == cause],
                cases=[case for of, case in caused if of == cause],
                dismissal=self.dismissed.get(cause, ""),
            )
            for cause in checklist_of(self.listed_causes, self.causes, self.dismissed)
        ]

    @property
    def open_causes(self) -> list[str]:
        return [str(item.label) for item in self.checklist if item.is_open]

    @property
    def open_causes_mark(self) -> str:
        return open_causes_mark(len(self.open_causes))

    @property
    def attached(self) -> list[sheets.Attachment]:
        return [sheets.Attachment(**each) for each in self.attachments]

    def sheet_heading(self, revision: str = "") -> sheets.Heading:
        return sheets.Heading(**self.heading, revision=revision)

    def sheet(self, layout: sheets.Layout, revision: str = "") -> sheets.Sheet:
        # The labels stay lazy, to come out in the sheet's language.
        dismissed: list[Any] = [(item.label, item.dismissal) for item in self.checklist if item.dismissal]
        undecided: list[Any] = [item.label for item in self.checklist if item.is_open]
        return sheets.Sheet(
            heading=self.sheet_heading(revision),
            cases=self.cases,
            causes=self.causes,
            dismissed=dismissed,
            open_causes=undecided,
            description=self.description,
            drawings=self.drawings.splitlines(),
            narratives=self.narratives,
            attachments=self.attached,
            hardware=SimpleLazyObject(self._installed_hardware),  # type: ignore[arg-type]
            header=self.header_data if self.is_header else None,
            layout=layout,
        )

    def datasheet(
        self,
        heading: sheets.Heading,
        layout: sheets.Layout,
        flag: sheets.Flag | None = None,
        purpose: str = "",
        tag: str = "",
    ) -> bytes:
        """Of the specified hardware, whatever is installed."""
        if self.is_header:
            raise sheets.SheetError(_("A header has no purchase datasheet."))
        rows, shown = self.rows_to_order, self.shown_hardware
        purchase = {each.hardware.tag: each.purchase(self.purchase) for each in shown}
        purchase[""] = next((each for each in shown if each.specified), shown[0]).purchase(self.purchase)
        cases, results = [each.case for each in rows], [each.stored for each in rows]
        return sheets.purchase_datasheet(heading, cases, results, purchase, layout, flag, purpose, tag=tag)

    @property
    def shown_hardware(self) -> list[ShownHardware]:
        return shown_hardware(self.hardware, next(iter(self.entered or self.cases), {}))

    def _installed_hardware(self) -> list[tuple[str, str]]:
        shown = self.shown_hardware
        rows = [row for each in shown for row in each.in_words()] if any(each.installed for each in shown) else []
        if self.results_to_order and any(each.differences for each in shown):
            rows.append((_("Verdict of the specified hardware"), device_badge(self.rows_to_order).word))
        return rows


def _digest(values: object) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def changes_between(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, list[Any]]:
    """name: [before, after] for each field that differs, with None for one that is empty.

    >>> changes_between({"mawp": "100 psig", "k": "1.4", "z": ""}, {"mawp": "120 psig", "k": "1.4", "size": "2 in"})
    {'mawp': ['100 psig', '120 psig'], 'size': [None, '2 in']}
    """
    pairs = {name: [_or_none(before.get(name)), _or_none(after.get(name))] for name in (*before, *after)}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


def _or_none(value: Any) -> Any:
    return None if value == "" else value

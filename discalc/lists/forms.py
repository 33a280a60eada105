from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.html import format_html
from django.utils.safestring import mark_safe
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from discalc.lists.models import Job, JobKind
from sizing.lists.cells import MAX_BYTES, too_large
from sizing.lists.questions import UNUSED
from sizing.lists.uses import UNIT_OF, label, uses

_ENCODINGS = {
    "windows-1252": _("Western (Windows-1252)"),
    "gb18030": _("Simplified Chinese (GB18030)"),
    "big5": _("Traditional Chinese (Big5)"),
    "windows-1250": _("Central European (Windows-1250)"),
    "windows-1251": _("Cyrillic (Windows-1251)"),
    "cp949": _("Korean (Windows-949)"),
    "cp932": _("Japanese (Shift JIS)"),
}


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("Relief list"),
        help_text=_("XLSX, XLS, ODS, CSV, or a project exported as JSON. At most 20 MB and 20,000 rows."),
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.json"}),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].widget.attrs |= {"data-limit": MAX_BYTES, "data-too-large": str(too_large())}

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if (file.size or 0) > MAX_BYTES:
            raise forms.ValidationError(str(too_large()))
        return file


class ExportForm(forms.Form):
    kind = forms.ChoiceField(choices=[choice for choice in JobKind.choices if choice[0] != JobKind.IMPORT])


class ColumnSelect(forms.Select):
    """Drawn without a template for each option: every column has hundreds of them."""

    template_name = "sizing/select.html"

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        def drawn(choices: Any) -> str:
            parts = (
                format_html('<optgroup label="{}">{}</optgroup>', key, drawn(text))
                if isinstance(text, list)
                else format_html('<option value="{}"{}>{}</option>', key, " selected" if key == value else "", text)
                for key, text in choices
            )
            return mark_safe("".join(parts))

        context = forms.Widget.get_context(self, name, value, attrs)
        context["widget"]["options"] = drawn(self.choices)
        return context


class AnswersForm(forms.Form):
    """All that the user can say about how a list is read. Its fields come from the preview's report."""

    ticket = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, job: Job, data: Any = None) -> None:
        super().__init__(data, initial={"ticket": job.ticket})
        self.job = job
        self.keys: dict[str, str] = {}  # for each field, the key of its answer
        report, choices = job.report, _column_choices()
        self.columns = [
            (each, self._add(f"column:{each['key']}", each["use"] or UNUSED, choices, each["heading"], ColumnSelect))
            for each in report.get("columns", ())
        ]
        sheet_choices = [("read", gettext("Read it")), (UNUSED, gettext("Leave it out"))]
        self.settings = [
            self._add(
                f"worksheet:{sheet['key']}",
                "read" if sheet["read"] else UNUSED,
                sheet_choices,
                gettext("Worksheet “%(name)s”") % {"name": sheet["name"]},
            )
            for sheet in report.get("worksheets", ())
        ]
        if report.get("encoding"):
            self.settings.append(self._add("encoding", report["encoding"], _ENCODINGS.items(), gettext("Encoding")))
        self.questions = [(question, self._add_question(question)) for question in report.get("questions", ())]

    def _add(self, key: str, current: str, choices: Any, text: str, widget: Any = None) -> forms.BoundField:
        name = f"answer-{len(self.keys)}"
        self.keys[name] = key
        self.fields[name] = forms.ChoiceField(
            label=text, choices=choices, initial=current, required=False, widget=widget
        )
        return self[name]

    def _add_question(self, question: dict[str, Any]) -> forms.BoundField:
        if not question["options"]:
            name = f"answer-{len(self.keys)}"
            self.keys[name] = question["key"]
            self.fields[name] = forms.CharField(
                label=question["text"], initial=question["answer"], required=False, max_length=40
            )
            return self[name]
        few = len(question["options"]) <= 4
        choices = question["options"] if few else [("", gettext("Choose…")), *question["options"]]
        return self._add(
            question["key"], question["answer"], choices, question["text"], forms.RadioSelect if few else None
        )

    def answers(self) -> dict[str, str]:
        """The earlier answers, and whatever has now been set differently from what the preview showed."""
        given = {key: self.cleaned_data[name] for name, key in self.keys.items() if name in self.changed_data}
        return {**self.job.options, **{key: answer for key, answer in given.items() if answer}}


def _column_choices() -> list[tuple[str, Any]]:
    named = sorted(((use, label(use)) for use in uses()), key=lambda choice: choice[1].casefold())
    return [
        (UNUSED, gettext("Not used")),
        (gettext("Values"), [choice for choice in named if not choice[0].startswith(UNIT_OF)]),
        (gettext("Units of another column"), [choice for choice in named if choice[0].startswith(UNIT_OF)]),
    ]

"""The whole relief file as one ZIP. It is made and sent as the archive of sheets is."""

import hashlib
from collections.abc import Iterator

from django.utils import translation
from django.utils.translation import gettext as _

from discalc import sheets
from discalc.lists import sheet_archive
from discalc.lists.models import Job, JobState, Outcome
from discalc.lists.progress import Run
from discalc.plant import documents as plant
from discalc.plant.attachments import free_name
from discalc.plant.models import StoredFile
from discalc.projects import documents
from discalc.projects.models import Device
from sizing.lists.writing import as_xlsx

# Path, what it is, and its content. An attachment is stored already, so it is only named.
Document = tuple[str, str, bytes | sheets.Attachment]


def make(run: Run) -> None:
    job = run.job
    layout = sheets.Layout(**job.options)
    with translation.override(layout.language):
        for device in sheet_archive.remaining_devices(run):
            if device is None:
                return
            made, folder = list(_documents_of(device, layout)), _folder_of(device)
            about = [device.tag, device.equipment, device.document_number, *plant.verdict_cells(device)]
            with run.committing(report={"last_device": device.pk}, crashes=0):
                for name, remark, content in made:
                    _store(
                        job, f"{folder}/{name}" if content else "", content, tag=device.tag, about=about, remark=remark
                    )
        whole = {
            "relief-summary.pdf": plant.relief_summary(job.project, layout),
            "plant-status.xlsx": plant.workbook(job.project),
            "index.xlsx": _index(job),
        }
    with run.committing(state=JobState.DONE):
        for name, content in whole.items():
            job.files.create(name=name, content=content)


def entries(job: Job) -> Iterator[tuple[str, bytes]]:
    yield from sheet_archive.stored_files(job)
    for details in list(job.lines.filter(details__is_attached=True).values_list("details", flat=True)):
        yield details["file"], StoredFile.read(details["digest"])


def _documents_of(device: Device, layout: sheets.Layout) -> Iterator[Document]:
    """Nothing is signed for this. What is not in force is marked so, and lies in a folder of its own."""
    names: list[str] = []
    for path, pdf, remark in sheet_archive.sheets_of(device, layout, signed_by=None):
        folder, _slash, name = path.rpartition("/")
        names.append(free_name(name, names))
        yield f"{folder}/{names[-1]}", f"{_('Calculation sheet')} · {remark}", pdf
    if device.is_header:
        return
    in_force = device.revision_in_force
    try:
        pdf = documents.revision_datasheet(in_force, layout) if in_force else documents.draft_datasheet(device, layout)
    except sheets.SheetError as refusal:
        yield "", f"{_('Purchase datasheet')} · {refusal}", b""
    else:
        name = sheets.filename(sheets.Heading(tag=device.tag, revision=in_force.label if in_force else ""), "datasheet")
        yield f"{'issued' if in_force else 'not-issued'}/{name}", _("Purchase datasheet"), pdf
    yield from _attachments_of(device)


def _attachments_of(device: Device) -> Iterator[Document]:
    """Each file once, with the first that lists it: the revision in force, one in review, or the draft."""
    in_force = device.revision_in_force
    holders = [
        ("issued" if each == in_force else "not-in-force", f"{_('Revision')} {each}", each.record.attached)
        for each in sorted(device.current_revisions, key=lambda each: each != in_force)
    ]
    holders.append(("not-issued", _("Not issued"), [sheets.Attachment(**each) for each in device.attached]))
    paths: dict[str, tuple[str, str]] = {}
    for folder, holder, attached in holders:
        for each in (each for each in attached if each.digest not in paths):
            name = free_name(each.name, [taken for place, taken in paths.values() if place == folder])
            paths[each.digest] = folder, name
            remark = " · ".join(filter(None, (_("Attachment"), holder, each.title)))
            yield f"{folder}/attachments/{name}", remark, each


def _store(job: Job, path: str, content: bytes | sheets.Attachment, **details: object) -> None:
    if isinstance(content, sheets.Attachment):
        details |= {"digest": content.digest, "is_attached": True}
    elif content:
        details["digest"] = hashlib.sha256(content).hexdigest()
        job.files.create(name=path, content=content)
    job.lines.create(outcome="" if content else Outcome.BAD, details={"file": path, **details})


def _folder_of(device: Device) -> str:
    """Two tags can give one file name, but not one running number."""
    name = sheets.filename(sheets.Heading(tag=device.tag)).removesuffix(".pdf")
    return f"{'headers' if device.is_header else 'equipment'}/{name}_{device.serial:03}"


def _index(job: Job) -> bytes:
    headings = [_("Tag"), _("Protected equipment"), _("Document number"), *plant.verdict_headings()]
    own = [_("What the file is"), _("File"), "SHA-256"]
    lines = (line.details for line in job.lines.iterator())
    rows = ([*each["about"], each["remark"], each["file"], each.get("digest")] for each in lines)
    return as_xlsx({_("Index"): ([*headings, *own], rows)}, widths=dict.fromkeys(own, 66))

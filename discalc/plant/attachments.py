"""Attaching files to equipment. The equipment lists them, so a revision freezes them with everything else."""

import re
from collections.abc import Collection
from dataclasses import asdict
from itertools import chain, count
from pathlib import PurePosixPath
from typing import Any

from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.limits.calculating import calculating_first
from discalc.plant.models import StoredFile
from discalc.projects.editing import commit, editing
from discalc.projects.errors import RefusedError
from discalc.projects.models import Device, Event
from discalc.sheets import Attachment

LARGEST_MB = 20
LARGEST = LARGEST_MB * 1024 * 1024
MOST = 50  # of one item of equipment
_LONGEST_STEM, _LONGEST_SUFFIX = 100, 12


def too_large() -> str:
    message = _("The file is larger than the limit of %(limit)s MB. Attach an extract, or a scan of lower resolution.")
    return message % {"limit": LARGEST_MB}


def free_name(wanted: str, taken: Collection[str]) -> str:
    r"""A name that every file system accepts, and that differs from the others in more than its letter case.

    >>> free_name(r"C:\scans\P&ID 12?.pdf", ["p&id 12_.pdf"]), free_name("..", [])
    ('P&ID 12_ (2).pdf', 'file')
    """
    name = "".join(each if each.isprintable() else " " for each in re.split(r"[/\\]", wanted)[-1])
    path = PurePosixPath(re.sub(r'[<>:"|?*]', "_", name).strip(" .") or "file")
    stem, suffix = (path.stem, path.suffix) if len(path.suffix) <= _LONGEST_SUFFIX else (path.name, "")
    stem, used = stem[:_LONGEST_STEM], {each.casefold() for each in taken}
    names = chain([stem + suffix], (f"{stem} ({number}){suffix}" for number in count(2)))
    return next(each for each in names if each.casefold() not in used)


def with_attachment(listed: list[dict[str, Any]], new: Attachment) -> list[dict[str, Any]]:
    """The list of `Device.attachments` with this one. A file is listed once, under its latest title."""
    live = [each for each in listed if not each.get("removed")]
    if any(each["digest"] == new.digest for each in live):
        return [each | {"title": new.title} if each["digest"] == new.digest else each for each in listed]
    if len(live) >= MOST:
        raise RefusedError(_("Equipment holds at most %(limit)s attachments. Remove one first.") % {"limit": MOST})
    name = free_name(new.name, [each["name"] for each in live])
    return [*(each for each in listed if each["digest"] != new.digest), asdict(new) | {"name": name}]


def find(device: Device, digest: str) -> Attachment | None:
    """Also one that was removed, since a revision or the history may name it."""
    found = next((each for each in device.attachments if each["digest"] == digest), None)
    return Attachment(**{name: value for name, value in found.items() if name != "removed"}) if found else None


@calculating_first
def attach(device: Device, user: User, name: str, title: str, content: bytes) -> Attachment:
    file = StoredFile.of(content)
    with editing(device, user):
        file.keep()
        return _list(device, user, Attachment(name=name, title=title, size=len(content), digest=file.digest))


@calculating_first
def restore(device: Device, user: User, attachment: Attachment) -> None:
    with editing(device, user):
        _list(device, user, attachment)


@calculating_first
def remove(device: Device, user: User, attachment: Attachment) -> None:
    with editing(device, user):
        if any(each["digest"] == attachment.digest for each in device.attached):
            device.attachments = [
                each | {"removed": True} if each["digest"] == attachment.digest else each for each in device.attachments
            ]
            commit(device, user, Event.Kind.ATTACHMENT_REMOVED, subject=attachment.name, note=_note(attachment))


def _list(device: Device, user: User, attachment: Attachment) -> Attachment:
    before, device.attachments = device.attachments, with_attachment(device.attachments, attachment)
    listed = find(device, attachment.digest) or attachment
    if device.attachments != before:
        commit(device, user, Event.Kind.ATTACHED, subject=listed.name, note=_note(listed))
    return listed


def _note(attachment: Attachment) -> str:
    return f"{attachment.title}\nSHA-256 {attachment.digest}".strip()

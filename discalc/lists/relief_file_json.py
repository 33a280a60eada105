"""The parts of a project's JSON that are no inputs: its own causes, its action items and the attached files."""

from base64 import b64decode, b64encode
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from discalc.lists.models import Job
from discalc.lists.plans import DevicePlan
from discalc.plant import actions, attachments, own_causes
from discalc.plant.forms import ActionChangeForm, AttachmentForm
from discalc.plant.models import Action, StoredFile
from discalc.projects.causes import OWN, cause_label, is_cause
from discalc.projects.errors import RefusedError
from discalc.projects.models import Project
from discalc.projects.names import name_key
from discalc.sheets import Attachment
from sizing.engine.common.text import quoted
from sizing.lists.case_files import FileError

_ACTION = ("tag", *Action.DETAILS)


def written_actions(project: Project) -> list[dict[str, str]]:
    return [_as_text(each.device.tag if each.device else "", each.details()) for each in _stored_actions(project)]


def written_files(attached: Iterable[Mapping[str, Any]], room: int) -> dict[str, str]:
    """As many as fit into this number of bytes, the smallest first, so that the JSON can be imported again."""
    files = {}
    for size, digest in sorted({(each["size"], each["digest"]) for each in attached}):
        room -= size * 4 // 3 + 100
        if room >= 0:
            files[digest] = b64encode(StoredFile.read(digest)).decode()
    return files


def files_in(document: Mapping[str, Any]) -> dict[str, StoredFile]:
    """By the digest of their content, whatever the document says it is."""
    try:
        files = [StoredFile.of(b64decode(each, validate=True)) for each in document.get("files", {}).values()]
    except (AttributeError, TypeError, ValueError):
        raise FileError(_("The attached files in this JSON are damaged. Export the project again.")) from None
    return {each.digest: each for each in files if each.content}


def sizes_at_hand(document: Mapping[str, Any], stored: Iterable[DevicePlan]) -> dict[str, int]:
    """Of the files that the document or this project holds. A digest alone must not reach another project's file."""
    sizes = {each["digest"]: each["size"] for plan in stored for each in plan.attachments}
    return sizes | {digest: len(file.content) for digest, file in files_in(document).items()}


def attach_all(plan: DevicePlan, listed: list[Any], sizes: Mapping[str, int]) -> Iterator[str]:
    """Adds to the plan's attachments, and tells of those that it cannot add."""
    removed = {each["digest"] for each in plan.attachments if each.get("removed")}
    for each in listed:
        texts = {name: each.get(name, "") for name in ("name", "title", "digest")} if isinstance(each, dict) else None
        if texts is None or not all(isinstance(text, str) for text in texts.values()):
            raise RefusedError(_("%(name)s has the wrong type of value.") % {"name": quoted("attachments")})
        if error := AttachmentForm({"title": texts["title"]}).errors.get("title"):
            raise RefusedError(f"{AttachmentForm.base_fields['title'].label}: {error[0]}")
        name = {"name": attachments.free_name(texts["name"], ())}
        if texts["digest"] in removed:
            yield _("The attachment “%(name)s” was removed from this equipment, and stays removed.") % name
        elif texts["digest"] not in sizes:
            yield _("The content of the attachment “%(name)s” is not in this file. Attach it after the import.") % name
        else:
            new = Attachment(**texts, size=sizes[texts["digest"]])
            plan.attachments = attachments.with_attachment(plan.attachments, new)


def additions(
    document: Mapping[str, Any], project: Project, tags: Collection[str], notices: list[str]
) -> dict[str, Any]:
    """The causes and action items that the project lacks. `tags` are the keys of its equipment after the import."""
    causes, items = document.get("own_causes", []), document.get("actions", [])
    for name, listed in (("own_causes", causes), ("actions", items)):
        if not isinstance(listed, list):
            raise FileError(_("%(name)s has the wrong type of value.") % {"name": quoted(name)})
    own, new = list(project.own_causes), []
    for cause in causes:
        try:
            if not (isinstance(cause, str) and cause.startswith(OWN) and is_cause(cause)):
                raise RefusedError(_("%(name)s does not belong here.") % {"name": quoted(str(cause))})
            own = own_causes.with_cause(own, cause)
        except RefusedError as refusal:
            notices.append(_("A cause is not imported: %(reason)s") % {"reason": refusal})
    stored = written_actions(project)
    whole, texts = {tuple(each.values()) for each in stored}, {(name_key(e["tag"]), e["text"]) for e in stored}
    for number, item in enumerate(items, 1):
        try:
            action = _read_action(item, tags)
            if (name_key(action["tag"]), action["text"]) not in texts:
                new.append(action)
            elif tuple(action.values()) not in whole:
                raise RefusedError(_("The project has this item with other details, and keeps them."))
        except RefusedError as refusal:
            notices.append(
                _("Action item %(number)s is not imported: %(reason)s") % {"number": number, "reason": refusal}
            )
    added = own[len(project.own_causes) :]
    notices[:0] = [_("The project gets the cause “%(name)s”.") % {"name": cause_label(each)} for each in added]
    notices[:0] = [_("New action items: %(count)s.") % {"count": len(new)}] if new else []
    return {"new_causes": added, "new_actions": new}


def save(job: Job, document: Mapping[str, Any], plans: Iterable[DevicePlan]) -> None:
    """After the equipment is saved, and in the same transaction."""
    files = files_in(document)
    for digest in files.keys() & {each["digest"] for plan in plans for each in plan.attachments}:
        files[digest].keep()
    for cause in job.report["new_causes"]:
        own_causes.add(job.project, job.user, cause)
    for item in job.report["new_actions"]:
        device = job.project.devices.tagged(item["tag"]).first() if item["tag"] else None
        if item["tag"] and not device:
            raise RefusedError(_("The equipment has been deleted."))
        actions.add(
            job.project, job.user, device, {name: item[name] for name in Action.DETAILS} | {"due": item["due"] or None}
        )


def _stored_actions(project: Project) -> Iterable[Action]:
    return project.actions.live().select_related("device")


def _as_text(tag: str, details: Mapping[str, Any]) -> dict[str, str]:
    return {"tag": tag} | {name: str(details[name] or "") for name in Action.DETAILS}


def _read_action(item: Any, tags: Collection[str]) -> dict[str, str]:
    if not isinstance(item, dict) or item.keys() - set(_ACTION) or not all(isinstance(e, str) for e in item.values()):
        raise RefusedError(
            _("This must be a JSON object with these fields: %(names)s.") % {"names": ", ".join(_ACTION)}
        )
    form = ActionChangeForm({"state": Action.OPEN, **item, "version": 0})
    for name, errors in form.errors.items():
        raise RefusedError(f"{form.fields[name].label}: {errors[0]}")
    if (tag := item.get("tag", "")) and name_key(tag) not in tags:
        raise RefusedError(_("The project has no such equipment."))
    return _as_text(tag, form.details())

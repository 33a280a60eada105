from typing import Any

from django.db import transaction
from django.http import HttpRequest
from ninja import Query, Router, Status

from discalc.accounts.access import signed_in
from discalc.api import answers
from discalc.api.bodies import NewProject, ProjectChange
from discalc.api.common import Paging, blaming, require_unissued
from discalc.api.errors import refusals
from discalc.plant import own_causes
from discalc.projects import managing
from discalc.projects.access import changing, fetch
from discalc.projects.models import Membership, Project, Revision
from discalc.projects.models.project import MANAGE
from discalc.projects.numbering import require_free_prefix

router = Router(tags=["Projects"])


@router.get("/projects", summary="List your projects", response={200: answers.Projects} | refusals(401, 422))
def list_projects(request: HttpRequest, paging: Query[Paging]) -> dict[str, Any]:
    places = signed_in(request).memberships.filter(project__in=Project.objects.live())
    return paging.of(places.select_related("project").order_by("project"), _shown)


@router.post("/projects", summary="Create a project", response={201: answers.Project} | refusals(400, 401, 409, 422))
def create_project(request: HttpRequest, body: NewProject) -> Status[Any]:
    user, details = signed_in(request), body.given()
    causes = details.pop("own_causes", [])
    with transaction.atomic():
        with blaming("name"):
            project = managing.create_project(user, details)
        with blaming("own_causes"):
            own_causes.replace(project, user, causes, project.version)
    return Status(201, get_project(request, project.pk))


@router.get("/projects/{id}", summary="Read a project", response={200: answers.Project} | refusals(401, 404, 422))
def get_project(request: HttpRequest, id: int) -> dict[str, Any]:
    _project, member = fetch(request, Project, id)
    return _shown(member)


@router.patch(
    "/projects/{id}",
    summary="Change a project",
    response={200: answers.Project} | refusals(400, 401, 403, 404, 409, 422),
)
def change_project(request: HttpRequest, id: int, body: ProjectChange) -> dict[str, Any]:
    """Needs the owner role."""
    project, _member = fetch(request, Project, id, MANAGE)
    user, details = signed_in(request), body.given()
    version, causes = details.pop("version"), details.pop("own_causes", None)
    with changing(project, user, MANAGE):
        if causes is not None:
            with blaming("own_causes"):
                version = own_causes.replace(project, user, causes, version)
        with blaming("document_prefix"):
            require_free_prefix(project, details.get("document_prefix", project.document_prefix))
        with blaming("name"):
            managing.edit_project(project, user, project.details() | details, version)
        return get_project(request, id)


@router.delete("/projects/{id}", summary="Delete a project", response={204: None} | refusals(401, 403, 404, 409, 422))
def delete_project(request: HttpRequest, id: int) -> Status[None]:
    """Needs the owner role. Refused if the project has an issued revision. It can be restored in a browser."""
    project, _member = fetch(request, Project, id, MANAGE)
    with changing(project, signed_in(request), MANAGE):
        require_unissued(Revision.objects.filter(device__project=project))
        managing.set_deleted(project, signed_in(request), deleted=True)
    return Status(204, None)


def _shown(member: Membership) -> dict[str, Any]:
    project = member.project
    return {
        "id": project.pk,
        "version": project.version,
        **project.details(),
        "own_causes": project.own_causes,
        "role": member.role,
    }

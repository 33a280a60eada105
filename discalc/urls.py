from django.http import HttpRequest, HttpResponse
from django.urls import include, path
from django.views.decorators.http import require_safe

from discalc.administration.site import site
from discalc.api.urls import api
from discalc.web import language


@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    return HttpResponse("ok\n", content_type="text/plain")


handler400 = "discalc.hosting.outages.bad_request"
handler500 = "discalc.hosting.outages.server_error"

urlpatterns = [
    path("", include("sizing.urls")),
    path("", include("discalc.projects.urls")),
    path("", include("discalc.plant.urls")),
    path("", include("discalc.headers.urls")),
    path("", include("discalc.lists.urls")),
    path("", include("discalc.sheets.urls")),
    path("account/", include("discalc.accounts.urls")),
    path("admin/", site.urls),
    path("api/v1/", api.urls),
    path("manual/", include("discalc.manual.urls")),
    path("language/<slug:code>/", language.switch, name="language"),
    path("healthz", healthz, name="healthz"),
]

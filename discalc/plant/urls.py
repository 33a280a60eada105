from django.urls import path

from discalc.plant.views import actions, attachments, causes, status

urlpatterns = [
    path("projects/<int:pk>/status/", status.page, name="project-status"),
    path("projects/<int:pk>/summary.pdf", status.relief_summary, name="project-summary"),
    path("projects/<int:pk>/causes/", causes.causes, name="project-causes"),
    path("projects/<int:pk>/actions/", actions.listing, name="project-actions"),
    path("projects/<int:pk>/actions/new/", actions.add_to_project, name="action-new"),
    path("projects/<int:pk>/actions/<int:number>/", actions.edit, name="action"),
    path("devices/<int:pk>/actions/new/", actions.add_to_device, name="device-action-new"),
    path("devices/<int:pk>/attachments/new/", attachments.add, name="attachment-new"),
    path("devices/<int:pk>/attachments/<slug:digest>/", attachments.download, name="attachment"),
    path("devices/<int:pk>/attachments/<slug:digest>/remove/", attachments.remove, name="attachment-remove"),
    path("devices/<int:pk>/attachments/<slug:digest>/restore/", attachments.restore, name="attachment-restore"),
    path("revisions/<int:pk>/attachments/<slug:digest>/", attachments.download_as_issued, name="revision-attachment"),
]

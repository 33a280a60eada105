from django.urls import path

from discalc.lists import nameplate_views, sample_views, views

urlpatterns = [
    path("relief-list.xlsx", views.template, name="list-template"),
    path("projects/sample/", sample_views.open_sample, name="project-sample"),
    path("projects/<int:pk>/import/", views.upload, name="list-import"),
    path("projects/<int:pk>/nameplates/", nameplate_views.import_nameplates, name="nameplate-import"),
    path("projects/<int:pk>/export/", views.export, name="list-export"),
    path("projects/<int:pk>/jobs/<int:job_pk>/", views.job_page, name="list-job"),
    path("projects/<int:pk>/jobs/<int:job_pk>/answer/", views.answer, name="list-answer"),
    path("projects/<int:pk>/jobs/<int:job_pk>/discard/", views.discard, name="list-discard"),
    path("projects/<int:pk>/jobs/<int:job_pk>/download/", views.download, name="list-download"),
]

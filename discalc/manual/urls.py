from django.urls import path

from discalc.manual import views

urlpatterns = [
    path("", views.page, name="manual"),
    path("search/", views.results, name="manual-search"),
    path("<slug:name>/", views.page, name="manual-page"),
    path("<slug:name>.png", views.picture, name="manual-picture"),
]

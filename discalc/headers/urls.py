from django.urls import path

from discalc.headers import views

urlpatterns = [
    path("projects/<int:pk>/headers/new/", views.create, name="header-new"),
    path("headers/<int:pk>/", views.page, name="header"),
    path("headers/<int:pk>/edit/", views.edit, name="header-edit"),
    path("headers/<int:pk>/calculate/", views.calculate, name="header-calculate"),
    path("headers/<int:pk>/events/new/", views.event, name="header-event-new"),
    path("headers/<int:pk>/events/<int:number>/", views.event, name="header-event"),
]

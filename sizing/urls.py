from django.urls import path

from sizing.calculator.library_forms import DiscForm, FluidForm
from sizing.views import calculator, library, reference

urlpatterns = [
    path("", calculator.calculator, name="calculator"),
    path("reference/", reference.fluids, name="reference"),
    path("reference/factors/", reference.factors, name="reference-factors"),
    path("library/", library.overview, name="library"),
    path("library/discs/new/", library.edit, {"form": DiscForm}, name="library-disc-new"),
    path("library/discs/<int:pk>/", library.edit, {"form": DiscForm}, name="library-disc"),
    path("library/discs/<int:pk>/delete/", library.delete, {"form": DiscForm}, name="library-disc-delete"),
    path("library/fluids/new/", library.edit, {"form": FluidForm}, name="library-fluid-new"),
    path("library/fluids/<int:pk>/", library.edit, {"form": FluidForm}, name="library-fluid"),
    path("library/fluids/<int:pk>/delete/", library.delete, {"form": FluidForm}, name="library-fluid-delete"),
]

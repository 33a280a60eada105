from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from sizing.engine.common import pipes
from sizing.engine.equations.gas import flow_constant
from sizing.engine.fields.valve import ORIFICES
from sizing.models import Chemical, Gas, GasConstant, Liquid, RealFluid, SonicLimit, SuperheatRow

_LONGEST_QUERY = 120


@require_safe
def fluids(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()[:_LONGEST_QUERY]
    tables: dict[str, type[Gas | Liquid | RealFluid | Chemical]] = {
        "gases": Gas,
        "liquids": Liquid,
        "real_fluids": RealFluid,
        "chemicals": Chemical,
    }
    found = {name: [row for row in model.objects.all() if row.answers_to(query)] for name, model in tables.items()}
    context = found | {"query": query, "found_any": any(found.values())}
    return render(request, "sizing/reference/fluids.html", context)


@require_safe
def factors(request: HttpRequest) -> HttpResponse:
    context = {
        "constants": [(row, float(flow_constant(row.k))) for row in GasConstant.objects.all()],
        "superheat": SuperheatRow.objects.all(),
        "sonic_limits": SonicLimit.objects.all(),
        "sizes": [
            (pipes.size_name(size), pipes.dn(size), pipes.bores()[size], pipes.standard_area(size))
            for size in pipes.DISC_SIZES
        ],
        "orifices": ORIFICES,
    }
    return render(request, "sizing/reference/factors.html", context)

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from sizing.calculator.page import calculator_page


@csrf_exempt  # it changes nothing, and a token outdated by signing in elsewhere must not cost the form
@require_http_methods(["GET", "HEAD", "POST"])
def calculator(request: HttpRequest) -> HttpResponse:
    return calculator_page(request)

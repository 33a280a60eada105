from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from sizing.calculator.page import calculator_page


@csrf_exempt  # The view changes nothing, and the form must not be lost when signing in elsewhere renews the token.
@require_http_methods(["GET", "HEAD", "POST"])
def calculator(request: HttpRequest) -> HttpResponse:
    return calculator_page(request)

"""Work to do before the first request, so that a fault shows at start-up."""

import sys

from .content import Layout
from .keys import certificate_warning, site_identity


def prepare() -> None:
    """Make the signing key if there is none. Raises `SheetError` if the key is set up wrongly.

    A certificate that is out of date stops only signing, so that gets a warning.
    """
    site_identity()
    if warning := certificate_warning():
        print(warning, file=sys.stderr)


def warm_up() -> None:
    """Start the typesetter, with its fonts and styles. Call it in each worker, before that has other threads."""
    from .rendering import render
    from .typesetter import typesetter

    typesetter.move_to_own_process()
    render("<p>discalc <b>discalc</b> <i>discalc</i>", Layout())

import argparse
import os
import sys
import tempfile
from importlib import import_module

import django

MODULES = {
    "start": "start",
    "lists": "engine",
    "arrays": "engine",
    "flux": "engine",
    "panel": "pages",
    "devices": "equipment",
    "loads": "loads",
    "fluids": "fluids",
    "lines": "lines",
    "vessel": "vessel",
    "sheet": "pages",
    "project": "pages",
    "plant": "plant",
    "header": "header",
    "users": "load",
    "heavy": "heavy",
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="./run benchmark", description="Exits with 1 if a target is missed.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(MODULES)}; default all")
    names = parser.parse_args().names or list(MODULES)
    if unknown := [name for name in names if name not in MODULES]:
        parser.error(f"no benchmark is called {unknown[0]}")
    with tempfile.TemporaryDirectory(prefix="discalc-benchmark-") as folder:
        # A server of its own, whatever the environment points at.
        for name in [name for name in os.environ if name.startswith("DISCALC_") or name == "DATABASE_URL"]:
            del os.environ[name]
        os.environ.update(DISCALC_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="discalc.settings")
        django.setup()
        import_module("discalc.hosting.installation").set_up()
        missed = False
        for name in names:
            for figure in getattr(import_module(f"benchmarks.{MODULES[name]}"), name)():
                print(figure, flush=True)
                missed |= not figure.met
    return int(missed)


sys.exit(main())

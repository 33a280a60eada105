"""The `discalc` command: Django's management commands, with discalc's own listed first."""

import atexit
import gc
import os
import sys
from importlib import import_module
from io import TextIOWrapper

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

_USAGE = """\
usage: discalc COMMAND [options]

  serve    set up the data folder and run the server
  worker   run long imports and exports in a process separate from `serve`
  size     calculate the cases in a file
  sheet    write the signed calculation sheet of a case
  verify   check that this server signed a PDF and that it is unaltered
  backup   write the server's data, sheets and keys to one file
  restore  restore a backup into a new installation

`discalc COMMAND --help` gives a command's options, and `discalc help` lists every command."""
_BROKEN_PIPE = 128 + 13  # as a shell reports SIGPIPE, which Windows lacks


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        print(_USAGE)
    elif arguments in (["--version"], ["version"]):
        from sizing.engine import __version__

        print(f"discalc {__version__}")
    else:
        try:
            _start(arguments[0])
            execute_from_command_line(["discalc", *arguments])
        except ImproperlyConfigured as error:
            print(f"discalc: {error}", file=sys.stderr)
            sys.exit(2)
        except BrokenPipeError:  # as under `| head`; without this, flushing at exit would fail once more
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(_BROKEN_PIPE)


def _start(command: str) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "discalc.core_settings" if command == "size" else "discalc.settings"
    import_module(os.environ["DJANGO_SETTINGS_MODULE"])  # Django would report a wrong setting as an unknown command.
    # When output is redirected, Windows uses a code page that may lack the letters of a tag.
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Imports create many objects but no garbage. Collecting during them and at exit would take a fifth of the start-up.
    gc.disable()
    django.setup()
    gc.freeze()
    gc.enable()
    atexit.register(gc.freeze)

    from sizing.engine.real.coolprop_library import coolprop, load_fluids_on_demand

    load_fluids_on_demand()
    if command == "size":
        gc.set_threshold(100_000)  # More libraries load as a case needs them.
        coolprop()  # before thermo imports it the slow way

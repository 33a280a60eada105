"""The commands start CoolProp with each fluid's saturation curves left until it is used. No digit may change."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from sizing.engine import solve
from sizing.engine.real.coolprop_library import coolprop, load_fluids_on_demand, new_state

ROOT = Path(__file__).parents[3]


def readings(state):
    library, found = coolprop(), [state.p_critical(), state.T_critical(), state.rhomass_critical()]
    pascal, kelvin = found[:2]
    for inputs in (
        (library.PQ_INPUTS, 0.3 * pascal, 0),
        (library.QT_INPUTS, 1, 0.999 * kelvin),
        (library.PT_INPUTS, 0.5 * pascal, 1.02 * kelvin),
        (library.PT_INPUTS, 0.9 * pascal, 0.8 * kelvin),
    ):
        with suppress(ValueError):
            state.update(*inputs)
            found += [state.T(), state.p(), state.rhomass(), state.hmass(), state.smass()]
            found.append(state.viscosity())
        with suppress(ValueError):
            state.update(library.PSmass_INPUTS, 0.6 * state.p(), state.smass())
            found += [state.T(), state.rhomass()]
    return found


def fluids():
    return coolprop().get_global_param_string("fluids_list").split(",")


def python(*arguments, **options):
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    done = subprocess.run([sys.executable, *arguments], cwd=ROOT, env=buffered, capture_output=True, **options)
    assert not done.stderr
    return done.stdout


def test_every_fluid_alone_gives_the_digits_of_a_plain_import():
    bare, *completed = map(json.loads, python("-m", "tests.engine.real.test_quick_start").splitlines())
    plain = {fluid: readings(coolprop().AbstractState("HEOS", fluid)) for fluid in fluids()}
    assert dict(completed) == plain
    assert bare != plain["Water"]  # or the curves were never left out


def test_the_command_gives_cases_of_real_fluids_the_digits_of_the_library():
    files = [ROOT / "tests" / "cases" / f"{name}.json" for name in ("beyond", "fluids")]
    cases = [entry["case"] for file in files for entry in json.loads(file.read_text())]
    printed = json.loads(python("manage.py", "size", "-", "--json", input=json.dumps(cases).encode()))
    assert printed == [json.loads(json.dumps(solve(case).as_dict())) for case in cases]


if __name__ == "__main__":
    load_fluids_on_demand()
    print(json.dumps(readings(coolprop().AbstractState("HEOS", "Water"))), flush=True)
    for each in fluids():
        if not os.fork():  # so that no fluid profits from another's having been loaded
            print(json.dumps([each, readings(new_state(each))]), flush=True)
            os._exit(0)
        os.wait()

"""Running out of work is its own error. It never gives another number or another reason."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from sizing.engine import solve
from sizing.engine.common import work
from sizing.engine.study.device import solve_device

MIXTURE = {"composition": "propane 30; hexane 40; decane 30", "composition_basis": "mole"}
FIRE = MIXTURE | {"service": "gas", "load": "fire_wetted", "application": "fire", "wetted_area": "20 m2"}
FIRE |= {"mawp": "7 barg"}
LINE = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "8 m", "rise": "3 m"}, {"type": "exit"}]
FLASHING = MIXTURE | {"service": "two_phase", "quality": 0, "properties": "real", "mawp": "13 barg", "flow": "5 kg/s"}
IN_A_LINE = FLASHING | {"method": "kr", "piping": LINE}


def work_of(case):
    """What the case has spent by its last step."""
    accounts = []
    with work.watched_by(lambda: accounts.append(work._account.get())):
        assert solve(case).status == "pass"
    return accounts[-1].spent


@pytest.mark.parametrize("case", [FIRE, FLASHING, IN_A_LINE], ids=["fire", "nozzle", "line"])
def test_wherever_the_work_runs_out_the_case_is_refused_for_that(case, monkeypatch):
    whole, needed = solve(case).as_dict(), work_of(case)
    for fraction in (0.001, 0.05, 0.2, 0.4, 0.6, 0.8, 0.95, 0.9999):
        monkeypatch.setattr(work, "MOST_WORK", fraction * needed)
        result = solve(case)
        [error] = result.errors
        assert (result.status, error.field, dict(result.values)) == ("invalid", "composition", {})
        assert "takes too long to calculate" in error.message

    monkeypatch.setattr(work, "MOST_WORK", needed)  # Its tables and steps are built later, outside the limit.
    assert solve(case).as_dict() == whole


def test_the_work_of_a_case_does_not_depend_on_what_was_solved_before_or_beside_it():
    first = work_of(IN_A_LINE)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(work_of, [IN_A_LINE, FIRE, IN_A_LINE]))[::2] == [first, first]


def test_the_scenarios_of_a_device_share_the_limit_and_the_refusal(monkeypatch):
    air = {"service": "gas", "fluid": "Air", "mawp": "7 barg", "temperature": "300 K", "flow": "1 kg/s"}
    monkeypatch.setattr(work, "MOST_WORK", 1.5 * work_of(FIRE))
    assert solve_device([air, FIRE]).status == "pass"

    device = solve_device([air, FIRE, FIRE])
    assert [each.status for each in device.results] == ["invalid"] * 3
    assert "scenarios of this device take too long" in device.results[0].errors[0].message
    with work.unlimited():
        assert solve_device([air, FIRE, FIRE]).status == "pass"


def test_a_long_line_of_a_pure_fluid_counts_too(monkeypatch):
    air = {"service": "gas", "fluid": "Air", "mawp": "7 barg", "temperature": "300 K", "flow": "1 kg/s"}
    monkeypatch.setattr(work, "MOST_WORK", 100)
    [error] = solve(air | {"method": "kr", "kr_model": "equilibrium", "piping": LINE}).errors
    assert error.field == "piping" and "combine parts" in error.message


def test_the_host_can_stop_a_calculation_and_the_next_is_unharmed():
    class Stop(work.Interruption):
        pass

    before, steps = solve(IN_A_LINE).as_dict(), iter(range(200))

    def stop_soon():
        if next(steps, None) is None:
            raise Stop

    with pytest.raises(Stop), work.watched_by(stop_soon):
        solve(IN_A_LINE)
    assert solve(IN_A_LINE).as_dict() == before


def test_a_paused_flash_leaves_the_property_library_to_other_threads():
    steps, meanwhile = iter(range(10**9)), []

    def pause_once():
        if next(steps) == 100:
            other = threading.Thread(target=lambda: meanwhile.append(solve(FLASHING).status), daemon=True)
            other.start()
            other.join(60)

    with work.watched_by(pause_once):
        paused = solve(FIRE)
    assert meanwhile == ["pass"] and paused.values == solve(FIRE).values

"""A request's and a client's calculation time, and how slow requests share a web worker. The clock is our own."""

import json
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from urllib.parse import unquote

import pytest
from django.urls import reverse

from discalc.limits import rates, slow_requests
from discalc.limits.models import Counter
from discalc.limits.slow_requests import Traffic
from discalc.limits.turns import Turns
from discalc.projects.models import Device
from sizing.calculator.address import case_query
from sizing.engine.study import solver

pytestmark = pytest.mark.django_db


@pytest.fixture
def each_case_takes(monkeypatch):
    """each_case_takes(10) makes every calculation cost 10 s of the processor's time, and gives those begun so far."""
    monkeypatch.setattr(slow_requests, "_LOOK_EVERY", 0)
    monkeypatch.setattr(slow_requests, "traffic", Traffic())

    def arrange(seconds):
        begun, study = [], solver.study
        clock = SimpleNamespace(monotonic=time.monotonic, thread_time=lambda: seconds * len(begun))
        monkeypatch.setattr(slow_requests, "time", clock)
        monkeypatch.setattr(solver, "study", lambda readings: (readings and begun.append(readings)) or study(readings))
        return begun

    return arrange


def size(client, body, **extra):
    return client.post("/api/v1/size", json.dumps(body), "application/json", **extra)


def test_a_list_that_takes_a_minute_is_solved(client, air, each_case_takes):
    each_case_takes(3)
    assert [each["status"] for each in size(client, [air] * 20).json()] == ["pass"] * 20


def test_a_list_that_would_take_an_hour_is_stopped_and_told_how_to_split(client, air, each_case_takes):
    begun = each_case_takes(3.6)
    response = size(client, [air] * 1000)
    [error] = response.json()["errors"]
    assert (response.status_code, len(begun)) == (413, 34)  # 34 x 3.6 s is the first to pass 120 s
    assert "more than 120 seconds" in error["message"] and "33 of the 1000 cases" in error["message"]
    assert "at most 16 cases" in error["message"] and size(client, [air] * 16).status_code == 200


def test_the_limit_can_be_lifted(client, air, each_case_takes, settings):
    settings.REQUEST_SECONDS = 0
    each_case_takes(100)
    assert size(client, [air] * 3).status_code == 200


def test_a_client_has_an_allowance_that_only_slow_requests_use(client, air, each_case_takes, let_pass):
    each_case_takes(10)
    assert [size(client, [air] * 10).status_code for _list in range(6)] == [200] * 6
    refused = size(client, [air] * 10)
    assert refused.status_code == 429 and 0 < int(refused["Retry-After"]) <= 15 * 60
    assert "600 seconds" in refused.json()["errors"][0]["message"]
    assert size(client, air, REMOTE_ADDR="192.0.2.7").status_code == 200

    each_case_takes(0.5)
    assert size(client, air).status_code == 200
    let_pass(rates.CALCULATION.minutes)
    assert size(client, [air] * 10).status_code == 200


def test_an_ordinary_panel_is_not_counted(client, air, each_case_takes):
    each_case_takes(0.5)
    assert client.get(f"/?{case_query(air)}").status_code == 200 and not Counter.objects.exists()


def test_a_save_out_of_time_changes_nothing_and_keeps_the_form(device, owner, client_of, air, each_case_takes):
    client, before = client_of(owner), Device.objects.values().get()
    each_case_takes(121)
    form = air | {"tag": device.tag, "scenario": "Blocked outlet", "flow": "23456 lb/h", "_version": device.version}
    response = client.post(reverse("scenario-save", args=[device.scenarios.get().pk]), form)
    assert response.status_code == 413 and 'value="23456 lb/h"' in response.content.decode()
    assert Device.objects.values().get() == before and device.scenarios.get().inputs["flow"] == "10000 lb/h"


def test_the_panel_is_told_the_reason_in_its_language(client, air, each_case_takes):
    each_case_takes(121)
    response = client.get(f"/?{case_query(air)}", headers={"HX-Request": "true", "Accept-Language": "zh-hans"})
    assert response.status_code == 413 and "120 秒" in unquote(response["X-Refusal"])


@pytest.mark.parametrize("has_left", [False, True])
def test_work_stops_when_its_client_has_left(client, air, each_case_takes, monkeypatch, has_left):
    monkeypatch.setattr(slow_requests, "_CHANGES_GO_ON_FOR", 0)
    begun, (ours, theirs) = each_case_takes(1), socket.socketpair()
    with ours, theirs:
        theirs.sendall(b"GET /next-request")
        if has_left:
            theirs.close()
        response = size(client, [air] * 5, **{"gunicorn.socket": ours})
    assert (response.status_code, len(begun)) == ((499, 1) if has_left else (200, 5))


def test_a_flood_of_slow_requests_is_refused_and_leaves_room_for_others(client, air, each_case_takes):
    each_case_takes(1)
    admitted = 0
    for _request in range(60):
        slow_requests.traffic.arrive(request := object())
        if slow_requests.traffic.admit_as_slow(request, "127.0.0.1"):
            admitted += 1
        else:
            slow_requests.traffic.leave(request)
    refused = size(client, air)
    assert (admitted, refused.status_code, refused["Retry-After"]) == (16, 429, "10")
    assert size(client, air, REMOTE_ADDR="192.0.2.7").status_code == client.get("/healthz").status_code == 200


def test_a_slow_request_waits_for_a_quick_one_but_not_for_ever(monkeypatch):
    monkeypatch.setattr(slow_requests, "_QUICK_FOR", 600)
    traffic = Traffic()
    traffic.arrive(quick := object())
    assert not traffic.give_way()

    monkeypatch.setattr(slow_requests, "_LONGEST_PAUSE", 60)
    threading.Timer(0.05, traffic.leave, [quick]).start()
    assert traffic.give_way()


def test_clients_take_turns_however_many_requests_each_has():
    turns, order = Turns(), []

    def request(client, is_waiting):
        turns.take(client, ticket := object(), is_waiting.set)
        order.append(client)
        turns.give_back(ticket)

    turns.take("heavy", first := object(), lambda: None)
    with ThreadPoolExecutor(6) as pool:
        for client in ("heavy", "heavy", "heavy", "second", "second", "third"):
            pool.submit(request, client, is_waiting := threading.Event())
            is_waiting.wait(60)
        turns.give_back(first)
    assert order == ["second", "heavy", "third", "second", "heavy", "heavy"]


def test_a_turn_that_is_not_given_back_ends_and_a_request_that_gives_up_holds_nobody_up():
    def give_up():
        raise slow_requests.ClientLeft

    turns = Turns()
    turns.take("first", first := object(), give_up)
    with pytest.raises(slow_requests.ClientLeft):
        turns.take("second", object(), give_up)
    turns.give_back(first)
    turns.take("third", object(), give_up, seconds=0)
    turns.take("fourth", object(), give_up)

"""Refusals that none of the API's routes gives have the same form as those that they do."""

import pytest


def message_of(response):
    assert response["Content-Type"] == "application/json"
    assert int(response["Content-Length"]) == len(response.content)
    (error,) = response.json()["errors"]
    assert error["field"] == ""
    return error["message"]


@pytest.mark.parametrize("address", ["/api/v1/sise", "/api/v1/size/", "/api/v2/size", "/api/v1/a/b/c"])
@pytest.mark.parametrize("method", ["GET", "POST", "DELETE"])
def test_an_unknown_address(client, method, address):
    client.handler.enforce_csrf_checks = True
    response = client.generic(method, address)
    assert response.status_code == 404 and "no such URL" in message_of(response)


@pytest.mark.parametrize(("method", "address", "allowed"), [("GET", "size", "POST"), ("PUT", "projects", "GET")])
def test_a_wrong_method(client, method, address, allowed):
    response = client.generic(method, f"/api/v1/{address}")
    assert response.status_code == 405 and allowed in response["Allow"] and allowed in message_of(response)


def test_a_crash_gives_nothing_away(client, monkeypatch, air):
    monkeypatch.setattr("discalc.api.size.solve", None)
    client.raise_request_exception = False
    response = client.post("/api/v1/size", air, content_type="application/json")
    assert response.status_code == 500 and message_of(response) == "Internal Server Error."


def test_other_addresses_keep_their_page(client):
    assert client.get("/apis/")["Content-Type"].startswith("text/html")

import pytest

from tests.headers.conftest import plant  # noqa: F401
from tests.headers.plant import DISC, SEGMENTS, VALVE, flow_in_the_main, together


def test_a_header_is_made_read_and_changed(api, plant):  # noqa: F811
    disc, valve = plant.add("R-1", DISC), plant.add("R-2", VALVE)
    connections = [{"equipment": "R-1", "segment": "Branch 1"}, {"equipment": "R-2", "segment": "Branch 2"}]
    body = {"tag": "H-1", "segments": SEGMENTS, "connections": connections, "events": [together("Power", "R-1", "R-2")]}
    header = api("POST", f"projects/{plant.project.pk}/headers", body).json()
    main = header["result"]["events"][0]["segments"][2]
    assert flow_in_the_main(main["start_pressure"]["value"]) == pytest.approx(main["flow"]["value"] / 3600, rel=1e-3)

    sent = api("GET", f"devices/{valve.pk}").json()
    sent["scenarios"][0]["inputs"]["flow"] = "7 kg/s"
    assert api("PATCH", f"devices/{valve.pk}", sent).json()["status"] == "pass"
    assert api("GET", f"devices/{disc.pk}").json()["status"] == "fail"
    header = api("GET", f"headers/{header['id']}").json()
    assert [each["widen"] for each in header["result"]["devices"]] == ["Main", None]

    header["segments"][2] |= {"into": "Branch 1"}
    looped = api("PATCH", f"headers/{header['id']}", header)
    assert (looped.status_code, "form a loop" in looped.json()["result"]["problems"][0]) == (200, True)
    assert api("PATCH", f"headers/{header['id']}", {"version": 1, "tag": "H-2"}).status_code == 409
    assert api("PATCH", f"headers/{header['id']}", {"version": 2, "segments": [{"size": 8}]}).status_code == 422
    assert api("GET", f"devices/{header['id']}").status_code == api("GET", f"headers/{disc.pk}").status_code == 404

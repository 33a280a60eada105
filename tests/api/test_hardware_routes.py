"""Specified and installed hardware through the API."""

from discalc.projects.models import Device


def test_from_a_higher_load_to_a_replacement(api, device, issue_revision):
    issue_revision()
    path = f"devices/{device.pk}"
    shown = api("POST", f"{path}/nameplates", {"marked_burst_pressure": "100 psig @ 72 F", "lot": "L-1"}).json()
    assert (shown["stage"], shown["hardware"][0]["specified"]["size"]) == ("installed", "1-1/2 in")

    shown["scenarios"][0]["inputs"]["flow"] = "20000 lb/h"
    shown = api("PATCH", path, shown).json()
    assert (shown["status"], "size" in shown["inputs"]) == ("fail", False)
    assert api("POST", f"{path}/selection", {"version": shown["version"] - 1}).status_code == 409
    shown = api("POST", f"{path}/selection", {"version": shown["version"]}).json()
    assert (shown["status"], shown["hardware"][0]["differences"]) == ("fail", ["size"])

    replacement = {"size": "2 in", "marked_burst_pressure": "100 psig", "interval_months": 24}
    refused = api("POST", f"{path}/nameplates", replacement)
    assert (refused.status_code, [each["field"] for each in refused.json()["errors"]]) == (422, ["installed_on"])
    today = shown["hardware"][0]["nameplates"][0]["recorded_on"]
    shown = api("POST", f"{path}/nameplates", replacement | {"installed_on": today}).json()
    assert (shown["status"], shown["replacement_due"]) == ("pass", str(Device.objects.get().replacement_due))
    assert [each["is_installed"] for each in shown["hardware"][0]["nameplates"]] == [True, False]
    assert api("DELETE", f"{path}/nameplates/1").json()["status"] == "fail"


def test_an_answer_that_is_sent_as_a_new_device_keeps_its_hardware(api, device, faults):
    path, devices = f"devices/{device.pk}", f"projects/{device.project_id}/devices"
    shown = api("POST", f"{path}/nameplates", {"size": "1 in", "marked_burst_pressure": "100 psig"}).json()
    assert (
        api("PATCH", path, shown | {"hardware": [], "inputs": {"mawp": "100 psig", "size": "3 in"}}).json()["status"]
        == "fail"
    )

    copy = api("POST", devices, shown | {"tag": "PSE-2"}).json()
    assert (copy["stage"], copy["status"]) == ("installed", "fail")
    assert copy["hardware"] == [shown["hardware"][0] | {"tag": "PSE-2"}]
    draft = api("POST", devices, shown | {"tag": "PSE-3", "hardware": []}).json()
    assert (draft["stage"], draft["status"]) == ("draft", "pass")
    for damage in ({"specified": {"method": "kd", "size": "wide"}}, {"of_that_size": {"certificate": "\0"}}):
        damaged = {"tag": "PSE-4", "hardware": [shown["hardware"][0] | damage]}
        assert faults(api("POST", devices, shown | damaged)) == (422, "hardware")

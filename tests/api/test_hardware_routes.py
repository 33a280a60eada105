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

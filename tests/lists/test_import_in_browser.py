from playwright.sync_api import expect

from discalc.projects.models import Device


def test_an_import_with_a_corrected_column(site, owner, new_page, sample, work_off):
    content = sample("as-saved.csv").replace(b"Required Flow", b"Vent").replace(b"Pressure (barg)", b"Pressure (bar)")
    page = new_page(owner)
    page.goto(site.project.get_absolute_url())
    page.get_by_role("link", name="Import a list").first.click()
    page.get_by_label("Relief list").set_input_files({"name": "unit 12.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_role("button", name="Read the list").click()

    expect(page.get_by_label("H Vent")).to_have_value("unused")
    expect(page.get_by_role("button", name="Import", exact=True)).to_have_count(0)
    page.get_by_label("H Vent").select_option(label="Required flow")
    page.get_by_label("Gauge", exact=True).check()
    page.get_by_role("button", name="Update the preview").click()
    expect(page.get_by_role("row", name="Regulator failure")).to_contain_text("8000 Nm3/h")
    assert not Device.objects.exists()

    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("link", name="Open the project").click()
    expect(page.get_by_role("row", name="PSE-101")).to_contain_text("Doubtful")
    assert [case["flow"] for case in site.cases()] == ["12500 kg/hr", "8000 Nm3/h", "9300 Kg/h", "85.5 m3/h"]

    page.get_by_role("link", name="Export").click()
    page.get_by_role("button", name="Calculation sheets (ZIP)").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    work_off()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    assert download.value.suggested_filename == "Unit-12.zip"


def test_a_refused_row_is_completed_in_the_calculator(site, owner, new_page):
    header = "Tag;Scenario;Phase;Fluid;MAWP (barg);Temp (°C);Flow (kg/h);Size\n"
    site.imported(header + "PSE-1;Trip;gas;Air;10;20;900;1 in\nPSE-1;Blocked outlet;gas;Air;10;20;TBD;\n")
    page = new_page(owner)
    page.goto(Device.objects.get().get_absolute_url())
    expect(page.get_by_text("An import refused a row")).to_be_visible()
    page.get_by_role("link", name="Complete “Blocked outlet”").click()
    page.locator("[name=flow]").fill("9000 kg/h")
    page.get_by_label("Refused row").fill("")
    page.get_by_role("button", name="Save", exact=True).first.click()
    expect(page.get_by_text("is saved")).to_be_visible()
    assert Device.objects.get().status == "fail"

"""From an oversized attachment to the plant's status."""

from playwright.sync_api import expect

from discalc.plant.attachments import LARGEST


def test_keeping_the_relief_file(new_page, owner, device, tmp_path):
    page = new_page(owner)
    page.goto(device.get_absolute_url())
    page.get_by_role("link", name="Attach a file").click()
    page.get_by_label("What the file is").fill("Test report")
    (file := tmp_path / "report.html").write_bytes(bytes(LARGEST + 1))
    box = page.get_by_label("File", exact=True)
    box.set_input_files(file)
    assert "limit of 20 MB" in box.evaluate("box => box.validationMessage")
    file.write_text("<script>document.title = 'ran'</script>")
    box.set_input_files([])
    box.set_input_files(file)
    page.get_by_role("button", name="Attach").click()
    expect(page.get_by_role("cell", name="Test report")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="report.html").click()
    assert download.value.path().read_bytes() == file.read_bytes()

    expect(page.get_by_role("link", name="11 causes not considered")).to_be_visible()
    page.get_by_role("link", name="Dismiss several causes").click()
    page.get_by_label("Gas blow-by").wait_for()
    for reason in page.get_by_role("textbox").all():
        reason.fill("It cannot occur on an air receiver.")
    page.get_by_role("button", name="Dismiss").click()
    page.get_by_role("link", name="New action item").click()
    page.get_by_label("What must be done").fill("Ask the vendor for the MNFA.")
    page.get_by_label("Owner of the action").fill("Process")
    page.get_by_role("button", name="Save").click()

    page.get_by_role("link", name="Compressor house").click()
    page.get_by_role("link", name="Plant status").click()
    expect(page.get_by_role("link", name="0 Causes not considered")).to_be_visible()
    page.get_by_role("link", name="1 Has open action items").click()
    expect(page.locator(".findings")).to_contain_text("#1 Ask the vendor for the MNFA. (Process)")
    with page.expect_download() as download:
        page.get_by_role("button", name="Plant status (XLSX)").click()
    assert download.value.suggested_filename == "Compressor-house-status.xlsx"

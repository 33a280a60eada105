from playwright.sync_api import expect

DROP = """(bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "sheet.pdf"));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def test_drop_a_sheet_and_reopen_its_inputs(page, approved):
    page.goto("/verify/")
    page.evaluate(DROP, list(approved))
    expect(page.get_by_role("heading", name="Unaltered, and signed by this server")).to_be_visible(timeout=20_000)
    page.get_by_role("link", name="Blocked outlet").click()
    expect(page.get_by_text("124.7 psia").first).to_be_visible()


def test_an_oversized_file_gets_its_answer_without_javascript(new_page, tmp_path):
    (tmp_path / "large.pdf").write_bytes(b"%PDF-1.7".ljust(30 * 2**20))
    page = new_page(java_script_enabled=False)
    page.goto("/verify/")
    page.get_by_label("The sheet's PDF").set_input_files(tmp_path / "large.pdf")
    page.get_by_role("button", name="Verify").click()
    expect(page.get_by_role("alert").filter(has_text="larger than 20 MB")).to_be_visible()

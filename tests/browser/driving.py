"""Finding the calculator's boxes, and waiting for its answers."""

SLOW = {"timeout": 30_000}  # the first answer loads CoolProp


def box(page, name):
    return page.locator(f'[name="{name}"]')


def settled(page):
    page.wait_for_function("() => !document.querySelector('.stale, .htmx-request, .htmx-settling')", **SLOW)


def paste(into, text):
    into.focus()
    into.evaluate(
        """(box, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text", text);
          box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""",
        text,
    )


def slow_down(page, milliseconds):
    """Every answer takes this much longer."""
    devtools = page.context.new_cdp_session(page)
    devtools.send("Network.enable")
    conditions = {"offline": False, "latency": milliseconds, "downloadThroughput": -1, "uploadThroughput": -1}
    devtools.send("Network.emulateNetworkConditions", conditions)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def downloaded(page, name):
    with page.expect_download(**SLOW) as download:
        page.get_by_text(name, exact=True).click()
    return download.value.path().read_bytes()


def fill(page, **labelled):
    for label, text in labelled.items():
        page.get_by_label(label.replace("_", " ")).first.fill(text)


def unfold_device(page):
    if not box(page, "mawp").is_visible():
        page.locator("#group-device > summary").click()

"""Finding the calculator's boxes, and waiting for its answers."""

SLOW = {"timeout": 30_000}  # the first answer loads CoolProp


def box(page, name):
    return page.locator(f'[name="{name}"]')


def settled(page):
    page.wait_for_function("() => !document.querySelector('.stale, .htmx-request, .htmx-settling')")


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

// Of several devices, the form shows one at a time. The same boxes serve each of them in turn.
(() => {
  const form = document.getElementById("calculator");
  const openTab = () => form.querySelector(".device-tabs [aria-expanded=true]");
  let pressed = null;
  let verb = null;

  form.addEventListener("input", ({ target }) => {
    if (target.name === "own-tag") openTab().textContent = target.value.trim() || openTab().dataset.untagged;
  });

  form.addEventListener("click", ({ target }) => {
    pressed = target.closest("button[value$=':devices']") ?? pressed;
  });

  // Nothing of the device that was open may be merged into the next one: neither a half-written value nor a unit.
  form.addEventListener("htmx:oobBeforeSwap", ({ detail: { target } }) => {
    if (target.id !== "inputs" || !pressed) return;
    const hasFocus = document.activeElement.closest("#field-devices, #add-device") || document.activeElement === document.body;
    verb = hasFocus && pressed.value.split(":")[0];
    pressed = null;
    document.getElementById("open-device")?.remove();
  });

  document.getElementById("result").addEventListener("htmx:afterSwap", () => {
    if (!verb) return;
    const tag = ["add", "copy"].includes(verb) && form.elements["own-tag"];
    (tag || openTab() || document.getElementById("add-device"))?.focus();
    if (tag) tag.select();
    verb = null;
  });
})();

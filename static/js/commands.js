// A button's command, or a paste, waits in the form as a hidden `_do` until the form is redrawn with it carried out.
// So it goes with every later request and with a save, however many edits overtake it.
(() => {
  const form = document.getElementById("calculator");
  const inputs = document.getElementById("inputs");
  const waiting = () => [...inputs.querySelectorAll("input[name=_do]")].map((each) => each.value);
  // "composition-2-fluid" is "2:composition:fluid" in a command.
  const cellOf = (box) => box.closest(".table [data-row]") && box.name.replace(/^(\w+)-(\d+)-/, "$2:$1:");

  function queue(value) {
    const command = Object.assign(document.createElement("input"), { type: "hidden", name: "_do", value });
    inputs.append(command);
    command.dispatchEvent(new Event("input", { bubbles: true }));
  }

  form.addEventListener("click", (event) => {
    const button = event.target.closest("button[name=_do]");
    if (!button) return;
    event.preventDefault();
    const removes = button.value.startsWith("remove:");
    // The second click of a double click would hit the row that has moved up, or add a second device.
    if ((removes || button.value.endsWith(":devices")) && event.detail > 1) return;
    const box = document.getElementById(button.dataset.takes ?? "");
    if (box?.type === "text" && !box.value.trim()) return box.focus();
    queue(box ? `${button.value}:${box.value}` : button.value);
    if (box) box.value = box.defaultValue = "";
    if (removes) button.closest("[data-row]")?.setAttribute("hidden", "");
  });

  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || event.target.type !== "text") return;
    const button = form.querySelector(`[data-takes="${event.target.id}"]`);
    if (!button) return;
    event.preventDefault();
    button.click();
  });

  form.addEventListener("paste", (event) => {
    const box = event.target;
    const text = event.clipboardData.getData("text");
    if (box.type !== "text") return;
    if (cellOf(box) && /[\n\t;]/.test(text.trim())) {
      event.preventDefault();
      queue(`paste:${cellOf(box)}:${text}`);
    } else if (/\d\s*[\n\t]\s*[-+.,]?\d/.test(text)) {
      // The browser would join these cells with a space, which also marks thousands.
      event.preventDefault();
      box.setRangeText(text.trim().replace(/\s*[\n\t]\s*/g, "; "), box.selectionStart, box.selectionEnd, "end");
      box.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });

  // A command that rewrites a table must not overwrite a cell that is edited after it.
  form.addEventListener("beforeinput", ({ target: box }) => {
    const cell = cellOf(box);
    if (!cell) return;
    const rewrites = new RegExp(`^(paste|normalise|clear):\\d*:${box.closest("[data-list]").dataset.list}\\b`);
    const last = waiting().findLast((each) => rewrites.test(each) || each.startsWith(`retype:${cell}:`));
    if (last && rewrites.test(last)) queue(`retype:${cell}:${box.value}`);
  });

  form.addEventListener("htmx:configRequest", ({ detail }) => {
    for (const name of [...detail.formData.keys()]) {
      // htmx would add a button that merely has the focus. Text that waits for its button is not part of the case yet.
      if (/^_(do$|paste-|confirm-)/.test(name)) detail.formData.delete(name);
    }
    for (const command of waiting()) detail.formData.append("_do", command);
  });
})();

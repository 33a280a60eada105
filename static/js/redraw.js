// A redrawn form is merged into the one on the page, so the focus, the caret and a half-written word stay as they are.
(() => {
  const form = document.getElementById("calculator");
  const unitOf = (box) => box.parentElement.querySelector("select.unit");
  let lastEdited = null;
  let focused = null;
  let differs = null; // a box that shows something other than the answer does
  let chosenUnits = new WeakSet();

  // Chromium 156 crashes on leaving a form whose controls were moved this way. htmx and Idiomorph can do without it.
  delete Element.prototype.moveBefore;

  form.addEventListener("input", ({ target }) => {
    lastEdited = target;
    if (target.matches("select.unit")) chosenUnits.add(target);
    if (target.name === "units") chosenUnits = new WeakSet();
  });

  form.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
    const { target, fragment } = detail;
    if (target.id !== "inputs") return;
    detail.shouldSwap = false;
    const fresh = (each) => each?.id && fragment.getElementById(each.id);
    const active = document.activeElement;

    for (const group of target.querySelectorAll("details[id][open]")) fresh(group)?.setAttribute("open", "");
    for (const box of target.querySelectorAll("textarea")) {
      if (box.value !== box.defaultValue && fresh(box)) fresh(box).value = box.value;
    }
    for (const list of target.querySelectorAll("select.unit")) {
      const isEmpty = (each) => !each.previousElementSibling.value;
      if (chosenUnits.has(list) && fresh(list) && isEmpty(list) && isEmpty(fresh(list))) keepChoice(list, fresh(list));
    }
    // "5 m" must not become 5 beside the unit m while the user is still entering "5 mm".
    if (active === lastEdited && active.type === "text" && fresh(active) && fresh(active).value !== active.value) {
      fresh(active).setAttribute("value", active.value);
      if (unitOf(active)) keepChoice(unitOf(active), fresh(unitOf(active)));
      differs = active;
    }

    const wasAllSelected = active.type === "text" && active.value && active.selectionEnd - active.selectionStart === active.value.length;
    Idiomorph.morph(target, fragment.firstElementChild);
    if (wasAllSelected && active.isConnected) active.select();
  });

  // A box loses the focus if it is moved: with its row, or as a half-written note into the new result.
  form.addEventListener("htmx:beforeSwap", () => (focused = document.activeElement));

  document.getElementById("result").addEventListener("htmx:afterSwap", () => {
    if (document.activeElement === document.body && focused.isConnected) focused.focus({ preventScroll: true });
    if (!differs) return;
    differs.dispatchEvent(new Event("input", { bubbles: true }));
    differs = lastEdited = null;
  });

  function keepChoice(list, successor) {
    if ([...successor.options].some((each) => each.value === list.value)) successor.value = list.value;
  }
})();

// The rows of a list are named by their places. These keep a row the same element when its place changes.
(() => {
  const form = document.getElementById("calculator");
  const rowsOf = (list) => [...(list?.querySelectorAll("[data-row]") ?? [])];
  let focusNext = null;

  function renumber(row, list, number) {
    const place = new RegExp(`(${list}-|^(?:up|down|add|remove)-)${row.dataset.row}(?!\\d)`);
    for (const each of [row, ...row.querySelectorAll("[id], [name]")]) {
      for (const name of ["id", "name", "aria-describedby"]) {
        const value = each.getAttribute(name);
        if (value) each.setAttribute(name, value.replace(place, (_all, start) => start + number));
      }
    }
    row.dataset.row = number;
  }

  // The next empty row is there at once, for a user who is faster than the connection.
  form.addEventListener("input", ({ target }) => {
    const row = target.closest("[data-blank]");
    if (!row || target.type !== "text") return;
    const next = row.cloneNode(true);
    delete row.dataset.blank;
    renumber(next, row.closest("[data-list]").dataset.list, +row.dataset.row + 1);
    const drawn = row.querySelectorAll("input, select");
    next.querySelectorAll("input, select").forEach((each, at) => (each.value = each.type === "text" ? "" : drawn[at].value));
    row.after(next);
  });

  // Before the redraw, each row takes the number that it has in the new form. `data-was` says which that is.
  form.addEventListener("htmx:oobBeforeSwap", ({ detail: { target, fragment } }) => {
    if (target.id !== "inputs") return;
    const active = document.activeElement;
    for (const list of target.querySelectorAll("[data-list]")) {
      const name = list.dataset.list;
      const fresh = rowsOf(fragment.querySelector(`[data-list="${name}"]`));
      const successors = new Map(rowsOf(list).map((row) => [row, fresh.find((each) => each.dataset.was === row.dataset.row)]));
      const gone = rowsOf(list).filter((row) => !successors.get(row) && !row.hidden);
      const emptied = gone.find((row) => row.contains(active)) ?? gone.at(-1);
      if (emptied) successors.set(emptied, fresh.find((each) => "blank" in each.dataset));
      for (const [row, successor] of successors) {
        if (successor) renumber(row, name, successor.dataset.row);
        else row.remove();
      }
    }
    if (focusNext) focusNext.stayed = [focusNext.button, document.body].includes(active);
  });

  form.addEventListener("click", ({ target }) => {
    const button = target.closest("#inputs button[name=_do]");
    if (!button) return;
    const [verb, number, list] = button.value.split(":");
    focusNext = { button, verb, list, number: +number };
  });

  // The focus follows a command, unless the user has moved it meanwhile.
  document.getElementById("result").addEventListener("htmx:afterSwap", () => {
    const { button, verb, list, number, stayed } = focusNext ?? {};
    focusNext = null;
    if (!stayed) return;
    const rows = rowsOf(form.querySelector(`[data-list="${list}"]`));
    const added = rows.findLast((row) => !("was" in row.dataset));
    const neighbour = rows.find((row) => +row.dataset.was > number) ?? rows.at(-1);
    const choices = {
      up: [button, button.nextElementSibling],
      down: [button, button.previousElementSibling],
      add: [added?.querySelector("select")],
      start: [rows[0]?.querySelector("select")],
      remove: [neighbour?.querySelector("select, input[type=text]"), document.getElementById(`start-${list}`)],
    }[verb];
    choices?.find((each) => each?.isConnected && !each.disabled)?.focus();
  });
})();

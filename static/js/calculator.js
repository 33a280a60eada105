// What htmx leaves to us: never showing a result that does not belong to the form, and messages at the fields.
(() => {
  const form = document.getElementById("calculator");
  const result = document.getElementById("result");
  const status = document.getElementById("status");
  // Controls named "_…" belong to the page, not the case; only the library's pickers change the case.
  const changesCase = (name) => name && (!name.startsWith("_") || name === "_disc" || name === "_fluid");
  let unfolded = [];
  let focusAfterSwap = null;
  let pasted = null; // until its rows have come back

  form.addEventListener("input", (event) => {
    if (!changesCase(event.target.name)) return event.stopPropagation();
    htmx.trigger(form, "htmx:abort"); // an answer to older inputs must not arrive after this edit
    document.body.classList.add("stale");
  }, true);

  form.addEventListener("paste", (event) => {
    const table = event.target.closest("[data-table]")?.dataset.table;
    const text = event.clipboardData.getData("text");
    if (!table || event.target.type !== "text" || !/[\n\t;]/.test(text.trim())) return;
    event.preventDefault();
    pasted = { table, text, into: event.target.name };
    event.target.dispatchEvent(new Event("input", { bubbles: true }));
  });

  form.addEventListener("htmx:configRequest", ({ detail }) => {
    if (detail.verb !== "get") return;
    detail.path = location.pathname;
    for (const [name, value] of [...detail.formData]) {
      if (value === "" || name === "csrfmiddlewaretoken") detail.formData.delete(name);
    }
    const [verb, row, list] = (detail.formData.get("_do") || "").split(":");
    const of = list === "piping" ? "" : `-${list}`;
    const isExit = form.elements[`${list}-${row}-type`]?.value === "exit";
    for (const box of form.querySelectorAll("textarea[name^='_paste-']")) {
      if (box.name !== `_paste-${list}` || verb !== "read") detail.formData.delete(box.name); // it waits for its button
    }
    if (pasted) {
      detail.formData.set(`_paste-${pasted.table}`, pasted.text);
      detail.formData.set("_paste_into", pasted.into);
    }
    focusAfterSwap = {
      up: [`up-${row - 1}${of}`, `down-${row - 1}${of}`],
      down: [`down-${+row + 1}${of}`, `up-${+row + 1}${of}`],
      add: [`id_${list}-${isExit ? row : +row + 1}-type`],
      remove: [`remove-${row}${of}`, `remove-${row - 1}${of}`, `start-${list}`],
      start: [`id_${list}-0-type`],
    }[verb];
  });

  form.addEventListener("htmx:beforeSwap", (event) => {
    const { xhr } = event.detail;
    unfolded = [...form.querySelectorAll("details[id][open]")].map((each) => each.id);
    if (xhr.status === 200 && new URL(xhr.responseURL).pathname === location.pathname) return;
    event.preventDefault();
    const signIn = xhr.getResponseHeader("X-Sign-In");
    withdrawResult(signIn ? form.dataset.signedOut : form.dataset.refused, signIn);
  });
  form.addEventListener("htmx:sendError", () => withdrawResult(form.dataset.offline));
  form.addEventListener("htmx:timeout", () => withdrawResult(form.dataset.offline));

  form.addEventListener("htmx:oobAfterSwap", () => {
    for (const id of unfolded) document.getElementById(id)?.setAttribute("open", "");
  });

  result.addEventListener("htmx:afterSwap", () => {
    pasted = null;
    document.body.classList.remove("stale");
    showFeedback(JSON.parse(result.querySelector("[data-feedback]").dataset.feedback));
    const longAddress = result.querySelector("[data-address]");
    if (longAddress) history.replaceState({ htmx: true }, "", longAddress.dataset.address);
    focusAfterSwap?.map((id) => document.getElementById(id)).find((each) => each && !each.disabled)?.focus();
  });

  function showFeedback(feedback) {
    for (const message of form.querySelectorAll("#inputs .said")) {
      const place = message.id.slice("said-".length);
      const said = feedback[place] || {};
      message.textContent = said.error || said.prompt || said.remark || "";
      message.className = `said ${said.error ? "error" : said.prompt ? "prompt" : ""}`;
      for (let group = message; (said.error || said.prompt) && (group = group.parentElement.closest("details.group")); ) group.open = true;
      const k = form.elements[`${place}-k`];
      if (k) k.placeholder = feedback[`${place}-k`]?.placeholder || "";
      const box = form.elements[place];
      if (!(box instanceof Element)) continue;
      box.ariaInvalid = said.error ? "true" : null;
      if (box.type === "text") box.placeholder = said.placeholder || "";
    }
  }

  function withdrawResult(reason, signIn) {
    const heading = Object.assign(document.createElement("h2"), { className: "verdict-line invalid", textContent: reason });
    const way = Object.assign(document.createElement(signIn ? "a" : "button"), { className: "button" });
    if (signIn) {
      Object.assign(way, { href: signIn, textContent: form.dataset.signIn });
    } else {
      Object.assign(way, { type: "button", textContent: form.dataset.retry });
      way.addEventListener("click", () => document.getElementById("calculate").click());
    }
    result.replaceChildren(heading, way);
    status.replaceChildren(Object.assign(document.createElement("a"), { href: "#result", textContent: reason }));
    document.body.classList.remove("stale");
    showFeedback({});
  }
})();

// Additions to htmx: never show a result that does not match the form, and show messages at their fields.
(() => {
  const form = document.getElementById("calculator");
  const result = document.getElementById("result");
  const status = document.getElementById("status");
  // Controls named "_…" belong to the page. Only commands, the cause and the library's pickers change the result.
  const changesCase = ({ name, type }) => type !== "textarea" && /^([^_]|_do$|_cause$|_disc$|_fluid$)/.test(name ?? "");
  let feedback = readFeedback();

  form.addEventListener("input", (event) => {
    if (!changesCase(event.target)) return event.stopPropagation();
    htmx.trigger(form, "htmx:abort"); // an answer to older inputs must not arrive after this edit
    document.body.classList.add("stale");
    if (event.target.name === "units") chooseUsualUnits(event.target.value);
    if (event.target.matches("select.unit, [name=units]")) showFeedback();
  }, true);

  form.addEventListener("htmx:configRequest", ({ detail }) => {
    detail.path = location.pathname;
    for (const [name, value] of [...detail.formData]) {
      if (value === "" || name === "csrfmiddlewaretoken") detail.formData.delete(name);
    }
  });

  form.addEventListener("htmx:beforeSwap", (event) => {
    const { xhr } = event.detail;
    if (xhr.status === 200 && new URL(xhr.responseURL).pathname === location.pathname) return;
    event.preventDefault();
    const signIn = xhr.getResponseHeader("X-Sign-In");
    const refusal = decodeURIComponent(xhr.getResponseHeader("X-Refusal") ?? "") || form.dataset.refused;
    withdrawResult(signIn ? form.dataset.signedOut : refusal, signIn);
  });
  form.addEventListener("htmx:sendError", () => withdrawResult(form.dataset.offline));
  form.addEventListener("htmx:timeout", () => withdrawResult(form.dataset.offline));

  result.addEventListener("htmx:afterSwap", () => {
    document.body.classList.remove("stale");
    feedback = readFeedback();
    showFeedback();
    const longAddress = result.querySelector("[data-address]");
    if (longAddress) history.replaceState({ htmx: true }, "", longAddress.dataset.address);
  });

  // At once, because the next number may be entered before the answer comes.
  function chooseUsualUnits(system) {
    for (const list of form.querySelectorAll("select.unit")) {
      if (!list.previousElementSibling.value) list.value = list.dataset[system];
    }
  }

  function readFeedback() {
    return JSON.parse(result.querySelector("[data-feedback]").dataset.feedback);
  }

  function showFeedback() {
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
      if (box.type === "text") box.placeholder = said.in_unit?.[form.elements[`${place}_unit`]?.value] ?? said.placeholder ?? "";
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
    feedback = {};
    showFeedback();
  }
})();

// A link to a field unfolds its group and focuses its box. Only newer browsers do that by themselves.
(() => {
  function reveal(hash) {
    const target = document.getElementById(hash.slice(1));
    if (!target?.closest("#inputs")) return false;
    for (let group = target.closest("details"); group; group = group.parentElement.closest("details")) group.open = true;
    const controls = "input:not([type=hidden]), select, button:not(:disabled)";
    const box = target.matches(controls) ? target : target.querySelector(controls);
    (box?.closest("[role=radiogroup]")?.querySelector(":checked") ?? box)?.focus({ preventScroll: true });
    (box ?? target).scrollIntoView({ block: "center" });
    return true;
  }

  document.getElementById("result").addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (!link) return;
    const tab = link.dataset.box && document.getElementById(link.hash.slice(1));
    if (tab?.ariaExpanded === "false") {
      // The box is drawn only when its device is open.
      event.preventDefault();
      event.currentTarget.addEventListener("htmx:afterSwap", () => reveal(`#${link.dataset.box}`), { once: true });
      tab.click();
    } else if (reveal(tab ? `#${link.dataset.box}` : link.hash)) event.preventDefault();
  });
  reveal(location.hash);
})();

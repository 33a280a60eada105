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
    if (link && reveal(link.hash)) event.preventDefault();
  });
  reveal(location.hash);
})();

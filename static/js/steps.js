// While the inputs are edited, the calculation steps are asked for only if their section is open.
(() => {
  const form = document.getElementById("calculator");
  let isOpen = Boolean(document.getElementById("steps")?.open);

  form.addEventListener("toggle", ({ target }) => {
    if (target.id !== "steps") return;
    isOpen = target.open;
    if (isOpen && !target.querySelector(".working")) document.getElementById("calculate").click();
  }, true);

  form.addEventListener("htmx:configRequest", ({ detail }) => {
    if (isOpen) detail.formData.set("_steps", "open");
  });
})();

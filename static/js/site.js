// The calculator's URL changes with each edit, so a link that returns to it is built only when it is used.
for (const link of document.querySelectorAll("a[data-returns]")) {
  for (const type of ["click", "auxclick", "contextmenu"]) {
    link.addEventListener(type, () => {
      if (location.search) link.search = new URLSearchParams({ next: location.pathname + location.search });
    });
  }
}

document.addEventListener("submit", (event) => {
  // Signing in, in another tab, renews the token. This form must not be lost over that.
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1];
  const box = event.target.querySelector("[name=csrfmiddlewaretoken]");
  if (token && box) box.value = token;
});

// A slow device can take a minute to save. A download leaves the page as it is, so nothing would end this notice.
{
  const notice = document.getElementById("working");
  let ticking;
  const stop = () => clearInterval(ticking);
  document.addEventListener("submit", ({ target, submitter, defaultPrevented }) => {
    if (defaultPrevented || !target.matches("[method=post]") || (submitter ?? target).closest("[data-downloads]")) return;
    const started = Date.now();
    stop();
    ticking = setInterval(() => {
      notice.querySelector("span").textContent = `${Math.round((Date.now() - started) / 1000)} s`;
      notice.togglePopover(true);
    }, 1000);
  });
  notice?.addEventListener("toggle", ({ newState }) => newState === "closed" && stop()); // Escape also stops the request
  window.addEventListener("pagehide", () => {
    stop();
    notice?.togglePopover(false);
  });
}

// The server does a repeated request only once, but the browser would show its answer to the second.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("form[method=post] button:not([hx-get], [type=button])")) event.preventDefault();
});

// For htmx outside the calculator, which answers in its own panel.
document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
  if (target.closest("#calculator")) return;
  const signIn = detail.xhr.getResponseHeader("X-Sign-In");
  if (signIn) location.assign(signIn);
  else document.getElementById("unreachable").hidden = detail.xhr.status >= 200 && detail.xhr.status < 400;
});

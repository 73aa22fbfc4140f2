// JupyterLite needs http, so on a page that was opened from a file the button says what to do.
if (location.protocol === "file:") {
  addEventListener("click", (event) => {
    const button = event.target.closest(".wecsat-run a");
    if (!button) return;
    event.preventDefault();
    if (document.querySelector(".wecsat-run-note")) return;
    button.parentElement.insertAdjacentHTML(
      "afterend",
      `<p class="wecsat-run-note" role="alert">This page was opened from a file, and a browser runs
      Python only on a page that comes from a server. In the book's folder, run
      <code>make serve</code> or <code>wecsat serve</code>, and open the address that it prints.</p>`,
    );
  });
}

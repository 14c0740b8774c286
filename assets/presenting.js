// The presenting view takes the whole window. Esc or Back leaves it, and the focus follows the user in and out.
(() => {
  const { on, edit, onClick } = window.malaria;
  const { classList } = document.documentElement;
  let asked = false; // as opposed to opened by a link

  // The sentence and the sliders keep the most room they have needed, or the charts would resize during a drag.
  const around = () => document.querySelectorAll(".stage .answer, #stage-sliders");
  const keepRoom = new ResizeObserver((changes) => changes.forEach(({ target }) => (target.style.minHeight = `${target.getBoundingClientRect().height}px`)));
  const giveBackRoom = () => around().forEach((part) => (part.style.minHeight = ""));
  addEventListener("resize", giveBackRoom);
  on("reply", ({ reply }) => reply.updates["stage-sliders"] && setTimeout(giveBackRoom, 100));

  on("sync", () => {
    const presenting = Boolean(document.getElementById("stop-presenting"));
    around().forEach((part) => keepRoom.observe(part));
    if (presenting === classList.contains("presenting")) return;
    classList.toggle("presenting", presenting);
    classList.remove("sheet-open");
    if (!presenting) keepRoom.disconnect();
    scrollTo(0, 0);
    if (asked) document.getElementById(presenting ? "stop-presenting" : "start-presenting")?.focus({ preventScroll: true });
    asked = false;
  });
  onClick("#start-presenting, #stop-presenting", () => (asked = true));
  addEventListener("popstate", ({ state }) => (asked ||= classList.contains("presenting") !== Boolean(state?.presenting)));

  function leaveOnEscape({ key }) {
    if (key !== "Escape" || !classList.contains("presenting") || document.querySelector(".menu[open], dialog[open]")) return;
    asked = true;
    edit({ present: "off" });
  }
  document.addEventListener("keydown", leaveOnEscape, true); // before an open menu hears it, and closes
})();

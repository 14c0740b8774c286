// Notices, the mark on results that are out of date, and menus that close when left.
(() => {
  const { state, on, onClick } = window.malaria;
  const byId = (id) => document.getElementById(id);
  let timer;

  window.malaria.notify = (text, passing = false) => {
    byId("notice-text").textContent = text;
    byId("notice").className = text ? (passing ? "shown passing" : "shown") : "";
    clearTimeout(timer);
    if (passing) timer = setTimeout(() => window.malaria.notify(""), 3000);
  };

  on("problem", (problem) => {
    const cause = problem || Object.values(state.reply.errors)[0];
    byId("problem").textContent = cause ? `${window.malaria.say("stale")} ${cause}` : "";
    document.body.classList.toggle("stale", Boolean(cause));
  });
  on("reply", ({ reply, step, moved }) => {
    document.documentElement.lang = reply.language;
    if (reply.notice || moved || step.action) window.malaria.notify(reply.notice ?? "");
  });
  onClick("#notice-close", () => window.malaria.notify(""));

  window.malaria.say = (name) =>
    state.reply.words?.[name] ?? (name === "silent" ? "The server is not answering. This page keeps trying." : "");

  const openMenus = () => document.querySelectorAll(".menu[open]");
  document.addEventListener("click", ({ target }) => {
    for (const menu of openMenus()) if (!menu.contains(target) || target.closest(".menu-body button")) menu.open = false;
  });
  document.addEventListener("keydown", ({ key }) => {
    for (const menu of key === "Escape" ? openMenus() : []) {
      menu.open = false;
      menu.querySelector("summary").focus();
    }
  });
})();

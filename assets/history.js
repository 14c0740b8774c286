// Keeps the address bar on the current work. A new tab is a new entry; anything else replaces the last.
(() => {
  const { state, address, queue, on, onClick } = window.malaria;
  const SETTLE = 250; // browsers refuse more than a few changes of address a second
  let pending = null;
  let timer;

  function flush() {
    clearTimeout(timer);
    if (pending) history.replaceState(null, "", pending);
    pending = null;
    try {
      sessionStorage.setItem("malaria-forms", JSON.stringify(state.forms));
    } catch {
      // Without storage, a reload restores only the current tab.
    }
  }

  function follow() {
    pending = null;
    queue(location.hash.length > 1 ? { action: { name: "open", value: location.hash } } : {});
  }

  on("start", () => {
    try {
      state.forms = JSON.parse(sessionStorage.getItem("malaria-forms")) ?? {};
    } catch {
      state.forms = {};
    }
    delete state.forms[""];
    follow();
  });
  on("reply", ({ reply, step, moved }) => {
    document.title = reply.title;
    if (moved) window.scrollTo(0, 0);
    if (moved && (step.tab || (step.action && step.action.name !== "open"))) {
      flush();
      history.pushState(null, "", reply.link);
    }
    pending = reply.link;
    clearTimeout(timer);
    timer = setTimeout(flush, step.action || moved ? 0 : SETTLE);
    if (step.copyLink) window.malaria.copy(address() + reply.link);
  });
  window.addEventListener("popstate", follow);
  window.addEventListener("beforeunload", flush);
  onClick("a[href^='#']", flush);
  onClick("nav [data-tab]", ({ dataset }) => queue({ tab: dataset.tab }));
  onClick("[data-copy-link]", () => queue({ copyLink: true }));
})();

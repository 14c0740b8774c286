// Keeps the address bar on the current work. A new tab is a new entry; anything else replaces the last.
(() => {
  const { state, address, queue, on, onClick } = window.malaria;
  const SETTLE = 250; // browsers refuse more than a few changes of address a second
  let pending = null;
  let timer;
  const left = {}; // how far down each tab was when a link led away from it

  function flush() {
    clearTimeout(timer);
    if (pending) history.replaceState(pending.entry, "", pending.link);
    pending = null;
    try {
      sessionStorage.setItem("malaria-forms", JSON.stringify(state.forms));
    } catch {
      // Without storage, a reload restores only the current tab.
    }
  }

  function follow() {
    pending = null;
    // Back and Forward go to a tab's latest work, unless a link has replaced that work since.
    const { tab, epoch } = history.state ?? {};
    if (state.forms[tab] && state.forms[tab].epoch === epoch) return queue({ tab, revisit: true });
    queue(location.hash.length > 1 ? { action: { name: "open", value: location.hash } } : {});
  }

  function scrollOnceDrawn(top, frames = 30) {
    scrollTo(0, top);
    if (frames && Math.abs(scrollY - top) > 1) requestAnimationFrame(() => scrollOnceDrawn(top, frames - 1));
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
    if (moved) [window, document.querySelector(".panel")].forEach((box) => box?.scrollTo(0, 0));
    if (moved && step.revisit && left[reply.tab]) scrollOnceDrawn(left[reply.tab]);
    if (moved && step.tab && !step.revisit) {
      flush();
      history.pushState(null, "", reply.link);
    }
    pending = { link: reply.link, entry: { tab: reply.tab, epoch: state.forms[reply.tab].epoch } };
    clearTimeout(timer);
    timer = setTimeout(flush, step.action || moved ? 0 : SETTLE);
    if (step.copyLink) window.malaria.copy(address() + reply.link);
  });
  window.addEventListener("popstate", follow);
  window.addEventListener("beforeunload", flush);
  function leave() {
    left[state.tab] = scrollY;
    flush();
  }
  onClick("a[href^='#']", leave);
  window.malaria.go = (link) => {
    leave();
    location.hash = link;
  };
  onClick("nav [data-tab]", ({ dataset }) => queue({ tab: dataset.tab }));
  onClick("[data-copy-link]", () => queue({ copyLink: true }));
})();

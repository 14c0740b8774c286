// The browser holds every setting. It keeps one request in flight, and then sends the latest values,
// so that charts follow a dragged slider without a queue building up behind it.
window.malaria = (() => {
  const PATIENCE = 25000;
  const state = { tab: "", forms: {}, attachments: {}, reply: { errors: {}, notes: {}, marks: {}, numbers: {} } };
  const steps = []; // actions and changes of tab, in the order asked
  let flight = null;
  let edits = {}; // made since the request in flight left
  let shown = {};
  let applied = {};
  let failures = 0;

  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const emit = (name, detail) => document.dispatchEvent(new CustomEvent(`malaria:${name}`, { detail }));
  const on = (name, listener) => document.addEventListener(`malaria:${name}`, (event) => listener(event.detail));
  const form = (tab = state.tab) => (state.forms[tab] ??= { texts: {}, good: {} });
  const address = () => location.href.split("#")[0];

  function send() {
    if (flight || !(steps.length || Object.keys(edits).length)) return;
    const step = steps.shift() ?? {};
    edits = {};
    dispatch(step);
  }

  // Rejects if the server does not answer well.
  async function post(route, body, options = {}) {
    const url = `${document.querySelector("[data-api]").dataset.api}/${route}`;
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body), ...options });
    if (!response.ok) throw new Error(`${route} answered ${response.status}`);
    return response.json();
  }

  function dispatch(step) {
    const tab = step.tab ?? state.tab;
    flight = step;
    if (step.tab && state.language) form(tab).texts.language = state.language; // it follows the user from tab to tab
    document.body.classList.add("busy");
    const request = { tab, ...form(tab), attachments: state.attachments[tab], shown, action: step.action ?? {}, address: address(), languages: window.malaria.languages() };
    post("draw", request, { signal: AbortSignal.timeout(PATIENCE) }).then(receive, retry);
  }

  function retry() {
    if (failures++) emit("problem", window.malaria.say("silent"));
    setTimeout(() => dispatch(flight), Math.min(200 * 2 ** failures, 4000));
  }

  function receive(reply) {
    const step = flight;
    flight = null;
    failures = 0;
    if (reply.redirect) steps.unshift({ ...step, tab: reply.redirect });
    if (reply.tab) show(reply, step);
    emit("problem", reply.problem);
    send();
    document.body.classList.toggle("busy", flight !== null);
  }

  function show(reply, step) {
    const moved = reply.tab !== state.tab;
    if (moved) edits = {};
    const numbers = Object.fromEntries(Object.keys(edits).map((key) => [key, state.reply.numbers[key]]));
    // A link replaces the work on a tab, and so starts a new epoch of it.
    const epoch = step.action?.name === "open" && !reply.notice ? Date.now() : form(reply.tab).epoch;
    state.forms[reply.tab] = { texts: { ...reply.texts, ...edits }, good: reply.good, epoch };
    state.tab = reply.tab;
    state.language = reply.good.language ?? state.language;
    attach(reply.tab, reply.attachments);
    // A link is opened before its tab is known, and so without that tab's attachments.
    if (step.action?.name === "open" && state.attachments[reply.tab]) steps.push({});
    state.reply = { ...reply, numbers: { ...reply.numbers, ...numbers } };
    if (JSON.stringify(shown) !== JSON.stringify(reply.shown)) applied = {};
    shown = reply.shown;
    for (const [id, props] of Object.entries(reply.updates)) {
      const text = JSON.stringify(props);
      if (applied[id] !== text) setProps(id, props);
      applied[id] = text;
    }
    emit("reply", { reply, step, moved });
  }

  function attach(tab, changed = {}) {
    if (!Object.keys(changed).length) return;
    state.attachments[tab] = { ...state.attachments[tab], ...changed };
    emit("attached");
  }

  // Calls `draw` on each element with this attribute, whenever one appears or the attribute changes.
  function watch(attribute, draw) {
    const drawAll = () => document.querySelectorAll(`[${attribute}]`).forEach(draw);
    on("sync", drawAll);
    on("start", () => new MutationObserver(drawAll).observe(document.body, { attributeFilter: [attribute], subtree: true }));
  }

  function edit(texts) {
    Object.assign(form().texts, texts);
    Object.assign(edits, texts);
    emit("edit");
    queueMicrotask(send);
  }

  function queue(step) {
    steps.push(step);
    send();
  }

  function make(tag, className, ...children) {
    const element = Object.assign(document.createElement(tag), { className });
    element.append(...children);
    return element;
  }

  const act = (name, value = "") => queue({ action: { name, value } });
  const onClick = (selector, listener) =>
    document.addEventListener("click", (event) => {
      const target = event.target.closest?.(selector);
      if (target) listener(target, event);
    });

  window.dash_clientside = { ...window.dash_clientside, malaria: { start: () => void emit("start") } };
  return { state, form, address, edit, queue, act, on, emit, onClick, setProps, post, attach, watch, make };
})();

// The browser holds every setting. It keeps one request in flight, and then sends the latest values,
// so that charts follow a dragged slider without a queue building up behind it.
window.malaria = (() => {
  const PATIENCE = 25000;
  const state = { tab: "", forms: {}, reply: { errors: {}, notes: {}, marks: {}, numbers: {} } };
  const steps = []; // actions and changes of tab, in the order asked
  let flight = null;
  let edits = {}; // made since the request in flight left
  let shown = {};
  let applied = {};
  let sent = 0;
  let failures = 0;
  let timer;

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

  function dispatch(step) {
    const tab = step.tab ?? state.tab;
    flight = { id: ++sent, step };
    document.body.classList.add("busy");
    setProps("request", { data: { id: sent, tab, ...structuredClone(form(tab)), shown, action: step.action ?? {}, address: address() } });
    clearTimeout(timer);
    timer = setTimeout(retry, PATIENCE);
  }

  function retry() {
    clearTimeout(timer);
    if (failures++) emit("problem", window.malaria.say("silent"));
    timer = setTimeout(() => dispatch(flight.step), Math.min(200 * 2 ** failures, 4000));
  }

  function receive(reply) {
    const { step } = flight;
    clearTimeout(timer);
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

  function onReply(reply) {
    if (!sent) emit("start");
    else if (flight && reply?.id === flight.id) receive(reply);
  }

  // Dash tells a page nothing of a failed request, so watch for one on the way through.
  const { fetch } = window;
  window.fetch = (url, options) => {
    const output = /^{"output":"([\w-]+)\./.exec(options?.body?.slice?.(0, 40))?.[1];
    const watched = flight;
    if (output === "job-reply") emit("polled", url);
    const failed = () => (output === "reply" ? watched && watched === flight && retry() : emit("failed", output));
    const response = fetch(url, options);
    response.then(({ ok }) => ok || failed(), failed);
    return response;
  };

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

  const act = (name, value = "") => queue({ action: { name, value } });
  const onClick = (selector, listener) =>
    document.addEventListener("click", (event) => {
      const target = event.target.closest?.(selector);
      if (target) listener(target, event);
    });

  window.dash_clientside = { ...window.dash_clientside, malaria: { onReply } };
  return { state, form, address, edit, queue, act, on, emit, onClick, setProps };
})();

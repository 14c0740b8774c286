// Asks the server to draw. One request is in flight at a time, and then the latest values follow,
// so that charts follow a dragged slider without a queue building up behind it.
import { attach } from "./attachments.js";
import { setProps } from "./elements.js";
import { emit } from "./events.js";
import { languages, say } from "./language.js";
import { address, form, state } from "./state.js";

const PATIENCE = 25000;
const steps = []; // actions and changes of tab, in the order asked
let flight = null;
let edits = {}; // made since the request in flight left
let shown = {};
let applied = {};
let failures = 0;

function send() {
  if (flight || !(steps.length || Object.keys(edits).length)) return;
  const step = steps.shift() ?? {};
  edits = {};
  dispatch(step);
}

// Rejects if the server does not answer well.
export async function post(route, body, options = {}) {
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
  const request = { tab, ...form(tab), attachments: state.attachments[tab], shown, action: step.action ?? {}, address: address(), languages: languages() };
  post("draw", request, { signal: AbortSignal.timeout(PATIENCE) }).then(receive, retry);
}

function retry() {
  if (failures++) emit("problem", say("silent"));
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

export function edit(texts) {
  Object.assign(form().texts, texts);
  Object.assign(edits, texts);
  emit("edit");
  queueMicrotask(send);
}

export function queue(step) {
  steps.push(step);
  send();
}

export const act = (name, value = "") => queue({ action: { name, value } });

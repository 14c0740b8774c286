// Asks the server to draw. What the user does waits in a queue, as steps, and one step is in flight at a time.
// A step may have `edits` to texts and an `action`, both made `on` a tab; a `tab` to go to; or work to `restore`.
import { attach, postWithAttachments, replaceAttachments } from "./attachments.js";
import { explain, PATIENCE, TOO_LARGE } from "./connection.js";
import { setProps } from "./elements.js";
import { emit } from "./events.js";
import { languages, say } from "./language.js";
import { address, form, state } from "./state.js";

const TRIES_IF_LARGE = 2;
const steps = [];
let flight = null;
let shown = {};
let applied = {};
let failures = 0;

export const unanswered = () => (flight ? [flight, ...steps] : steps);
const tabOf = (step) => step.tab ?? step.on ?? state.tab;
const editing = (tab, some) => some.filter((step) => step.edits && step.on === tab);

// An edit shows at once, and remembers what it covers.
function showEdits(step) {
  const { texts } = form(step.on);
  step.covered = Object.fromEntries(Object.keys(step.edits).map((key) => [key, texts[key]]));
  Object.assign(texts, step.edits);
}

// A tab's texts and attachments, without the edits of these steps.
function workBefore(tab, later) {
  const covered = editing(tab, later).map((step) => step.covered).reverse();
  return { ...form(tab), texts: Object.assign({}, form(tab).texts, ...covered), attachments: { ...state.attachments[tab] } };
}

// The edits of a tab that has been left are in its texts, and are drawn on the user's return.
const needsNoReply = (step) => step.edits && !step.action && !step.tab && step.on !== state.tab;

function send() {
  while (!flight && steps.length) {
    const step = steps.shift();
    if (!needsNoReply(step)) dispatch(step);
  }
  document.body.classList.toggle("busy", flight !== null);
}

function dispatch(step, patience = PATIENCE) {
  const tab = tabOf(step);
  flight = step;
  if (step.tab && state.language) form(tab).texts.language = state.language; // it follows the user from tab to tab
  const { texts, good, attachments } = step.restore ?? workBefore(tab, steps);
  const request = { tab, texts, good, attachments, shown, action: step.action ?? {}, address: address(), languages: languages() };
  postWithAttachments("draw", request, patience).then(receive, fail);
}

// A host's limit may be below the size of a country's runs. Once its cache has lost them, the tab can be drawn only
// without them, until they are made again.
function mustDoWithoutRuns(step) {
  const { runs, ...others } = state.attachments[tabOf(step)] ?? {};
  if (step.action || step.restore || !runs?.text) return false;
  replaceAttachments(tabOf(step), others);
  step.warning = "runsRefused";
  return true;
}

// A proxy that refuses a large request may simply cut the line, so such a request is not repeated for ever.
function fail(failure) {
  const isFinal = ["cancelled", "refused"].includes(failure.kind) || (failure.wasLarge && failures + 1 >= TRIES_IF_LARGE);
  if (failure.status === TOO_LARGE && mustDoWithoutRuns(flight)) return dispatch(flight);
  if (isFinal) return giveUp(failure);
  if (failures++) emit("problem", say("silent"));
  // A line can hold many seconds of an upload that the browser counts as sent.
  const patience = failure.kind === "silent" && failure.wasLarge ? 4 * PATIENCE : PATIENCE;
  setTimeout(() => dispatch(flight, patience), Math.min(200 * 2 ** failures, 4000));
}

function land() {
  const step = flight;
  flight = null;
  failures = 0;
  return step;
}

// An action that was not sent has changed nothing. An edit stays in its box, and the results are out of date.
function giveUp(failure) {
  const step = land();
  const changedNothing = (step.action || step.restore) && !step.edits && state.tab;
  emit("problem", changedNothing ? state.reply.problem : explain(failure));
  if (changedNothing) emit("refusal", { step, text: `${explain(failure)} ${say("unchanged")}`, wasAsked: failure.kind === "cancelled" });
  send();
}

function receive(reply) {
  const step = land();
  if (reply.redirect) steps.unshift({ ...step, tab: reply.redirect });
  if (reply.tab) show(reply, step);
  emit("problem", reply.problem);
  send();
}

// Takes the reply's work as the tab's, and puts the edits that are still waiting back over it.
function keep(reply, step) {
  const { tab, texts, good } = reply;
  // A link replaces the work on a tab, and so starts a new epoch of it.
  const epoch = step.action?.name === "open" && !reply.notice ? Date.now() : (step.restore ?? form(tab)).epoch;
  state.forms[tab] = { texts: { ...texts }, good, epoch };
  if (step.restore) replaceAttachments(tab, step.restore.attachments);
  attach(tab, reply);
  const waiting = editing(tab, steps);
  waiting.forEach(showEdits);
  const numbers = waiting.flatMap(({ edits }) => Object.keys(edits)).map((key) => [key, state.reply.numbers[key]]);
  state.reply = { ...reply, numbers: { ...reply.numbers, ...Object.fromEntries(numbers) } };
  state.tab = tab;
  state.language = good.language ?? state.language;
}

function show(reply, step) {
  const moved = reply.tab !== state.tab;
  const before = workBefore(reply.tab, [step, ...steps]);
  keep(reply, step);
  // A link is opened before its tab is known, and so without that tab's attachments.
  if (step.action?.name === "open" && state.attachments[reply.tab]) steps.push({});
  if (JSON.stringify(shown) !== JSON.stringify(reply.shown)) applied = {};
  shown = reply.shown;
  for (const [id, props] of Object.entries(reply.updates)) {
    const text = JSON.stringify(props);
    if (applied[id] !== text) setProps(id, props);
    applied[id] = text;
  }
  emit("reply", { reply, step, moved, before });
}

export function queue(step) {
  if (step.edits) showEdits(step);
  steps.push(step);
  if (step.edits) emit("edit");
  send();
}

const controlsOf = (edits = {}) => Object.keys(edits).join();

// Edits of one control join up while they wait, so that a dragged slider builds no queue. Others stay apart, so that
// Undo takes back one of them alone.
export function edit(edits) {
  const last = steps.at(-1);
  if (last?.on !== state.tab || last.action || controlsOf(last.edits) !== controlsOf(edits)) return queue({ on: state.tab, edits });
  Object.assign(last.edits, edits);
  Object.assign(form().texts, edits);
  emit("edit");
}

export const act = (name, value = "", edits = undefined) => queue({ on: state.tab, action: { name, value }, edits });

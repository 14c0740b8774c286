// Keeps the address bar on the current work. A new tab is a new entry, and so is presenting; anything else replaces the last.
import { on, onClick } from "../core/events.js";
import { edit, queue } from "../core/requests.js";
import { address, form, state } from "../core/state.js";
import { restore } from "../core/storage.js";
import { copy } from "../files/clipboard.js";

const SETTLE = 250; // browsers refuse more than a few changes of address a second
let pending = null;
let timer;
let entry = {}; // the current one, which may still be pending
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

// On a slow machine the charts are still being drawn when the wait ends. Safari has no idle callback.
const flushOnceIdle = () => (window.requestIdleCallback ? requestIdleCallback(flush, { timeout: SETTLE }) : flush());

const isPresenting = (tab) => form(tab).texts.present === "on";

function setPresenting(tab, wanted) {
  if (isPresenting(tab) === wanted) return;
  const texts = { present: wanted ? "on" : "off" };
  if (tab === state.tab) edit(texts);
  else Object.assign(form(tab).texts, texts);
}

function follow(details) {
  pending = null;
  entry = history.state ?? {};
  // Back and Forward go to a tab's latest work, unless a link has replaced that work since.
  const { tab, epoch, presenting = false } = entry;
  if (state.forms[tab] && state.forms[tab].epoch === epoch) {
    setPresenting(tab, presenting);
    return queue({ tab, revisit: true, ...details });
  }
  queue(location.hash.length > 1 ? { action: { name: "open", value: location.hash }, ...details } : { ...details });
}

function record({ tab, link }, step, moved) {
  const presenting = isPresenting(tab);
  const switched = !moved && !step.action && tab === entry.tab && presenting !== Boolean(entry.presenting);
  if (switched && entry.overTab) {
    entry = {};
    return history.back(); // × and Esc do as Back does, and so leave no entry behind
  }
  if ((switched && presenting) || (moved && step.tab && !step.revisit)) {
    flush();
    history.pushState(null, "", link);
  }
  entry = { tab, epoch: form(tab).epoch, presenting, overTab: presenting && (switched || entry.overTab) };
  pending = { link, entry };
  clearTimeout(timer);
  timer = step.action || step.restore || moved || switched ? setTimeout(flush) : setTimeout(flushOnceIdle, SETTLE);
}

function scrollOnceDrawn(top, frames = 30) {
  scrollTo(0, top);
  if (frames && Math.abs(scrollY - top) > 1) requestAnimationFrame(() => scrollOnceDrawn(top, frames - 1));
}

function restoreForms() {
  try {
    state.forms = JSON.parse(sessionStorage.getItem("malaria-forms")) ?? {};
  } catch {
    state.forms = {};
  }
  delete state.forms[""];
}

function arrive({ reply, step, moved }) {
  document.title = reply.title;
  if (moved) [window, document.querySelector(".panel")].forEach((box) => box?.scrollTo(0, 0));
  if (moved && step.revisit && left[reply.tab]) scrollOnceDrawn(left[reply.tab]);
  if (moved) for (const tab of Object.keys(state.forms)) if (tab !== reply.tab) setPresenting(tab, false);
  record(reply, step, moved);
  if (step.copyLink && !reply.notice) copy(address() + reply.link);
  if (reply.go) go(reply.go);
}

function leave() {
  left[state.tab] = scrollY;
  flush();
}

function go(link) {
  leave();
  location.hash = link;
}

export function setUpHistory() {
  on("reply", arrive);
  addEventListener("popstate", () => follow());
  addEventListener("beforeunload", flush);
  onClick("a[href^='#']", leave);
  onClick("nav [data-tab]", ({ dataset }) => queue({ tab: dataset.tab }));
  onClick("[data-copy-link]", () => queue({ copyLink: true, action: { name: "link" } }));
}

// Draws the page for the first time: the link in the address bar, or the work from before a reload.
export async function openAddress() {
  restoreForms();
  const { attachments, lostSome } = await restore();
  state.attachments = attachments;
  follow(lostSome ? { warning: "notKept" } : {});
}

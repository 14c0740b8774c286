// The tabs, in groups. Below 1280 px the built-in models share a menu; on a phone, one menu holds every tab.
import { make, withAttributes, write } from "../core/elements.js";
import { onClick, watch } from "../core/events.js";
import { state } from "../core/state.js";

function opener(name) {
  return withAttributes(make("button", "opener"), { id: `open-${name}`, "aria-expanded": false });
}

// A row of tabs has no room for the summary or the note, so they are also the tooltip.
function tabButton({ name, title, summary }, note = "") {
  const button = make("button", "", make("span", "", title), make("small", "", summary));
  return withAttributes(button, { id: `tab-${name}`, "data-tab": name, title: `${summary}\n${note}`.trim() });
}

function group({ title, tabs, menu }) {
  const parts = tabs.map((tab) => tabButton(tab));
  if (menu) {
    const note = menu.note ? [make("p", "", menu.note)] : [];
    const list = make("div", "model-list", ...menu.tabs.map((tab) => tabButton(tab, menu.note)), ...note);
    parts.unshift(make("div", "model-menu", Object.assign(opener("models"), { prompt: menu.title }), list));
  }
  const name = withAttributes(make("span", "group-name", title), { "aria-hidden": true });
  return withAttributes(make("div", "tab-group", name, ...parts), { role: "group", "aria-label": title });
}

function build(nav) {
  const { label, language, groups } = JSON.parse(nav.dataset.tabs);
  withAttributes(nav, { "aria-label": label, lang: language });
  Object.assign(nav, { built: nav.dataset.tabs, marked: null });
  nav.replaceChildren(opener("tabs"), make("div", "tab-groups", ...groups.map(group)));
}

function mark(nav) {
  nav.marked = state.tab;
  for (const tab of nav.querySelectorAll("[data-tab]")) write(tab, "aria-current", tab.dataset.tab === state.tab ? "page" : "false");
  for (const button of nav.querySelectorAll(".opener")) {
    const current = button.nextSibling.querySelector("[aria-current=page] span");
    button.textContent = current?.textContent ?? button.prompt ?? nav.getAttribute("aria-label");
    button.classList.toggle("current", Boolean(current));
  }
}

function draw(nav) {
  if (nav.built !== nav.dataset.tabs) build(nav);
  if (nav.marked !== state.tab) mark(nav);
}

const opened = () => document.querySelector("nav [aria-expanded=true]");
function close(refocus) {
  const button = opened();
  if (!button) return;
  write(button, "aria-expanded", false);
  if (refocus) button.focus();
}

const closeIfOutside = ({ target }) => opened()?.parentNode.contains(target) || close();

export function setUpTabs() {
  watch("data-tabs", draw);
  draw(document.getElementById("tabs"));
  onClick("nav .opener", (button) => write(button, "aria-expanded", button.matches("[aria-expanded=false]")));
  document.addEventListener("click", closeIfOutside);
  document.addEventListener("focusin", closeIfOutside);
  onClick("nav [data-tab]", () => close(true));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && close(true));
  addEventListener("popstate", () => close(true));
}

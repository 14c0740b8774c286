// The tabs, in groups. The built-in models share a menu; on a phone, one menu holds every tab.
import { make } from "../core/elements.js";
import { onClick, watch } from "../core/events.js";
import { state } from "../core/state.js";

function opener(name) {
  return Object.assign(make("button", "opener"), { id: `open-${name}`, ariaExpanded: "false" });
}

function tabButton({ name, title, summary }) {
  const button = Object.assign(make("button", "", make("span", "", title), make("small", "", summary)), { id: `tab-${name}` });
  button.dataset.tab = name;
  return button;
}

function group({ title, tabs, menu }) {
  const parts = tabs.map(tabButton);
  if (menu) {
    const note = menu.note ? [make("p", "", menu.note)] : [];
    const list = make("div", "model-list", ...menu.tabs.map(tabButton), ...note);
    parts.unshift(make("div", "model-menu", Object.assign(opener("models"), { prompt: menu.title }), list));
  }
  const element = Object.assign(make("div", "tab-group", make("span", "group-name", title), ...parts), { role: "group", ariaLabel: title });
  element.firstChild.ariaHidden = "true";
  return element;
}

function build(nav) {
  const { label, language, groups } = JSON.parse(nav.dataset.tabs);
  Object.assign(nav, { ariaLabel: label, lang: language, built: nav.dataset.tabs, marked: null });
  nav.replaceChildren(opener("tabs"), make("div", "tab-groups", ...groups.map(group)));
}

function mark(nav) {
  nav.marked = state.tab;
  for (const tab of nav.querySelectorAll("[data-tab]")) tab.ariaCurrent = tab.dataset.tab === state.tab ? "page" : "false";
  for (const button of nav.querySelectorAll(".opener")) {
    const current = button.nextSibling.querySelector("[aria-current=page] span");
    button.textContent = current?.textContent ?? button.prompt ?? nav.ariaLabel;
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
  button.ariaExpanded = "false";
  if (refocus) button.focus();
}

const closeIfOutside = ({ target }) => opened()?.parentNode.contains(target) || close();

export function setUpTabs() {
  watch("data-tabs", draw);
  draw(document.getElementById("tabs"));
  onClick("nav .opener", (button) => (button.ariaExpanded = String(button.ariaExpanded !== "true")));
  document.addEventListener("click", closeIfOutside);
  document.addEventListener("focusin", closeIfOutside);
  onClick("nav [data-tab]", () => close(true));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && close(true));
  addEventListener("popstate", () => close(true));
}

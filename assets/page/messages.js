// Notices, the mark on results that are out of date, and menus that close when left.
import { on, onClick } from "../core/events.js";
import { say } from "../core/language.js";
import { state } from "../core/state.js";

const byId = (id) => document.getElementById(id);
let timer;

export const notify = (text, passing = false) => {
  byId("notice-text").textContent = text;
  byId("notice").className = text ? (passing ? "shown passing" : "shown") : "";
  clearTimeout(timer);
  if (passing) timer = setTimeout(() => notify(""), 3000);
};

const openMenus = () => document.querySelectorAll(".menu[open]");

export function setUpMessages() {
  on("problem", (problem) => {
    const cause = problem || Object.values(state.reply.errors)[0];
    byId("problem").textContent = cause && state.tab ? `${say("stale")} ${cause}` : (cause ?? "");
    document.body.classList.toggle("stale", Boolean(cause));
  });
  on("reply", ({ reply, step, moved }) => {
    const switched = document.documentElement.lang !== reply.language;
    document.documentElement.lang = reply.language;
    byId("notice-close").setAttribute("aria-label", say("dismiss"));
    const notice = reply.notice ?? (step.warning ? say(step.warning) : "");
    if (notice || moved || step.action || step.restore || switched) notify(notice);
  });
  on("refusal", ({ text, wasAsked }) => notify(text, wasAsked));
  onClick("#notice-close", () => notify(""));
  document.addEventListener("click", ({ target }) => {
    for (const menu of openMenus()) if (!menu.contains(target) || target.closest(".menu-body button")) menu.open = false;
  });
  document.addEventListener("keydown", ({ key }) => {
    for (const menu of key === "Escape" ? openMenus() : []) {
      menu.open = false;
      menu.querySelector("summary").focus();
    }
  });
}

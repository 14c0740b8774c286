// On a phone, the settings are a sheet at the foot of the screen. Opening it brings a chart into sight above it.
import { on, onClick } from "../core/events.js";

const pageClasses = () => document.documentElement.classList;
const handle = () => document.querySelector(".sheet-handle");
let opened = false; // on this tab: a hidden panel cannot be scrolled, so it still has the last tab's place

function mark() {
  handle()?.setAttribute("aria-expanded", String(pageClasses().contains("sheet-open")));
}

function setOpen(open) {
  pageClasses().toggle("sheet-open", open);
  mark();
}

function showChartAndSlider() {
  const middle = (picture) => picture.getBoundingClientRect().top + picture.offsetHeight / 2;
  const chart = [...document.querySelectorAll(".results :is(.picture, #map)")].find((picture) => middle(picture) > 0);
  chart?.scrollIntoView({ block: "nearest" });
  const panel = document.querySelector(".panel");
  const first = panel.querySelector("#editor, .slider")?.closest("#editor, .field");
  if (!opened) panel.scrollTop = first && !first.closest("details:not([open])") ? first.offsetTop + first.offsetHeight - panel.clientHeight + 8 : 0;
  opened = true;
}

export function setUpSheet() {
  onClick(".sheet-handle", () => {
    setOpen(!pageClasses().contains("sheet-open"));
    if (pageClasses().contains("sheet-open")) showChartAndSlider();
  });
  document.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Escape" || !pageClasses().contains("sheet-open") || !target.closest(".panel, .sheet-handle")) return;
    setOpen(false);
    handle().focus();
  });
  document.addEventListener("change", ({ target }) => target.matches(".view-bar > select") && scrollTo(0, 0));
  on("reply", ({ reply, moved }) => {
    if (moved) setOpen(false);
    if (moved || reply.updates.page) opened = false;
  });
  on("sync", mark);
}

// On a phone, the settings are a sheet at the foot of the screen. Above it stay the sentence and a chart.
import { on, onClick } from "../core/events.js";

const pageClasses = () => document.documentElement.classList;
const handle = () => document.querySelector(".sheet-handle");
let opened = false; // on this tab: a hidden panel cannot be scrolled, so it still has the last tab's place
let sizes; // the observer that calls `measureSentence`

// What scrolls into sight, or sticks, must clear the sentence.
function measureSentence() {
  const height = document.getElementById("verdict")?.offsetHeight ?? 0;
  document.documentElement.style.setProperty("--sentence-height", `${height}px`);
}

function mark() {
  const isOpen = pageClasses().contains("sheet-open");
  const sentence = document.getElementById("verdict");
  sizes.disconnect();
  if (isOpen && sentence) sizes.observe(sentence);
  handle()?.setAttribute("aria-expanded", String(isOpen));
}

function setOpen(open) {
  pageClasses().toggle("sheet-open", open);
  mark();
}

function showChartAndSlider() {
  measureSentence();
  const middle = (picture) => picture.getBoundingClientRect().top + picture.offsetHeight / 2;
  const chart = [...document.querySelectorAll(".results :is(.picture, [data-map])")].find((picture) => middle(picture) > 0);
  chart?.scrollIntoView({ block: "nearest" });
  const panel = document.querySelector(".panel");
  const first = panel.querySelector("#editor, .slider")?.closest("#editor, .field");
  if (!opened) panel.scrollTop = first && !first.closest("details:not([open])") ? first.offsetTop + first.offsetHeight - panel.clientHeight + 8 : 0;
  opened = true;
}

export function setUpSheet() {
  sizes = new ResizeObserver(measureSentence);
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

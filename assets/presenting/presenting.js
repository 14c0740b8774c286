// The presenting view takes the whole window. Esc or Back leaves it, and the focus follows the user in and out.
import { on, onClick } from "../core/events.js";
import { edit } from "../core/requests.js";

const pageClasses = () => document.documentElement.classList;
let asked = false; // as opposed to opened by a link
let sizes; // the observer that calls `keepRoom`

// The sentence and the sliders keep the most room they have needed, or the charts would resize during a drag.
const around = () => document.querySelectorAll(".stage .answer, #stage-finding, #stage-sliders");
const keepRoom = (changes) => changes.forEach(({ target }) => (target.style.minHeight = `${target.getBoundingClientRect().height}px`));
const giveBackRoom = () => around().forEach((part) => (part.style.minHeight = ""));

function followPage() {
  const presenting = Boolean(document.getElementById("stop-presenting"));
  around().forEach((part) => sizes.observe(part));
  if (presenting === pageClasses().contains("presenting")) return;
  pageClasses().toggle("presenting", presenting);
  pageClasses().remove("sheet-open");
  if (!presenting) sizes.disconnect();
  scrollTo(0, 0);
  if (asked) document.getElementById(presenting ? "stop-presenting" : "start-presenting")?.focus({ preventScroll: true });
  asked = false;
}

function leaveOnEscape({ key }) {
  if (key !== "Escape" || !pageClasses().contains("presenting") || document.querySelector(".menu[open], dialog[open]")) return;
  asked = true;
  edit({ present: "off" });
}

export function setUpPresenting() {
  sizes = new ResizeObserver(keepRoom);
  addEventListener("resize", giveBackRoom);
  on("reply", ({ reply }) => (reply.updates["stage-sliders"] || reply.updates["stage-finding"]) && setTimeout(giveBackRoom, 100));
  on("sync", followPage);
  onClick("#start-presenting, #stop-presenting", () => (asked = true));
  addEventListener("popstate", ({ state }) => (asked ||= pageClasses().contains("presenting") !== Boolean(state?.presenting)));
  document.addEventListener("keydown", leaveOnEscape, true); // before an open menu hears it, and closes
}

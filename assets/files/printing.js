// Shows a brief in its frame, and prints it alone, whether from its button or from the browser's own menu.
import { make } from "../core/elements.js";
import { onClick } from "../core/events.js";

const FRAME = "#sheet iframe";

function fitFrame({ target }) {
  if (target.matches?.(FRAME)) target.style.height = `${target.contentDocument.body.offsetHeight + 4}px`;
}

// A frame is cut into pages through its lines, so the page prints a copy. A shadow root keeps their styles apart.
// The copy stays until the next print, because a phone reports the end of printing before it has drawn the pages.
function copyBriefForPrint() {
  document.getElementById("printed-brief")?.remove();
  const brief = document.querySelector(FRAME)?.contentDocument;
  document.body.classList.toggle("prints-brief", Boolean(brief));
  if (!brief) return;
  // The paper's size and margins have no effect from inside a shadow root.
  const rules = [...brief.styleSheets].flatMap((sheet) => [...sheet.cssRules].map((rule) => rule.cssText));
  const paper = make("style", "", ...rules.filter((rule) => rule.startsWith("@page")));
  const holder = Object.assign(make("div", "", paper), { id: "printed-brief" });
  holder.attachShadow({ mode: "closed" }).append(document.importNode(brief.documentElement, true));
  document.body.append(holder);
}

export function setUpPrinting() {
  document.addEventListener("load", fitFrame, true);
  onClick("[data-print]", () => document.querySelector(FRAME).contentWindow.print());
  addEventListener("beforeprint", copyBriefForPrint);
}

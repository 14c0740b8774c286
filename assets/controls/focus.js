// When the control that has the focus vanishes, the focus stays near it, and does not fall to the top of the page.
import { onClick } from "../core/events.js";

const CONTROLS = "button, a, select, summary, [type=file]";
let held = null; // the control, and the elements that it was in, nearest first
let sizes; // the observer that calls `recover`: a control loses its size when it is removed or hidden

const isShown = (element) => element.isConnected && element.offsetHeight > 0;
const ancestors = ({ parentElement: parent }) => (parent && parent !== document.body ? [parent, ...ancestors(parent)] : []);
const identity = ({ id, dataset: { action, choice, value }, textContent }) => id || [action, choice, value, textContent].join();

function release() {
  sizes.disconnect();
  held = null;
}

function hold(control) {
  release();
  if (!control.matches(CONTROLS) || !control.isConnected) return;
  held = { control, around: ancestors(control) };
  sizes.observe(control);
}

// The same control in a region that was rebuilt. Another row's Remove will not do, as a second press would remove that too.
function twinOf(control, region) {
  if (control.dataset.action?.startsWith("remove")) return;
  return [...region.querySelectorAll(control.tagName)].find((other) => identity(other) === identity(control));
}

function recover() {
  if (!held || isShown(held.control)) return;
  const { control, around } = held;
  release();
  const isLost = () => [document.body, control].includes(document.activeElement);
  const region = around.find(isShown) ?? document.getElementById("page");
  if (isLost()) (region.matches("details") ? region.querySelector("summary") : twinOf(control, region))?.focus({ preventScroll: true });
  if (!isLost()) return;
  if (!region.hasAttribute("tabindex")) region.tabIndex = -1;
  region.focus({ preventScroll: true });
}

export function setUpFocus() {
  // Moving the focus changes what is observed, which an observer must not do while it reports.
  sizes = new ResizeObserver(() => requestAnimationFrame(recover));
  document.addEventListener("pointerdown", release);
  document.addEventListener("focusin", ({ target }) => hold(target));
  onClick(CONTROLS, (control) => control === document.activeElement && hold(control));
}

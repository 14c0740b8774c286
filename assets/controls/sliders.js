// Ties each slider to its field. A slider counts steps, and the field's box holds the true value.
import { getProps, setProps, write } from "../core/elements.js";
import { edit } from "../core/requests.js";
import { form, state } from "../core/state.js";

const keyOf = (slider) => slider.closest("[data-field]").dataset.field;
const idOf = (slider) => `slider-${keyOf(slider)}`;
const positionOf = (slider) => getProps(idOf(slider))?.value;
const typed = (value) => (state.reply.decimal === "," ? String(value).replace(".", ",") : String(value));
let touched = null; // the slider that the current event is going to, and its position beforehand

function positionFor(slider, value) {
  const { step, first, last } = slider.dataset;
  return Math.min(Math.max(Math.floor(value / step + 0.5), first), last);
}

export function syncSlider(field, name) {
  const slider = field.querySelector(".slider");
  const thumb = slider?.querySelector("[role=slider]");
  if (!thumb) return;
  const key = field.dataset.field;
  const { numbers, marks } = state.reply;
  write(thumb, "aria-label", name);
  write(thumb, "aria-valuetext", `${form().texts[key]} ${field.dataset.unit}`.trim());
  const wanted = positionFor(slider, numbers[key]);
  if (wanted >= 0 && positionOf(slider) !== wanted) setProps(idOf(slider), { value: wanted });
  const { step, first, last } = slider.dataset;
  const mark = (marks[key] / step - first) / (last - first);
  slider.classList.toggle("marked", mark >= 0 && mark <= 1);
  slider.style.setProperty("--mark", mark || 0);
}

function notePosition({ target }) {
  const slider = target.closest?.(".slider");
  touched = slider && { slider, before: positionOf(slider) };
}

function editIfMoved() {
  if (!touched) return;
  const { slider, before } = touched;
  const position = positionOf(slider);
  if (position === before) return;
  const key = keyOf(slider);
  state.reply.numbers[key] = Number((position * slider.dataset.step).toPrecision(10));
  edit({ [key]: typed(state.reply.numbers[key]) });
}

// A slider's value is read before and after Dash handles each event that can move it. A Dash callback would also
// fire when a thumb is moved to match its box, and would then round the box.
export function setUpSliders() {
  for (const kind of ["pointerdown", "pointermove", "keydown"]) {
    document.addEventListener(kind, notePosition, true);
    document.addEventListener(kind, editIfMoved);
  }
}

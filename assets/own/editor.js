// A text area with line numbers, which marks the line of a fault. It sends its text after a pause in typing.
import { watch } from "../core/events.js";
import { edit } from "../core/requests.js";
import { form, state } from "../core/state.js";

const PAUSE = 700;

function numberLines(box) {
  const { area, gutter } = box;
  const faulty = JSON.parse(box.dataset.fault);
  const count = area.value.split("\n").length;
  if (box.numbered === `${count} ${faulty}`) return;
  const isNew = box.numbered?.split(" ")[1] !== String(faulty);
  box.numbered = `${count} ${faulty}`;
  const numbers = Array.from({ length: count }, (_, line) => Object.assign(document.createElement("div"), { textContent: line + 1 }));
  gutter.replaceChildren(...numbers);
  const marked = numbers[faulty - 1];
  marked?.classList.add("faulty");
  const hidden = marked && (marked.offsetTop < area.scrollTop || marked.offsetTop > area.scrollTop + area.clientHeight - 20);
  if (hidden && isNew && document.activeElement !== area) area.scrollTop = marked.offsetTop - 40;
  gutter.scrollTop = area.scrollTop;
}

function build(box) {
  const [key, texts] = [box.dataset.editor, () => form(tab).texts];
  const { tab } = state;
  const area = Object.assign(document.createElement("textarea"), { spellcheck: false, wrap: "off" });
  area.setAttribute("aria-label", "The model's text");
  area.setAttribute("autocapitalize", "off");
  area.setAttribute("aria-describedby", "editor-error");
  const gutter = Object.assign(document.createElement("div"), { className: "gutter" });
  gutter.setAttribute("aria-hidden", "true");
  const commit = () => {
    clearTimeout(box.waiting);
    box.waiting = null;
    if (area.value === texts()[key]) return;
    if (state.tab === tab) edit({ [key]: area.value });
    else texts()[key] = area.value;
  };
  area.oninput = () => {
    clearTimeout(box.waiting);
    box.waiting = setTimeout(commit, PAUSE);
    numberLines(box);
  };
  area.onblur = () => box.waiting && commit();
  area.onscroll = () => (gutter.scrollTop = area.scrollTop);
  addEventListener("beforeunload", area.onblur, true);
  Object.assign(box, { area, gutter }).replaceChildren(gutter, area);
}

function syncEditor(box) {
  const key = box.dataset.editor;
  const text = form().texts[key];
  if (text === undefined) return;
  if (!box.area) build(box);
  // A text area gives line breaks back as \n.
  if (!box.waiting && box.area.value !== text.replace(/\r\n?/g, "\n")) box.area.value = text;
  const error = state.reply.errors[key] ?? "";
  const line = document.getElementById("editor-error");
  if (line.textContent !== error) line.textContent = error;
  box.area.setAttribute("aria-invalid", Boolean(error));
  numberLines(box);
}

export function setUpEditor() {
  watch("data-fault", syncEditor);
}

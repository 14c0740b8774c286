// Ties the controls on the page to the texts of the form, in both directions.
import { fillSelect, make, setProps, withAttributes, write } from "../core/elements.js";
import { emit, on, onClick } from "../core/events.js";
import { act, edit, queue } from "../core/requests.js";
import { form, state } from "../core/state.js";
import { syncSlider } from "./sliders.js";

const all = (selector, root = document) => root.querySelectorAll(selector);
let typing = null; // the box with text that is not committed yet
let scheduled = false;

function addFooter(field) {
  const { field: key, unit, help } = field.dataset;
  if (field.built === key + unit + help && field.lastChild.className === "field-footer") return;
  field.built = key + unit + help;
  field.querySelector(".field-footer")?.remove();
  const why = help ? [withAttributes(make("button", "why", "?"), { "aria-expanded": false })] : [];
  const note = make("div", "field-note", make("span", "unit", unit), make("span", "note"), ...why);
  const error = withAttributes(make("p", "error"), { id: `error-${key}`, role: "alert" });
  field.append(make("div", "field-footer", note, make("p", "help", help), error));
}

function syncField(field) {
  addFooter(field);
  const key = field.dataset.field;
  const { errors, notes } = state.reply;
  const text = form().texts[key];
  const box = field.querySelector("input");
  const name = field.querySelector("label").textContent;
  if (!box || text === undefined) return;
  if (box !== typing && box.value !== text) setProps(box.id, { value: text });
  write(box, "aria-invalid", key in errors);
  field.classList.toggle("refused", key in errors);
  write(box, "aria-describedby", `error-${key}`);
  write(field.querySelector(".error"), "text", errors[key] ?? "");
  write(field.querySelector(".note"), "text", notes[key] ?? "");
  write(field.querySelector(".why"), "aria-label", `${name}: ?`);
  syncSlider(field, name);
}

function sync() {
  scheduled = false;
  const { texts } = form();
  all("[data-field]").forEach(syncField);
  all("select[data-choice]").forEach((select) => fillSelect(select, texts[select.dataset.choice]));
  for (const button of all("button[data-choice]")) write(button, "aria-pressed", texts[button.dataset.choice] === button.dataset.value);
  for (const button of all("[data-switch]")) write(button, "aria-checked", texts[button.dataset.switch] === "on");
  emit("sync");
}

function soon() {
  if (!scheduled) requestAnimationFrame(sync);
  scheduled = true;
}

function commit(box) {
  const key = box.closest?.("[data-field]")?.dataset.field;
  if (box !== typing || !key) return;
  typing = null;
  if (box.value !== form().texts[key]) edit({ [key]: box.value });
}

export function setUpFields() {
  document.addEventListener("input", (event) => event.target.type === "text" && (typing = event.target));
  document.addEventListener("keydown", (event) => event.key === "Enter" && commit(event.target));
  document.addEventListener("focusout", (event) => commit(event.target));
  document.addEventListener("change", ({ target }) => {
    if (!target.dataset.choice) return;
    const edits = { [target.dataset.choice]: target.value };
    if (target.dataset.then) act(target.dataset.then, "", edits);
    else edit(edits);
  });
  onClick("button[data-choice]", ({ dataset }) => edit({ [dataset.choice]: dataset.value }));
  onClick("[data-switch]", ({ dataset }) => edit({ [dataset.switch]: form().texts[dataset.switch] === "on" ? "off" : "on" }));
  onClick("[data-set]", ({ dataset: { set, onTab } }) => {
    if (!onTab) return edit(JSON.parse(set));
    queue({ tab: onTab, on: onTab, edits: JSON.parse(set) });
  });
  onClick("[data-action]", (button, { detail: clicks }) => {
    if (button.matches(":is(#job-result, #file-preview) [data-action=csv]")) return;
    // The second click of a double click would remove whatever had moved into the first one's place.
    if (clicks < 2 || !button.dataset.action.startsWith("remove")) act(button.dataset.action, button.dataset.value);
  });
  onClick(".why", (button) => write(button, "aria-expanded", button.closest(".field").classList.toggle("explained")));
  on("edit", soon);
  on("reply", soon);
  const outsideCharts = ({ target }) => !target.closest(".js-plotly-plot, [data-table], [data-map], [data-editor]");
  const observer = new MutationObserver((changes) => changes.some(outsideCharts) && soon());
  observer.observe(document.getElementById("page"), { childList: true, subtree: true });
}

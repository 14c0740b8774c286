// Ties the controls on the page to the texts of the form, in both directions.
(() => {
  const { state, form, edit, act, queue, on, emit, onClick, setProps, make } = window.malaria;
  const all = (selector, root = document) => root.querySelectorAll(selector);
  const tidy = (value, digits = 10) => Number(value.toPrecision(digits));
  const typed = (value) => (state.reply.decimal === "," ? String(value).replace(".", ",") : String(value));
  let typing = null; // the box with text that is not committed yet
  let held = null; // the key of the slider that the user last touched
  let scheduled = false;
  let pressed = null; // a button beside the sentence, which goes once its advice is taken

  function write(element, name, value) {
    if (!element) return;
    if (name === "text") {
      if (element.textContent !== value) element.textContent = value;
    } else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
  }

  function position(slider, value) {
    const { step, first, last } = slider.dataset;
    return Math.min(Math.max(Math.floor(value / step + 0.5), first), last);
  }

  function addFooter(field) {
    const { field: key, unit, help } = field.dataset;
    if (field.built === key + unit + help && field.lastChild.className === "field-footer") return;
    field.built = key + unit + help;
    field.querySelector(".field-footer")?.remove();
    const why = help ? [Object.assign(make("button", "why", "?"), { ariaExpanded: "false" })] : [];
    const note = make("div", "field-note", make("span", "unit", unit), make("span", "note"), ...why);
    const error = Object.assign(make("p", "error"), { id: `error-${key}`, role: "alert" });
    field.append(make("div", "field-footer", note, make("p", "help", help), error));
  }

  function fillSelect(select, wanted) {
    const { options } = select.dataset;
    if (select.built !== options) select.replaceChildren(...JSON.parse(options).map(([value, text]) => new Option(text, value)));
    select.built = options;
    if (wanted !== undefined && select.value !== wanted) select.value = wanted;
  }
  window.malaria.fillSelect = fillSelect;

  function syncField(field) {
    addFooter(field);
    const key = field.dataset.field;
    const { errors, notes, numbers, marks } = state.reply;
    const text = form().texts[key];
    const box = field.querySelector("input");
    const name = field.querySelector("label").textContent;
    if (!box || text === undefined) return;
    if (box !== typing && box.value !== text) setProps(box.id, { value: text });
    write(box, "aria-invalid", key in errors);
    write(box, "aria-describedby", `error-${key}`);
    write(field.querySelector(".error"), "text", errors[key] ?? "");
    write(field.querySelector(".note"), "text", notes[key] ?? "");
    write(field.querySelector(".why"), "aria-label", `${name}: ?`);
    const slider = field.querySelector(".slider");
    const thumb = slider?.querySelector("[role=slider]");
    if (!thumb) return;
    write(thumb, "aria-label", name);
    write(thumb, "aria-valuetext", `${text} ${field.dataset.unit}`.trim());
    const wanted = position(slider, numbers[key]);
    if (wanted >= 0 && Number(thumb.getAttribute("aria-valuenow")) !== wanted) setProps(`slider-${key}`, { value: wanted });
    const { step, first, last } = slider.dataset;
    const mark = (marks[key] / step - first) / (last - first);
    slider.classList.toggle("marked", mark >= 0 && mark <= 1);
    slider.style.setProperty("--mark", mark || 0);
  }

  function keepFocus() {
    if (!pressed || pressed.isConnected) return;
    pressed = null;
    const verdict = document.getElementById("verdict");
    if (!verdict || document.activeElement !== document.body) return;
    verdict.tabIndex = -1;
    verdict.focus({ preventScroll: true });
  }

  function sync() {
    scheduled = false;
    const { texts } = form();
    all("[data-field]").forEach(syncField);
    all("select[data-choice]").forEach((select) => fillSelect(select, texts[select.dataset.choice]));
    for (const button of all("button[data-choice]")) write(button, "aria-pressed", texts[button.dataset.choice] === button.dataset.value);
    for (const button of all("[data-switch]")) write(button, "aria-checked", texts[button.dataset.switch] === "on");
    for (const card of all("[data-chart]")) write(card.querySelector(".picture"), "aria-label", window.malaria.titleOf(card));
    keepFocus();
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

  function slide(thumb) {
    const slider = thumb.closest(".slider");
    const value = Number(thumb.getAttribute("aria-valuenow"));
    // Moving a thumb to match its box also lands here, and must not round the box.
    if (slider.closest("[data-field]").dataset.field !== held || value === position(slider, state.reply.numbers[held])) return;
    state.reply.numbers[held] = tidy(value * slider.dataset.step);
    edit({ [held]: typed(state.reply.numbers[held]) });
  }

  const touch = (event) => (held = event.target.closest?.(".slider")?.closest("[data-field]").dataset.field ?? null);
  document.addEventListener("pointerdown", touch, true);
  document.addEventListener("keydown", touch, true);
  document.addEventListener("input", (event) => event.target.type === "text" && (typing = event.target));
  document.addEventListener("keydown", (event) => event.key === "Enter" && commit(event.target));
  document.addEventListener("focusout", (event) => commit(event.target));
  document.addEventListener("change", ({ target }) => {
    if (!target.dataset.choice) return;
    edit({ [target.dataset.choice]: target.value });
    if (target.dataset.then) act(target.dataset.then);
  });
  onClick("button[data-choice]", ({ dataset }) => edit({ [dataset.choice]: dataset.value }));
  onClick("[data-switch]", ({ dataset }) => edit({ [dataset.switch]: form().texts[dataset.switch] === "on" ? "off" : "on" }));
  onClick("[data-set]", ({ dataset: { set, onTab } }) => {
    if (!onTab) return edit(JSON.parse(set));
    Object.assign(form(onTab).texts, JSON.parse(set));
    queue({ tab: onTab });
  });
  onClick("[data-action]", (button) => button.matches(":is(#job-result, #file-preview) [data-action=csv]") || act(button.dataset.action, button.dataset.value));
  onClick("#verdict button", (button) => (pressed = button));
  onClick(".why", (button) => write(button, "aria-expanded", button.closest(".field").classList.toggle("explained")));
  onClick(".js-plotly-plot", (plot, event) => {
    const keys = plot.layout?.meta?.sets;
    const area = plot.querySelector(".nsewdrag")?.getBoundingClientRect();
    if (!keys || !area) return;
    const shares = [(event.clientX - area.left) / area.width, (area.bottom - event.clientY) / area.height];
    if (shares.some((share) => share < 0 || share > 1)) return;
    const values = [plot.layout.xaxis, plot.layout.yaxis].map(({ range: [low, high], type }, i) => {
      const place = low + shares[i] * (high - low);
      return String(tidy(type === "log" ? 10 ** place : place, 3));
    });
    edit({ [keys[0]]: values[0], [keys[1]]: values[1] });
  });

  on("edit", soon);
  on("reply", soon);
  on("start", () => {
    const page = document.getElementById("page");
    const outsideCharts = ({ target }) => !target.closest(".js-plotly-plot, [data-table], [data-map], [data-editor]");
    new MutationObserver((changes) => changes.some(outsideCharts) && soon()).observe(page, { childList: true, subtree: true });
    new MutationObserver((changes) => changes.forEach(({ target }) => slide(target))).observe(page, {
      attributeFilter: ["aria-valuenow"],
      subtree: true,
    });
  });
})();

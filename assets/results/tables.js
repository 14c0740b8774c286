// Writes out tables of plain text. As Dash components, their cells would slow every redraw.
// A cell is text, or { text, sort, action, value, edit, read, fault }.
import { withAttributes } from "../core/elements.js";
import { on, watch } from "../core/events.js";
import { say } from "../core/language.js";
import { act, unanswered } from "../core/requests.js";

const PAGE = 50;
const EDIT = "edit-cell";
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
const textOf = (cell) => cell.text ?? cell;
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// A reply may be older than what has been typed into a cell since.
function latestText({ edit, text }) {
  const waiting = unanswered().findLast(({ action }) => action?.name === EDIT && action.value.startsWith(`${edit},`));
  return waiting ? waiting.action.value.slice(edit.length + 1) : text;
}

// A browser's own `change` would miss text that was typed before the table was last written out.
function commit(box) {
  if (box.value === box.committed) return;
  box.committed = box.value;
  act(EDIT, `${box.name},${box.value}`);
}

function content(cell, label) {
  if (cell.action) {
    const button = make("button", { className: "button quiet" }, cell.text);
    Object.assign(button.dataset, { action: cell.action, value: cell.value });
    return [button];
  }
  if (!cell.edit) return [textOf(cell)];
  const text = latestText(cell);
  const box = withAttributes(make("input", { value: text, committed: text, name: cell.edit }), { "aria-label": label, "aria-invalid": cell.fault });
  box.size = Math.max(5, Math.min(cell.text.length, 24));
  box.onblur = () => commit(box);
  box.onkeydown = ({ key }) => void (key === "Enter" && commit(box));
  return [box, make("small", {}, cell.read)];
}

function writeRow(cells, head) {
  const row = make("tr", { className: cells[0].fault ? "faulty" : "" });
  cells.forEach((cell, column) => {
    const properties = column ? { className: "sort" in Object(cell) && !cell.edit ? "number" : "" } : { scope: "row" };
    const element = make(column ? "td" : "th", properties, ...content(cell, `${head[column]}, ${head[0]} ${textOf(cells[0])}`));
    row.append(withAttributes(element, { "data-heading": head[column] })); // which a phone shows beside the cell
  });
  return row;
}

// The rows that match the search, in the order asked for.
function arranged(rows, { search, column, sign }) {
  const found = search ? rows.filter((cells) => cells.some((cell) => plain(textOf(cell)).includes(plain(search)))) : rows;
  const compare = (a, b) => (a.sort !== undefined && b.sort !== undefined ? a.sort - b.sort : textOf(a).localeCompare(textOf(b)));
  return column in (rows[0] ?? []) ? [...found].sort((a, b) => sign * compare(a[column], b[column])) : found;
}

function heading(box, text, column, isNumber) {
  if (!box.view) return make("th", { scope: "col" }, text);
  const { view } = box;
  const button = make("button", { name: `sort-${column}` }, text || "–");
  button.onclick = () => {
    Object.assign(view, { sign: view.column === column ? -view.sign : isNumber ? -1 : 1, column, page: 0 });
    draw(box);
  };
  const order = view.column !== column ? "none" : view.sign > 0 ? "ascending" : "descending";
  return withAttributes(make("th", { scope: "col", className: isNumber ? "number" : "" }, button), { "aria-sort": order });
}

function pager(box, count) {
  const { view } = box;
  const search = make("input", { type: "search", name: "search", value: view.search, placeholder: say("search") });
  search.setAttribute("aria-label", say("search"));
  search.oninput = () => Object.assign(view, { search: search.value, page: 0 }) && draw(box);
  const turn = (name, sign, disabled) =>
    make("button", { className: "button", name, disabled, onclick: () => ((view.page += sign), draw(box)) }, say(name));
  const last = Math.min((view.page + 1) * PAGE, count);
  const place = `${Math.min(view.page * PAGE + 1, count)}–${last} / ${count}`;
  return make("div", { className: "tools" }, search, turn("previous", -1, !view.page), turn("next", 1, last === count), place);
}

function draw(box) {
  const [head = [], ...all] = box.rows;
  const focused = box.contains(document.activeElement) ? document.activeElement : null;
  let rows = all;
  const tools = [];
  if (box.view) {
    rows = arranged(all, box.view);
    box.view.page = Math.min(box.view.page, Math.max(Math.ceil(rows.length / PAGE) - 1, 0));
    if (all.length > PAGE) tools.push(pager(box, rows.length));
    rows = rows.slice(box.view.page * PAGE, (box.view.page + 1) * PAGE);
  }
  const headings = head.map((text, column) => heading(box, text, column, column > 0 && all[0]?.[column].sort !== undefined && !all[0][column].edit));
  const parts = [make("thead", {}, make("tr", {}, ...headings)), make("tbody", {}, ...rows.map((cells) => writeRow(cells, head)))];
  if (focused) focused.onblur = null; // or removing it would commit what is half typed
  box.replaceChildren(...tools, make("table", { className: box.dataset.kind, style: `--values: ${head.length - 1}` }, ...parts));
  const again = focused?.name && [...box.querySelectorAll("[name]")].find(({ name }) => name === focused.name);
  if (!again) return;
  again.focus();
  if (again.tagName !== "INPUT") return;
  if (focused.value !== focused.committed) again.value = focused.value;
  again.setSelectionRange(focused.selectionStart, focused.selectionEnd);
}

// The reverse of ui/page/packing.py.
function unpacked(table) {
  if (Array.isArray(table)) return table;
  const body = Array.from({ length: table.length }, () => []);
  for (const { rows, fields } of table.columns) {
    for (let place = 0; place < table.length; place++) {
      const given = Object.entries(fields).map(([name, values]) => [name, values[place]]);
      const cell = Object.fromEntries(given.filter(([, value]) => value !== null));
      body[rows?.[place] ?? place].push(rows ? { ...cell, sort: place } : cell);
    }
  }
  return [table.head, ...body];
}

function syncTable(box) {
  if (box.written === box.dataset.table) return;
  box.written = box.dataset.table;
  box.rows = unpacked(JSON.parse(box.written));
  if (box.dataset.sortable) box.view ??= { search: "", page: 0 };
  draw(box);
}

// A refused edit changes no data, so nothing else would take its text out of the cell.
function showWhatIsStored({ action }) {
  if (action?.name === EDIT) document.querySelectorAll("[data-table]").forEach((box) => box.rows && draw(box));
}

export function setUpTables() {
  watch("data-table", syncTable);
  on("reply", ({ reply, step }) => reply.notice && showWhatIsStored(step));
  on("refusal", ({ step }) => showWhatIsStored(step));
}

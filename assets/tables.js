// Writes out tables of plain text. As Dash components, their cells would slow every redraw.
(() => {
  const { on } = window.malaria;

  function cell(tag, text, scope) {
    return Object.assign(document.createElement(tag), { textContent: text }, scope && { scope });
  }

  function write(box) {
    if (box.written === box.dataset.table) return;
    box.written = box.dataset.table;
    const [head = [], ...rows] = JSON.parse(box.written);
    const table = Object.assign(document.createElement("table"), { className: box.dataset.kind });
    table.createTHead().insertRow().append(...head.map((text) => cell("th", text, "col")));
    const body = table.createTBody();
    for (const [first, ...rest] of rows) body.insertRow().append(cell("th", first, "row"), ...rest.map((text) => cell("td", text)));
    box.replaceChildren(table);
  }

  const writeAll = () => document.querySelectorAll("[data-table]").forEach(write);
  on("sync", writeAll);
  on("start", () => new MutationObserver(writeAll).observe(document.getElementById("page"), { attributeFilter: ["data-table"], subtree: true }));
})();

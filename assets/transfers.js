// Downloads, uploads and the clipboard.
(() => {
  const { state, act, on, onClick, notify, say } = window.malaria;
  const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

  function save(name, blob) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  window.malaria.download = ({ name, content, base64, type }) =>
    save(name, new Blob([content ?? Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type }));

  window.malaria.copy = async (text) => {
    try {
      await navigator.clipboard.writeText(text);
      notify(say("copied"), true);
    } catch {
      // The clipboard is closed to pages served over plain HTTP, so offer the text instead.
      const dialog = document.body.appendChild(document.createElement("dialog"));
      const area = dialog.appendChild(Object.assign(document.createElement("textarea"), { value: text, readOnly: true }));
      area.setAttribute("aria-label", "Text to copy");
      dialog.append(Object.assign(document.createElement("button"), { textContent: "OK", className: "button", onclick: () => dialog.close() }));
      dialog.onclose = () => dialog.remove();
      dialog.showModal();
      area.select();
      if (document.execCommand("copy")) notify(say("copied"), true);
    }
  };

  window.malaria.titleOf = (card) =>
    [...card.querySelector(".card-head").childNodes]
      .filter((node) => !node.matches?.(".menu"))
      .map((node) => {
        const pressed = node.querySelector?.("[aria-pressed=true]");
        return pressed ? `(${pressed.textContent})` : (node.selectedOptions?.[0] ?? node).textContent;
      })
      .join(" ");

  onClick("[data-image]", (button) => {
    const card = button.closest("[data-chart]");
    const { data, layout } = card.querySelector(".js-plotly-plot");
    const title = { text: escaped(window.malaria.titleOf(card)), x: 0.02, y: 0.97, font: { size: 16 } };
    const keyed = Boolean(layout.meta?.keyed); // its key is a table on the page, which the image lacks
    const margin = { ...layout.margin, t: layout.margin.t + (keyed ? 84 : 44) };
    const titled = { ...layout, title, margin, showlegend: layout.showlegend || keyed };
    const format = button.dataset.image;
    const options = { format, width: 800, height: 480, scale: format === "png" ? 2 : 1 };
    window.Plotly.downloadImage({ data, layout: titled }, { ...options, filename: `${state.tab}-${card.dataset.chart}` });
  });

  function read(file, { upload, limit }) {
    if (file.size > limit) return notify(`“${file.name}” is larger than the limit of ${limit / 1e6} MB.`);
    const reader = new FileReader();
    reader.onload = () => {
      const content = reader.result.split(",")[1] ?? "";
      if (upload === "data") window.malaria.emit("data", { name: file.name, content });
      else act(upload, content);
    };
    reader.onerror = () => notify(`“${file.name}” could not be read.`);
    reader.readAsDataURL(file);
  }

  // A plain file input, because Dash's reads a file whole before its size can be refused.
  on("sync", () => {
    for (const slot of document.querySelectorAll("[data-upload]:empty")) {
      const input = slot.appendChild(Object.assign(document.createElement("input"), { type: "file", accept: slot.dataset.accept }));
      input.onchange = () => {
        if (input.files.length) read(input.files[0], slot.dataset);
        input.value = "";
        slot.closest(".menu")?.removeAttribute("open");
      };
    }
  });
  onClick("[data-print]", () => document.querySelector("#sheet iframe").contentWindow.print());
  const fitSheet = ({ target }) => {
    if (target.matches?.("#sheet iframe")) target.style.height = `${target.contentDocument.body.offsetHeight + 4}px`;
  };
  document.addEventListener("load", fitSheet, true);
  on("reply", ({ reply }) => {
    if (reply.download) window.malaria.download(reply.download);
    if (reply.go) window.malaria.go(reply.go);
    if (reply.copy) window.malaria.copy(reply.copy);
  });
})();

// Downloads, uploads and the clipboard.
import { emit, on, onClick } from "../core/events.js";
import { say } from "../core/language.js";
import { act } from "../core/requests.js";
import { notify } from "../page/messages.js";

function save(name, blob) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export const download = ({ name, content, base64 = "", type }) =>
  save(name, new Blob([content ?? Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type }));

export const copy = async (text) => {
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

function read(file, { upload, limit }) {
  if (file.size > limit) return notify(`“${file.name}” is larger than the limit of ${limit / 1e6} MB.`);
  const reader = new FileReader();
  reader.onload = () => {
    const content = String(reader.result).split(",")[1] ?? "";
    if (upload === "data") emit("data", { name: file.name, content });
    else act(upload, content);
  };
  reader.onerror = () => notify(`“${file.name}” could not be read.`);
  reader.readAsDataURL(file);
}

// A plain file input, because Dash's reads a file whole before its size can be refused.
function addFileInputs() {
  for (const slot of document.querySelectorAll("[data-upload]:empty")) {
    const input = slot.appendChild(Object.assign(document.createElement("input"), { type: "file", accept: slot.dataset.accept }));
    input.onchange = () => {
      if (input.files.length) read(input.files[0], slot.dataset);
      input.value = "";
      slot.closest(".menu")?.removeAttribute("open");
    };
  }
}

const fitSheet = ({ target }) => {
  if (target.matches?.("#sheet iframe")) target.style.height = `${target.contentDocument.body.offsetHeight + 4}px`;
};

export function setUpTransfers() {
  on("sync", addFileInputs);
  onClick("[data-print]", () => document.querySelector("#sheet iframe").contentWindow.print());
  document.addEventListener("load", fitSheet, true);
  on("reply", ({ reply }) => {
    if (reply.download) download(reply.download);
    if (reply.copy) copy(reply.copy);
  });
}

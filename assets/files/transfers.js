// Downloads and uploads.
import { emit, on } from "../core/events.js";
import { say } from "../core/language.js";
import { act } from "../core/requests.js";
import { notify } from "../page/messages.js";

export function save(name, blob) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export const download = ({ name, content, base64 = "", type }) =>
  save(name, new Blob([content ?? Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type }));

function read(file, { upload, limit, nameTo }) {
  if (file.size > limit) return notify(say("overLimit", file.name, limit / 1e6));
  const reader = new FileReader();
  reader.onload = () => {
    const content = String(reader.result).split(",")[1] ?? "";
    if (upload === "data") emit("data", { name: file.name, content });
    else act(upload, content, nameTo ? { [nameTo]: file.name } : undefined);
  };
  reader.onerror = () => notify(say("unreadable", file.name));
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

export function setUpTransfers() {
  on("sync", addFileInputs);
  on("reply", ({ reply }) => reply.download && download(reply.download));
}

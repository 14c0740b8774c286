// Copies text that the server has yet to send when its button is pressed.
import { make, withAttributes } from "../core/elements.js";
import { on, onClick } from "../core/events.js";
import { say } from "../core/language.js";
import { notify } from "../page/messages.js";

const COPYING_BUTTONS = "[data-copy-link], [data-action=python]";
const succeeds = (promise) => promise.then(() => true, () => false);
let finishWrite = null; // gives its text to the write that the last click began

// WebKit allows a write only within the click, so the write begins there, with a promise of its text.
function beginWrite() {
  if (!window.ClipboardItem || !navigator.clipboard) return;
  let supply;
  const content = new Promise((resolve) => (supply = resolve));
  const written = succeeds(navigator.clipboard.write([new ClipboardItem({ "text/plain": content })]));
  finishWrite = (text) => {
    supply(new Blob([text], { type: "text/plain" }));
    return written;
  };
}

// The clipboard is closed to pages served over plain HTTP, so this offers the text instead.
function offer(text) {
  const area = withAttributes(make("textarea", "", text), { readonly: "", "aria-label": say("toCopy") });
  const done = make("button", "button", say("dismiss"));
  const dialog = document.body.appendChild(make("dialog", "", area, done));
  done.onclick = () => dialog.close();
  dialog.onclose = () => dialog.remove();
  dialog.showModal();
  area.select();
  return document.execCommand("copy");
}

const writeNow = (text) => navigator.clipboard && succeeds(navigator.clipboard.writeText(text));

export async function copy(text) {
  const begun = finishWrite?.(text);
  finishWrite = null;
  if ((await begun) || (await writeNow(text)) || offer(text)) notify(say("copied"), true);
}

export function setUpClipboard() {
  onClick(COPYING_BUTTONS, beginWrite);
  on("reply", ({ reply }) => reply.copy && copy(reply.copy));
}

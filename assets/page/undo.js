// Says what work a step replaced, and offers to bring it back. Undo can itself be taken back, so it loses nothing.
import { make, withAttributes, write } from "../core/elements.js";
import { on } from "../core/events.js";
import { say } from "../core/language.js";
import { queue, unanswered } from "../core/requests.js";
import { state } from "../core/state.js";

const MOST_KEPT = 10; // for each tab
const NOT_WORK = ["view", "present", "language"];
// By tab. `past` has each replacement's sentence, its language, and the work before it; `undone` is the last one undone.
const records = {};
const recordOf = (tab = state.tab) => (records[tab] ??= { past: [], undone: null, offered: false, worked: false });
const parts = {};
let cameFrom = null; // what had the focus before the notice took it

function restore(work, details) {
  if (!unanswered().some((step) => step.restore)) queue({ on: state.tab, restore: work, ...details });
}

function undo() {
  const last = recordOf().past.at(-1);
  if (last) restore(last.work, { undoes: last });
}

function redo() {
  const { undone } = recordOf();
  restore(undone.work, { redoes: undone });
}

function dismiss() {
  recordOf().offered = false;
  show();
}

const sentenceOf = ({ sentence, language }) => (language === state.reply.language ? sentence : say("replaced"));

function show() {
  const { past, undone, offered } = recordOf();
  const last = past.at(-1);
  const isShown = offered && Boolean(last || undone);
  const sentences = undone ? [say("undone"), ...(last ? [say("earlier", sentenceOf(last))] : [])] : last ? [sentenceOf(last)] : [];
  if (last?.editedSince && !undone) sentences.push(say("since"));
  const focused = document.activeElement;
  write(parts.text, "text", isShown ? sentences.join(" ") : "");
  write(parts.undo, "text", say("undo"));
  write(parts.redo, "text", say("redo"));
  write(parts.close, "aria-label", say("dismiss"));
  [parts.undo.hidden, parts.redo.hidden, parts.close.hidden] = [!isShown || !last, !isShown || !undone, !isShown];
  parts.box.classList.toggle("shown", isShown);
  document.body.classList.toggle("offers-undo", isShown);
  if (parts.box.contains(focused) && focused.hidden) (isShown ? (last ? parts.undo : parts.redo) : cameFrom)?.focus({ preventScroll: true });
}

const isWork = ({ action, edits = {} }) => Boolean(action) || Object.keys(edits).some((key) => !NOT_WORK.includes(key));

function note({ reply, step, before }) {
  const record = recordOf();
  // The server never sees the work that a link replaces, as the link names its tab.
  const opened = step.action?.name === "open" && !reply.notice;
  const sentence = reply.replaced || (opened && record.worked ? say("linked") : "");
  if (step.undoes) {
    record.past = record.past.filter((entry) => entry !== step.undoes);
    record.undone = { ...step.undoes, work: before };
  } else if (step.redoes || sentence) {
    const entry = { sentence, language: reply.language, ...step.redoes, work: before };
    Object.assign(record, { past: [...record.past, entry].slice(-MOST_KEPT), undone: null, offered: true });
  } else if (isWork(step)) {
    if (record.undone) Object.assign(record, { undone: null, offered: false });
    if (record.past.length && step.edits) record.past.at(-1).editedSince = true;
  }
  record.worked = !opened && (record.worked || isWork(step) || Boolean(step.restore));
  show();
}

// In a box of text, these keys undo the typing.
function undoByKeys(event) {
  const asked = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key.toLowerCase() === "z";
  if (!asked || parts.undo.hidden || event.target.matches("textarea, input:not([type=file])")) return;
  event.preventDefault();
  undo();
}

export function setUpUndo() {
  const button = (className, onclick, attributes) => Object.assign(withAttributes(make("button", className), attributes), { onclick, hidden: true });
  Object.assign(parts, {
    box: document.getElementById("undo"),
    text: withAttributes(make("span", ""), { id: "undo-text", role: "status" }),
    undo: button("button", undo, { "aria-describedby": "undo-text", "aria-keyshortcuts": "Control+Z Meta+Z" }),
    redo: button("button", redo, {}),
    close: button("dismiss", dismiss, {}),
  });
  parts.close.append("×");
  parts.box.append(parts.text, parts.undo, parts.redo, parts.close);
  document.addEventListener("focusin", ({ target }) => parts.box.contains(target) || (cameFrom = target));
  document.addEventListener("keydown", undoByKeys);
  on("reply", note);
}

// Shows how far a large request has been sent, and lets the user cancel it.
import { megabytes } from "../core/connection.js";
import { make, withAttributes, write } from "../core/elements.js";
import { on } from "../core/events.js";
import { say } from "../core/language.js";

const QUIET = 400; // milliseconds, within which a request is over too soon to speak of
const transfers = new Map(); // by request, oldest first
const parts = {};

function show() {
  const [transfer] = [...transfers.values()].filter(({ isSlow }) => isSlow);
  parts.box.classList.toggle("shown", Boolean(transfer));
  for (const part of [parts.bar, parts.amount, parts.cancel]) part.hidden = !transfer;
  write(parts.text, "text", !transfer ? "" : say(transfer.sent < transfer.total ? "sending" : "waiting"));
  if (!transfer) return;
  const { sent, total, cancel } = transfer;
  write(parts.amount, "text", say("sent", ...[sent, total].map((bytes) => megabytes(bytes, document.documentElement.lang))));
  write(parts.cancel, "text", say("cancel"));
  parts.bar.value = sent / total;
  parts.cancel.onclick = cancel;
}

function follow(report) {
  const known = transfers.get(report.request);
  const transfer = Object.assign(known ?? {}, report);
  transfers.set(report.request, transfer);
  if (!known) setTimeout(() => Object.assign(transfer, { isSlow: true }) && show(), QUIET);
  show();
}

export function setUpProgress() {
  Object.assign(parts, {
    box: document.getElementById("sending"),
    text: withAttributes(make("span", ""), { id: "sending-text", role: "status" }),
    bar: withAttributes(make("progress", ""), { "aria-labelledby": "sending-text" }),
    amount: make("small", ""),
    cancel: make("button", "button"),
  });
  parts.box.append(parts.text, parts.bar, parts.amount, parts.cancel);
  show();
  on("sending", follow);
  on("sent", (request) => transfers.delete(request) && show());
}

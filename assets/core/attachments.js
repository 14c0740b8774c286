// Keeps a tab's attachments through a reload. They are too private for a link, and too large for its form.
import { state } from "./state.js";

const NAME = "malaria-attachments";

export function attach(tab, changed = {}) {
  if (Object.keys(changed).length) replaceAttachments(tab, { ...state.attachments[tab], ...changed });
}

export function replaceAttachments(tab, attachments) {
  state.attachments[tab] = attachments;
  store();
}

function store() {
  const withoutRuns = (key, value) => (key === "runs" ? undefined : value); // those can be made again
  const versions = [() => JSON.stringify(state.attachments), () => JSON.stringify(state.attachments, withoutRuns), () => "{}"];
  for (const version of versions) {
    try {
      return sessionStorage.setItem(NAME, version());
    } catch {
      // Too large, so try with less.
    }
  }
}

export function restoreAttachments() {
  try {
    state.attachments = JSON.parse(sessionStorage.getItem(NAME)) ?? {};
  } catch {
    state.attachments = {};
  }
}

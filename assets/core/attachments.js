// A tab's attachments, each as { text, digest }. They are too private for a link, and too large for its form.
// The server gives a large one a digest, which then travels in its place for as long as the server has the text.
import { post } from "./connection.js";
import { state } from "./state.js";
import { store } from "./storage.js";

const mapped = (parts, change) => Object.fromEntries(Object.entries(parts).flatMap(([name, part]) => change(part, name).map((value) => [name, value])));

// Takes the attachments that a reply, or a job's result, brings.
export function attach(tab, { attachments = {}, digests = {} }) {
  const changed = mapped(attachments, (text, name) => [{ text, digest: digests[name] }]);
  if (Object.keys(changed).length) replaceAttachments(tab, { ...state.attachments[tab], ...changed });
}

export function replaceAttachments(tab, attachments) {
  state.attachments[tab] = attachments;
  store(state.attachments);
}

// `missing` names those that the server has just said it lacks.
export async function postWithAttachments(route, request, patience, missing = []) {
  const held = request.attachments;
  const isCached = ({ digest }, name) => digest && !missing.includes(name);
  const cached = mapped(held, (part, name) => (isCached(part, name) ? [part.digest] : []));
  const attachments = mapped(held, (part, name) => (isCached(part, name) ? [] : [part.text]));
  const reply = await post(route, { ...request, attachments, cached }, patience);
  if (reply.missing) return postWithAttachments(route, request, patience, [...missing, ...reply.missing]);
  for (const [name, digest] of Object.entries(reply.digests ?? {})) if (!(name in reply.attachments)) held[name].digest = digest;
  return reply;
}

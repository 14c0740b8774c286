// Posts to our routes. A request is given up when nothing has moved for a while, however long it has taken in all.
import { emit } from "./events.js";
import { say } from "./language.js";

export const PATIENCE = 25000;
export const TOO_LARGE = 413;
const LARGE = 100000; // bytes: about a second at 1 Mbit/s
const PASSING = [408, 429, 502, 503, 504]; // the statuses that ask for another try

// Its `kind` is "cancelled", "refused", "broken" or "silent". Only the last two are worth another try.
export class Failure extends Error {
  constructor(kind, bytes, status = 0) {
    super(kind);
    Object.assign(this, { kind, bytes, status, wasLarge: bytes > LARGE });
  }
}

export const megabytes = (bytes, language) => (bytes / 1e6).toLocaleString(language, { minimumFractionDigits: 1, maximumFractionDigits: 1 });

export function explain({ kind, bytes, status }) {
  if (status === TOO_LARGE) return say("tooLarge", megabytes(bytes, document.documentElement.lang));
  return say({ cancelled: "cancelled", refused: "refused" }[kind] ?? "broken", status);
}

const addressOf = (route) => `${document.querySelector("[data-api]").dataset.api}/${route}`;

// `fetch` cannot report an upload's progress. Rejects with a Failure.
export function post(route, body, patience = PATIENCE) {
  const content = JSON.stringify(body);
  const { size } = new Blob([content]);
  const request = new XMLHttpRequest();
  let timer;
  return new Promise((resolve, reject) => {
    const fail = (kind) => {
      reject(new Failure(kind, size, request.status));
      request.abort();
    };
    const moved = () => {
      clearTimeout(timer);
      timer = setTimeout(() => fail("silent"), patience);
    };
    const report = (sent) => size > LARGE && emit("sending", { request, sent, total: size, cancel: () => fail("cancelled") });
    request.upload.onprogress = ({ loaded }) => {
      moved();
      report(loaded);
    };
    request.onprogress = moved;
    request.onerror = () => fail("broken");
    request.onload = () => {
      if (request.status === 200 && request.response) resolve(request.response);
      else fail(request.status >= 400 && !PASSING.includes(request.status) ? "refused" : "broken");
    };
    request.open("POST", addressOf(route));
    request.setRequestHeader("Content-Type", "application/json");
    request.responseType = "json";
    request.send(content);
    moved();
    report(0);
  }).finally(() => {
    clearTimeout(timer);
    emit("sent", request);
  });
}

// With keepalive, the request outlives a page that is closing. It never rejects.
export function postLast(route, body, patience) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body), keepalive: true };
  return fetch(addressOf(route), { ...options, signal: AbortSignal.timeout(patience) }).catch(() => {});
}

// Keeps the attachments through a reload. They go in the session's storage, which ends with the browser's tab.
// That holds about 5 MB, so the largest go to IndexedDB if they must, where a later visit deletes them.

const NAME = "malaria-held";
const ROOM = 4e6; // characters, which leaves some for the settings
const KEPT = 7 * 24 * 3600 * 1000; // a tab may be left open for days
const outcome = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));
const partsOf = (attachments) => Object.values(attachments).flatMap(Object.values);

async function overflow() {
  const opening = indexedDB.open(NAME);
  opening.onupgradeneeded = () => opening.result.createObjectStore(NAME);
  const database = await outcome(opening);
  const shelf = database.transaction(NAME, "readwrite").objectStore(NAME);
  database.close(); // once the transaction ends
  return shelf;
}

// A key begins with the time, so that the old ones are a range. If the write fails, a reload says so.
function shelve(part) {
  part.key = [Date.now(), Math.random()];
  overflow().then((shelf) => shelf.put(part.text, part.key)).catch(() => {});
}

function fits(attachments) {
  const text = JSON.stringify(attachments, (_name, value) => (value?.key ? { key: value.key, digest: value.digest } : value));
  if (text.length > ROOM) return false;
  try {
    sessionStorage.setItem(NAME, text);
    return true;
  } catch (error) {
    return error.name !== "QuotaExceededError"; // With no storage at all, making room is of no use.
  }
}

export function store(attachments) {
  const bySize = partsOf(attachments).filter(({ key }) => !key).sort((a, b) => a.text.length - b.text.length);
  while (!fits(attachments) && bySize.length) shelve(bySize.pop());
}

function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(NAME)) ?? {};
  } catch {
    return {};
  }
}

// Resolves to the attachments from before a reload, and whether any of them is lost.
export async function restore() {
  const attachments = stored();
  let lostSome = false;
  for (const held of Object.values(attachments)) {
    for (const [name, part] of Object.entries(held).filter(([, { key }]) => key)) {
      part.text = await overflow().then((shelf) => outcome(shelf.get(part.key))).catch(() => undefined);
      if (part.text !== undefined) continue;
      delete held[name];
      lostSome = true;
    }
  }
  overflow().then((shelf) => shelf.delete(IDBKeyRange.upperBound([Date.now() - KEPT]))).catch(() => {});
  return { attachments, lostSome };
}

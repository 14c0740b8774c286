// The user's data file. It lives only here: each choice about it sends it again, and the server keeps nothing.
import { explain, post } from "../core/connection.js";
import { fillSelect, setProps } from "../core/elements.js";
import { emit, on, onClick } from "../core/events.js";
import { download } from "./transfers.js";

let file = null;
let picks = {};
let reply = null;
let status = "";
let sent = 0;

function show() {
  const box = document.getElementById("file-preview");
  if (!box) return;
  const line = document.getElementById("file-status");
  if (line.textContent !== status) line.textContent = status;
  const wasEmptied = reply?.children && !box.firstChild; // by a rebuild of the view around it
  if (box.reply !== reply || wasEmptied) setProps("file-preview", { children: reply?.children ?? null });
  box.reply = reply;
  box.classList.toggle("outdated", Boolean(status));
  for (const select of box.querySelectorAll("[data-pick]")) fillSelect(select, picks[select.dataset.pick] || select.dataset.picked);
}

async function read() {
  const mine = ++sent;
  status = "Reading…";
  emit("series");
  show();
  const answer = await post("file", { texts: picks, action: { name: file.name, value: file.content } }).catch((failure) => ({
    problem: `${explain(failure)} Choose the file again.`,
  }));
  if (mine !== sent) return;
  [status, reply] = [answer.problem ?? "", answer];
  show();
}

export const seriesToFit = () => (status ? "" : reply?.series);

export function setUpUpload() {
  on("data", (chosen) => {
    [file, picks] = [chosen, {}];
    read();
  });
  on("sync", show);
  document.addEventListener("change", ({ target: { dataset, value } }) => {
    if (!dataset.pick) return;
    if (dataset.pick === "sheet") picks = {};
    if (dataset.pick === "kind" && value !== "survey") delete picks.tested;
    if (dataset.pick === "rows") delete picks.value;
    // A column's new role outdates the choices among the columns.
    if (dataset.pick.startsWith("role:")) {
      for (const key of Object.keys(picks)) if (/^(period$|value$|tested$|where:)/.test(key)) delete picks[key];
    }
    picks[dataset.pick] = value;
    read();
  });
  onClick("[data-example]", async ({ dataset }) => {
    const content = await (await fetch(dataset.example)).text();
    emit("data", { name: "A synthetic example: these are not real cases", content: btoa(content) });
  });
  onClick("#file-preview [data-action=csv]", () => download({ name: "series.csv", content: reply.tables.series, type: "text/csv" }));
}

// Long work: starts and cancels a view's job, shows its progress, and keeps its result for that view.
import { attach, postWithAttachments } from "../core/attachments.js";
import { explain, post, postLast } from "../core/connection.js";
import { setProps } from "../core/elements.js";
import { on, onClick } from "../core/events.js";
import { say } from "../core/language.js";
import { queue } from "../core/requests.js";
import { form, state } from "../core/state.js";
import { download } from "../files/transfers.js";
import { seriesToFit } from "../files/upload.js";

const POLL_EVERY = 400;
const MOST_FAILURES = 25; // polls in a row, after which the job is taken as lost
const PATIENCE = { start: 60000, cancel: 5000 }; // a start may wait for a new job runner
const LEFT = "malaria-job";
const UNAVAILABLE = 503;
const results = {}; // by view
const displaced = new Set(); // the views whose job gave way to a later one
let running = null;
let message = {};

const view = () => state.reply.job && `${state.tab}-${state.reply.job.kind}`;

// The chart's card or the finding of this name, among a result's components.
function partOf(node, name) {
  if (Array.isArray(node)) return node.map((child) => partOf(child, name)).find(Boolean);
  if (!node?.props) return undefined;
  return (node.props["data-chart"] ?? node.props["data-finding"]) === name ? node : partOf(node.props.children, name);
}

// A view has one place for the whole result. The presenting view has one for each part that it shows.
function fill(place, result, outdated) {
  const { fromJob } = place.dataset;
  const children = (fromJob ? partOf(result?.children, fromJob) : result?.children) ?? null;
  place.classList.toggle("outdated", outdated);
  const wasEmptied = children && !place.firstChild; // by a rebuild of the view around it
  if (place.filledWith !== children || wasEmptied) setProps(place.id, { children });
  place.filledWith = children;
}

function show() {
  const bar = document.querySelector(".job-bar");
  const places = document.querySelectorAll("#job-result, [data-from-job]");
  if (!bar || !places.length || !view()) return;
  const result = results[view()];
  const outdated = Boolean(result) && result.key !== state.reply.job.key;
  const mine = running?.view === view();
  const [status, progress] = [bar.querySelector("[role=status]"), bar.querySelector("progress")];
  const standing = displaced.has(view()) ? say("displaced") : outdated ? say("outdated") : "";
  const text = mine ? "" : ((message.view === view() ? message.text : null) ?? standing);
  if (status.textContent !== text) status.textContent = text;
  bar.classList.toggle("running", mine);
  if (mine && running.share) progress.value = running.share;
  else progress.removeAttribute("value");
  for (const place of places) fill(place, result, outdated);
}

function reveal() {
  const top = document.getElementById("job-result")?.getBoundingClientRect().top;
  if (top > innerHeight - 160) scrollBy({ top: top - 160, behavior: "smooth" });
}

function finish(text) {
  const focused = document.activeElement?.dataset.job === "cancel";
  message = { view: running.view, text };
  running = null;
  show();
  if (focused) document.querySelector("[data-job=start]")?.focus();
}

const cancel = (job) => job?.name && postLast("job/cancel", { job: job.name }, PATIENCE.cancel);
const notStarted = (failure) => (failure.status === UNAVAILABLE ? { unavailable: true } : { result: { problem: explain(failure) } });
const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

function stop() {
  cancel(running);
  if (running) finish(say("cancelled"));
}

// The job's last state. It returns early once the job is no longer the page's own.
async function follow(job, answer) {
  job.name = answer.job;
  for (let failures = 0; job.name && job === running && !answer.result && !answer.lost; ) {
    await pause(POLL_EVERY);
    answer = await post("job/poll", { job: job.name }).catch(() => ({ failed: true, lost: ++failures > MOST_FAILURES }));
    if (!answer.failed) failures = 0;
    job.share = answer.progress ?? job.share;
    show();
  }
  return answer;
}

async function start() {
  if (!view() || running?.view === view()) return;
  const earlier = running;
  if (earlier) displaced.add(earlier.view);
  displaced.delete(view());
  const job = (running = { view: view(), tab: state.tab });
  const action = { value: (view().endsWith("-fit") && seriesToFit()) || "" };
  const { runs: _outdated, ...attachments } = state.attachments[state.tab] ?? {};
  const request = { tab: state.tab, ...structuredClone(form()), attachments, action };
  show();
  await cancel(earlier);
  await collect(job, await postWithAttachments("job/start", request, PATIENCE.start).catch(notStarted));
}

async function collect(job, started) {
  const { result, busy, unavailable } = await follow(job, started);
  if (job !== running) return cancel(job);
  if (Object.keys(result?.attachments ?? {}).length) {
    attach(job.tab, result);
    if (state.tab === job.tab) queue({});
  }
  if (result?.children && result.children.length !== 0) {
    results[job.view] = result;
    if (job.view === view()) setTimeout(reveal, 200);
  }
  finish(result ? result.problem : say(busy ? "busy" : unavailable ? "unavailable" : "lost"));
}

// A country's run takes minutes, so it is left running for the page that a reload brings. That page finds any other
// job gone, and says so.
function leave() {
  if (running?.tab !== "country") cancel(running);
  try {
    sessionStorage.setItem(LEFT, JSON.stringify(running));
  } catch {
    cancel(running);
  }
}

function resume() {
  try {
    running = JSON.parse(sessionStorage.getItem(LEFT));
    sessionStorage.removeItem(LEFT);
  } catch {
    return;
  }
  if (running) collect(running, { job: running.name });
}

export function setUpWork() {
  onClick("[data-job=start]", start);
  onClick("[data-job=cancel]", stop);
  onClick("#job-result [data-action=csv]", ({ dataset }) =>
    download({ name: `${state.tab}-${dataset.value}.csv`, content: results[view()].tables[dataset.value], type: "text/csv" }),
  );
  addEventListener("pagehide", leave);
  on("reply", resume, { once: true });
  on("reply", ({ reply }) => reply.startJob && start());
  on("sync", show);
  on("edit", () => (message = {}));
  on("series", () => {
    for (const name of Object.keys(results)) if (name.endsWith("-fit")) delete results[name];
    if (running?.view.endsWith("-fit")) stop();
    message = {};
  });
}

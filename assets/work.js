// Long work: starts and cancels a view's job, shows its progress, and keeps its result for that view.
(() => {
  const { state, form, on, onClick, setProps, say, download } = window.malaria;
  const results = {}; // by view
  const displaced = new Set(); // the views whose job gave way to a later one
  let running = null;
  let message = {};
  let started = 0;

  const view = () => state.reply.job && `${state.tab}-${state.reply.job.kind}`;

  function show() {
    const bar = document.querySelector(".job-bar");
    const box = document.getElementById("job-result");
    if (!bar || !box || !view()) return;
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
    box.classList.toggle("outdated", outdated);
    if (box.result !== result) setProps("job-result", { children: result?.children ?? null });
    box.result = result;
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

  const cancel = () => setProps("job-cancel", { data: Date.now() });

  function stop() {
    cancel();
    if (running) finish(say("cancelled"));
  }

  onClick("[data-job=start]", () => {
    if (!view() || running?.view === view()) return;
    if (running) displaced.add(running.view);
    displaced.delete(view());
    running = { id: ++started, view: view() };
    const action = { value: (view().endsWith("-fit") && window.malaria.attachment()) || "" };
    setProps("job-request", { data: { id: running.id, tab: state.tab, ...structuredClone(form()), action } });
    show();
  });
  onClick("[data-job=cancel]", stop);
  onClick("#job-result [data-action=csv]", ({ dataset }) =>
    download({ name: `${state.tab}-${dataset.value}.csv`, content: results[view()].tables[dataset.value], type: "text/csv" }),
  );
  // Dash cannot send anything once the page is going, so this frees the job's slot with a request of its own.
  on("polled", (url) => running && (running.url = new URL(url, location.href)));
  addEventListener("pagehide", () => {
    const { origin, pathname, searchParams } = running?.url ?? {};
    if (!searchParams?.has("job")) return;
    const query = new URLSearchParams({ endId: searchParams.get("endId"), cancelJob: searchParams.get("job") });
    const body = {
      output: "job-cancel.id",
      outputs: { id: "job-cancel", property: "id" },
      inputs: [{ id: "job-cancel", property: "data", value: 1 }],
      changedPropIds: ["job-cancel.data"],
    };
    navigator.sendBeacon(`${origin}${pathname}?${query}`, new Blob([JSON.stringify(body)], { type: "application/json" }));
  });
  on("sync", show);
  on("edit", () => (message = {}));
  on("series", () => {
    for (const name of Object.keys(results)) if (name.endsWith("-fit")) delete results[name];
    if (running?.view.endsWith("-fit")) stop();
    message = {};
  });

  Object.assign(window.dash_clientside.malaria, {
    onJobProgress(share) {
      if (share == null) return;
      // A Cancel that came before the job had a handle did nothing.
      if (!running) return void cancel();
      running.share = share;
      show();
    },
    onJobReply(reply) {
      if (!running || !reply || (reply.id ?? running.id) !== running.id) return;
      if (reply.children) results[running.view] = reply;
      if (reply.children && running.view === view()) setTimeout(reveal, 200);
      finish(reply.busy ? say("busy") : reply.problem);
    },
    onJobRunning(still) {
      const job = running;
      if (job) job.seen = still;
      if (still === false) setTimeout(() => job && job === running && !job.seen && finish(say("lost")), 1500);
    },
  });
})();

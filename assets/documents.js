// Keeps a tab's attachments through a reload. They are too private for a link, and too large for its form.
(() => {
  const { state, on } = window.malaria;
  const NAME = "malaria-attachments";

  try {
    state.attachments = JSON.parse(sessionStorage.getItem(NAME)) ?? {};
  } catch {
    state.attachments = {};
  }

  on("attached", () => {
    const withoutRuns = (key, value) => (key === "runs" ? undefined : value); // those can be made again
    for (const replacer of [undefined, withoutRuns, []]) {
      try {
        return sessionStorage.setItem(NAME, JSON.stringify(state.attachments, replacer));
      } catch {
        // Too large, so try with less.
      }
    }
  });
})();

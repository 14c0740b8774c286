// The languages that the user reads: the one last chosen here, then the browser's.
(() => {
  const { state, form, on } = window.malaria;
  const NAME = "malaria-language";
  let chosen = null;

  try {
    chosen = localStorage.getItem(NAME);
  } catch {
    // Without storage, a choice lasts as long as the page.
  }

  window.malaria.languages = () => [chosen ?? [], navigator.languages].flat().join();

  on("edit", () => {
    const { language } = form().texts;
    if (!language || language === state.language) return;
    chosen = language;
    try {
      localStorage.setItem(NAME, chosen);
    } catch {
      // As above.
    }
  });
})();

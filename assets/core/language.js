// The languages that the user reads: the one last chosen here, then the browser's.
import { on } from "./events.js";
import { form, state } from "./state.js";

const NAME = "malaria-language";
let chosen = null;
let words = {};

export const languages = () => [chosen ?? [], navigator.languages].flat().join();

// What the scripts say, in the language of the page. The words are `WORDS`, in ui/respond.py.
export const say = (name, ...blanks) => words[document.documentElement.lang][name].replaceAll("{}", () => blanks.shift());

export function setUpLanguage() {
  try {
    chosen = localStorage.getItem(NAME);
  } catch {
    // Without storage, a choice lasts as long as the page.
  }
  words = JSON.parse(document.querySelector("[data-words]").dataset.words);
  const codes = languages().split(",").map((tag) => tag.split("-")[0].toLowerCase());
  document.documentElement.lang = codes.find((code) => code in words) ?? "en"; // until a tab is drawn
  document.querySelector("#page .loading").textContent = say("loading");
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
}

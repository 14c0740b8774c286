// The languages that the user reads: the one last chosen here, then the browser's.
import { on } from "./events.js";
import { form, state } from "./state.js";

const NAME = "malaria-language";
let chosen = null;

export const languages = () => [chosen ?? [], navigator.languages].flat().join();

// The server sends these words in the language of the tab.
export function say(name, ...blanks) {
  const words = state.reply.words?.[name] ?? (name === "silent" ? "The server is not answering. This page keeps trying." : "");
  return words.replaceAll("{}", () => blanks.shift());
}

export function setUpLanguage() {
  try {
    chosen = localStorage.getItem(NAME);
  } catch {
    // Without storage, a choice lasts as long as the page.
  }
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

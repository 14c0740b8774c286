// How a feature hears of the user's clicks, and of what other features have done.

export const emit = (name, detail) => document.dispatchEvent(new CustomEvent(`malaria:${name}`, { detail }));
export const on = (name, listener, options = {}) => document.addEventListener(`malaria:${name}`, (event) => listener(event.detail), options);

export function onClick(selector, listener) {
  document.addEventListener("click", (event) => {
    const target = event.target.closest?.(selector);
    if (target) listener(target, event);
  });
}

// Calls `draw` on each element with this attribute, whenever one appears or the attribute changes.
export function watch(attribute, draw) {
  const drawAll = () => document.querySelectorAll(`[${attribute}]`).forEach(draw);
  on("sync", drawAll);
  new MutationObserver(drawAll).observe(document.body, { attributeFilter: [attribute], subtree: true });
}

// What a chart does beyond Plotly's drawing: its name, its image, and a click that sets two controls.
import { write } from "../core/elements.js";
import { on, onClick } from "../core/events.js";
import { edit } from "../core/requests.js";
import { state } from "../core/state.js";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

export const titleOf = (card) =>
  [...card.querySelector(".card-head").childNodes]
    .filter((node) => !node.matches?.(".menu"))
    .map((node) => {
      const pressed = node.querySelector?.("[aria-pressed=true]");
      return pressed ? `(${pressed.textContent})` : (node.selectedOptions?.[0] ?? node).textContent;
    })
    .join(" ");

function nameCharts() {
  for (const card of document.querySelectorAll("[data-chart]")) write(card.querySelector(".picture"), "aria-label", titleOf(card));
}

function downloadImage(button) {
  const card = button.closest("[data-chart]");
  const { data, layout } = card.querySelector(".js-plotly-plot");
  const title = { text: escaped(titleOf(card)), x: 0.02, y: 0.97, font: { size: 16 } };
  const keyed = Boolean(layout.meta?.keyed); // its key is a table on the page, which the image lacks
  const margin = { ...layout.margin, t: layout.margin.t + (keyed ? 84 : 44) };
  const titled = { ...layout, title, margin, showlegend: layout.showlegend || keyed };
  const format = button.dataset.image;
  const options = { format, width: 800, height: 480, scale: format === "png" ? 2 : 1 };
  window.Plotly.downloadImage({ data, layout: titled }, { ...options, filename: `${state.tab}-${card.dataset.chart}` });
}

function textAt({ range: [low, high], type }, share) {
  const place = low + share * (high - low);
  return String(Number((type === "log" ? 10 ** place : place).toPrecision(3)));
}

// The place comes from the pointer, within the area that was clicked. Plotly's own `xvals` and `yvals` come from its
// last hover, which lags behind a quick hand.
function setControls({ meta, xaxis, yaxis }, { button, ctrlKey, target, clientX, clientY }) {
  // Plotly also reports a right click, and a finger that scrolls. A tap comes again as a click of the main button.
  if (button !== 0 || ctrlKey) return;
  const { left, bottom, width, height } = target.getBoundingClientRect();
  const shares = [(clientX - left) / width, (bottom - clientY) / height];
  if (shares.some((share) => share < 0 || share > 1)) return;
  edit({ [meta.sets[0]]: textAt(xaxis, shares[0]), [meta.sets[1]]: textAt(yaxis, shares[1]) });
}

// Dash makes and replaces plots without notice, so each is subscribed to when it is first pressed.
function listenToPlot({ target }) {
  const plot = target.closest?.(".js-plotly-plot");
  if (!plot?.layout?.meta?.sets || plot.listening) return;
  plot.listening = true;
  plot.on("plotly_click", ({ event }) => setControls(plot.layout, event));
}

export function setUpCharts() {
  on("sync", nameCharts);
  onClick("[data-image]", downloadImage);
  document.addEventListener("pointerdown", listenToPlot, true);
}

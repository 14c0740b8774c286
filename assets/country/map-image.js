// A map as a file: its title, its shapes and its key in one SVG, or that SVG as a PNG.
import { withAttributes } from "../core/elements.js";
import { onClick } from "../core/events.js";
import { state } from "../core/state.js";
import { save } from "../files/transfers.js";
import { titleOf } from "../results/charts.js";

const [WIDTH, MAP_HEIGHT, MARGIN, LINE] = [800, 560, 20, 20];
const LETTERS_A_LINE = { title: 84, key: 110 };
const PNG_SCALE = 2;

function element(tag, attributes, ...children) {
  const made = withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  made.append(...children);
  return made;
}

const wrapped = (text, letters) => text.match(new RegExp(`\\S.{0,${letters - 1}}(?= |$)|\\S{${letters}}`, "g")) ?? [];

function picture(card) {
  const parts = [];
  let y = MARGIN;
  const addText = (text, x, kind, looks) => {
    for (const line of wrapped(text, LETTERS_A_LINE[kind])) parts.push(element("text", { x, y: (y += LINE), ...looks }, line));
  };
  addText(titleOf(card), MARGIN, "title", { "font-size": 16, "font-weight": 600 });
  addText(card.querySelector(".map-caption").textContent, MARGIN, "key", { "font-size": 13 });
  const map = card.querySelector("[data-map] svg");
  const shapes = [...map.children].map((path) => element("path", { d: path.getAttribute("d"), fill: path.getAttribute("fill") }));
  const frame = { x: MARGIN, y: y + LINE, width: WIDTH - 2 * MARGIN, height: MAP_HEIGHT, viewBox: map.getAttribute("viewBox") };
  const outline = { stroke: "white", "stroke-width": map.classList.contains("dense") ? 0.4 : 1.5, "fill-rule": "evenodd" };
  parts.push(element("svg", frame, element("g", outline, ...shapes)));
  y += MAP_HEIGHT + LINE;
  for (const item of card.querySelectorAll(".key li")) {
    parts.push(element("rect", { x: MARGIN, y: y + 9, width: 12, height: 12, fill: item.firstChild.style.backgroundColor }));
    addText(item.textContent, MARGIN + 18, "key", { "font-size": 13 });
  }
  addText(card.querySelector(".map-note").textContent, MARGIN, "key", { "font-size": 12, fill: "#566170" });
  const height = y + MARGIN;
  const whole = { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}`, "font-family": "Arial, sans-serif", fill: "#1d2733" };
  const root = element("svg", whole, element("rect", { width: WIDTH, height, fill: "white" }), ...parts);
  return new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" });
}

async function asPng(svg) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((done) => canvas.toBlob(done));
}

async function downloadMap(button) {
  const card = button.closest("[data-picture]");
  const [format, svg] = [button.dataset.mapImage, picture(card)];
  save(`${state.tab}-${card.dataset.picture}.${format}`, format === "png" ? await asPng(svg) : svg);
}

export const setUpMapImages = () => onClick("[data-map-image]", downloadMap);

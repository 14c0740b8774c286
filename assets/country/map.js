// Draws a map of districts as plain SVG. Plotly's geographic charts would ask another host for outlines.
import { on, onClick, watch } from "../core/events.js";
import { act } from "../core/requests.js";
import { setUpMapImages } from "./map-image.js";

const svg = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);

function outline(box) {
  const { size, paths } = JSON.parse(box.dataset.map);
  const map = svg("svg");
  map.setAttribute("viewBox", `-2 -2 ${size[0] + 4} ${size[1] + 4}`);
  map.classList.toggle("dense", paths.length > 150);
  for (const path of paths) map.appendChild(svg("path")).setAttribute("d", path);
  box.replaceChildren(map, Object.assign(document.createElement("div"), { className: "tip", hidden: true }));
}

function colour(box) {
  if (box.outlined !== box.dataset.map) outline(box);
  else if (box.coloured === box.dataset.shapes) return;
  [box.outlined, box.coloured] = [box.dataset.map, box.dataset.shapes];
  const shapes = JSON.parse(box.coloured);
  box.querySelector(".tip").hidden = true;
  box.querySelectorAll("path").forEach((path, number) => {
    path.shape = shapes[number];
    path.setAttribute("fill", path.shape?.fill ?? "none");
    path.classList.toggle("opens", path.shape?.district !== undefined);
  });
}

function moveTip({ target, clientX, clientY }) {
  const tip = target.shape && target.closest("[data-map]").querySelector(".tip");
  for (const each of document.querySelectorAll("[data-map] .tip")) each.hidden = each !== tip;
  if (!tip) return;
  tip.replaceChildren(Object.assign(document.createElement("strong"), { textContent: target.shape.name }), target.shape.text);
  Object.assign(tip.style, { left: `${Math.min(clientX + 14, innerWidth - tip.offsetWidth - 8)}px`, top: `${clientY + 14}px` });
}

// A district that is opened from the map or the table may have its boxes out of sight.
function revealEditor({ step }) {
  if (step.action?.name !== "edit-district") return;
  setTimeout(() => document.getElementById("district-editor")?.scrollIntoView({ block: "nearest", behavior: "smooth" }), 100);
}

export function setUpMap() {
  on("reply", revealEditor);
  document.addEventListener("pointermove", moveTip);
  onClick("[data-map] .opens", (path) => act(path.closest("[data-map]").dataset.opens, String(path.shape.district)));
  setUpMapImages();
  watch("data-shapes", colour);
}

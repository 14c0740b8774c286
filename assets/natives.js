// Dash's polyfill replaces these with slow versions, which cost Plotly about 10 ms a redraw.
// This runs before it, and puts the browser's own back afterwards.
(() => {
  const { parseFloat, parseInt } = window;
  const { trim } = String.prototype;
  document.addEventListener("DOMContentLoaded", () => {
    Object.assign(window, { parseFloat, parseInt });
    String.prototype.trim = trim;
  });
})();

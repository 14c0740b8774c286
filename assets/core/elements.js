// Reads and writes what is on the page: Dash's components through its public interface, and our own elements directly.

export const getProps = (id) => window.dash_component_api.getLayout(id)?.props;
export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

export function make(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

// Sets an attribute, or the text. An unchanged one is left alone, because every write wakes the page's observers.
export function write(element, name, value) {
  if (!element) return;
  if (name === "text") {
    if (element.textContent !== value) element.textContent = value;
  } else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
}

// Firefox 115 has no properties for ARIA, so a role or a state must be set as an attribute.
export function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) write(element, name, value);
  return element;
}

export function fillSelect(select, wanted) {
  const { options } = select.dataset;
  if (select.built !== options) select.replaceChildren(...JSON.parse(options).map(([value, text]) => new Option(text, value)));
  select.built = options;
  if (wanted !== undefined && select.value !== wanted) select.value = wanted;
}

// The only way text enters the page, so that ids and device text can never become markup.

export const byId = id => document.getElementById(id);

/** Leaves unchanged text alone, so that a selection survives and a screen reader does not repeat it. */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

export const show = (id, text) => setText(byId(id), text);

/** Gives the parent one child for each item, reusing those it has. */
export function fill(parent, tagName, items, update) {
  while (parent.children.length > items.length) {
    parent.lastElementChild.remove();
  }
  items.forEach((item, index) => update(parent.children[index] ?? parent.appendChild(document.createElement(tagName)), item));
}

/** A line that starts with its subject in bold. */
export function setLine(element, subject, text) {
  if (!element.firstChild) {
    element.append(document.createElement("b"), document.createElement("span"));
  }
  setText(element.firstChild, subject);
  setText(element.lastChild, text);
}

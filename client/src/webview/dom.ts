/** Text goes in as text, never as markup: names come from the user's files. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, className: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", className, label);
  made.addEventListener("click", onClick);
  return made;
}

/** For one whose label is a sign, or that has a key. */
export function titled<Made extends HTMLElement>(made: Made, title: string): Made {
  return Object.assign(made, { title, ariaLabel: title.replace(/ \(.*\)$/, "") });
}

export function toggle(label: string, isOn: boolean, onClick: () => void): HTMLButtonElement {
  return Object.assign(button(label, "", onClick), { ariaPressed: String(isOn) });
}

/** Replaces an element's children. If a button among them had the focus, its successor gets it. */
export function refill(parent: HTMLElement, children: readonly (Node | string)[]): void {
  const buttons = (): HTMLElement[] => [...parent.querySelectorAll<HTMLElement>("button, input")];
  const focused = buttons().findIndex((each) => each === document.activeElement);
  parent.replaceChildren(...children);
  if (focused >= 0 && document.hasFocus()) buttons().at(focused)?.focus();
}

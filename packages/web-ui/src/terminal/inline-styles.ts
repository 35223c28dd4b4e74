// xterm.js styles itself with <style> elements and style attributes, which the content security
// policy forbids. It is given elements that do the same through the CSS object model.

const createElement = document.createElement.bind(document);

function styleStandIn(): HTMLElement {
  const element = createElement('template');
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets.push(sheet);

  function remove(): void {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
    element.parentNode?.removeChild(element);
  }

  return Object.defineProperties(element, {
    textContent: { set: (rules: string) => sheet.replaceSync(rules) },
    remove: { value: remove },
  });
}

function setAttribute(this: HTMLElement, name: string, value: string): void {
  if (name === 'style') this.style.cssText = value;
  else HTMLElement.prototype.setAttribute.call(this, name, value);
}

/** It changes the document itself, as xterm.js does not always use the one that it is handed. */
export function replaceInlineStyles(): void {
  document.createElement = (tag: string): HTMLElement =>
    tag === 'style' ? styleStandIn() : Object.assign(createElement(tag), { setAttribute });
}

// xterm.js styles itself with <style> elements and style attributes, which the content security
// policy forbids. This document gives it elements that do the same through the CSS object model.

function styleStandIn(sheets: Set<CSSStyleSheet>): HTMLElement {
  const sheet = new CSSStyleSheet();
  sheets.add(sheet);
  document.adoptedStyleSheets.push(sheet);

  return Object.defineProperty(document.createElement('template'), 'textContent', {
    set: (rules: string) => sheet.replaceSync(rules),
  });
}

function setAttribute(this: HTMLElement, name: string, value: string): void {
  if (name === 'style') this.style.cssText = value;
  else HTMLElement.prototype.setAttribute.call(this, name, value);
}

export function strictDocument(): { document: Document; dispose(): void } {
  const sheets = new Set<CSSStyleSheet>();

  const createElement = (tag: string): HTMLElement =>
    tag === 'style'
      ? styleStandIn(sheets)
      : Object.assign(document.createElement(tag), { setAttribute });

  return {
    document: new Proxy(document, {
      get(real, name) {
        if (name === 'createElement') return createElement;
        const value = Reflect.get(real, name);
        return typeof value === 'function' ? value.bind(real) : value;
      },
    }),
    dispose() {
      document.adoptedStyleSheets = document.adoptedStyleSheets.filter((one) => !sheets.has(one));
    },
  };
}

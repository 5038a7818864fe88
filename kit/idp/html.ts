import type { Outgoing } from './http.ts';

class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

function render(value: unknown): string {
  if (value instanceof Markup) return value.text;
  if (Array.isArray(value)) return value.map(render).join('');
  return String(value ?? '').replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** A template whose values stay text, unless they are templates themselves. */
export const html = (strings: TemplateStringsArray, ...values: unknown[]) =>
  new Markup(strings.reduce((text, part, index) => text + render(values[index - 1]) + part));

/** Runs a function that uses nothing from outside itself in the page, with `data` as its argument. */
export function script<Data>(run: (data: Data) => unknown, data: Data): Markup {
  return new Markup(`<script type="module">(${run})(${JSON.stringify(data).replaceAll('<', '\\u003c')});</script>`);
}

const STYLE = new Markup(`
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; }
body.framed { margin: 0.5rem; padding: 0; }
h1 { font-size: 1.5rem; margin-bottom: 0.25rem; } h2 { font-size: 1rem; margin: 1.5rem 0 0.5rem; }
button { font: inherit; padding: 0.4rem 0.9rem; margin: 0 0.3rem 0.4rem 0; border: 1px solid #8886; border-radius: 8px; cursor: pointer; }
button.main { background: #2456d6; color: #fff; }
pre { padding: 0.75rem; border-radius: 8px; background: #8882; white-space: pre-wrap; overflow-wrap: anywhere; }
iframe { width: 100%; height: 8rem; border: 1px dashed #8888; border-radius: 8px; }`);

export function page(title: string, body: Markup, { headers = {}, framed = false } = {}): Outgoing {
  const document = html`<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,"><title>${title}</title>
<style>${STYLE}</style><body class="${framed ? 'framed' : ''}">${body}</body></html>`;
  return { headers: { 'Content-Type': 'text/html; charset=utf-8', ...headers }, body: document.text };
}

import { AUTOMATION_PAGE } from '../../lib/shared/messages/ports.ts';

/** One of the extension's own pages, as some automation library reaches it. */
export interface ExtensionPage {
  /** Awaits the expression's value. */
  evaluate(expression: string): Promise<unknown>;
  /** A real click, at a point of the viewport. */
  click(x: number, y: number): Promise<void>;
}

/** A web page, and the tool's own object for it. */
export interface WebPage<Window> extends Pick<ExtensionPage, 'evaluate'> {
  window: Window;
}

export interface Adapter<Window = unknown> {
  /** The page that carries commands to the background. */
  control: ExtensionPage;
  /** The pages that may be dialogs. Never a web page, where evaluated script would grant user activation. */
  candidates(): Promise<ExtensionPage[]>;
  pagesAt(url: string): Promise<WebPage<Window>[]>;
  /** The URLs of pages in browser contexts that the extension is not in. */
  unreachedPages?(): string[];
  close(): Promise<void>;
}

export const CONTROL_PAGE = AUTOMATION_PAGE;
export const EXTENSION_API = '(globalThis.browser ?? chrome)';

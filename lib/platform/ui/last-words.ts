/**
 * A last word is a dialog that stays after its request has failed, to tell the user why. The page has its rejection
 * meanwhile. A tab has one at a time, which goes when the user closes it or leaves the tab.
 */
import { ignore } from '../../shared/async/ignore.ts';
import type { Dialog, NumberedView, Screen } from './screen.ts';

export function createLastWords(screen: Screen) {
  const byTab = new Map<number, () => void>();

  function end(tabId: number): void {
    byTab.get(tabId)?.();
    byTab.delete(tabId);
  }

  return {
    /** `takeDialog` is given what to call when the user closes the dialog. Without a dialog, nothing is said. */
    start(tabId: number, shown: NumberedView, takeDialog: (onClosed: () => void) => Dialog | undefined): void {
      end(tabId);
      const dialog = takeDialog(() => end(tabId));
      if (!dialog) return;
      dialog.show(shown);
      const attention = screen.watchAttention(tabId, {
        findWindow: () => dialog.findWindow(),
        onTabActive: (isActive) => isActive || byTab.get(tabId) !== close || end(tabId),
        onBuried: ignore,
        onReturn: ignore,
      });
      function close(): void {
        attention.stop();
        dialog?.close();
      }
      byTab.set(tabId, close);
    },
    end,
  };
}

export type LastWords = ReturnType<typeof createLastWords>;

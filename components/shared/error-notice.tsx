import type { ReactNode } from 'react';

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** Draws nothing without an error. */
export function ErrorNotice({ children }: { children?: ReactNode }) {
  return children ? (
    <p className="notice error" role="alert">
      {children}
    </p>
  ) : null;
}

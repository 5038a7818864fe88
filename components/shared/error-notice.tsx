import type { ReactNode } from 'react';

/** Draws nothing without an error. */
export function ErrorNotice({ children }: { children?: ReactNode }) {
  return children ? (
    <p className="notice error" role="alert">
      {children}
    </p>
  ) : null;
}

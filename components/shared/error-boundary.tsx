import { Component, type ReactNode } from 'react';
import { messageOf } from '../../lib/shared/messages/errors.ts';

export interface CrashWords {
  title: string;
  /** The label of a button that loads the page again. Without it there is none. */
  reload?: string;
}

/** Says what went wrong in place of a view that throws, which React would leave blank. */
export class ErrorBoundary extends Component<{ words: CrashWords; children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError = (error: unknown) => ({ message: messageOf(error) });

  override render() {
    const { words, children } = this.props;
    if (this.state.message === undefined) return children;
    return (
      <div className="notice error crash" role="alert">
        <strong>{words.title}</strong>
        <p lang="en" dir="ltr">
          {this.state.message}
        </p>
        {words.reload && (
          <button type="button" className="button" name="reload" onClick={() => location.reload()}>
            {words.reload}
          </button>
        )}
      </div>
    );
  }
}

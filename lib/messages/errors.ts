/** An error crosses a context, or reaches the user, as text. */
export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** An error as text, for the user or for a message to another context. */
export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

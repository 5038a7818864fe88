/** For clean-up of what may be gone already. */
export const ignore = () => undefined;

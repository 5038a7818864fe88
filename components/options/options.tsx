export const Options = () => null;

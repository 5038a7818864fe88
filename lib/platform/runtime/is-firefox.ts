/** Known at build time, so the bundler drops the other browser's code wherever it decides a branch. */
export const IS_FIREFOX = import.meta.env.FIREFOX;

/** At a zoom of 100%. The background opens the window this wide, and its page then fits it to the zoom. */
export const DIALOG_WIDTH = 420;

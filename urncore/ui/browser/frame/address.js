// Spells the address out in full, as after a click in the navigation bar, without a new entry in the history.
// `moveTo` is given on a page that only leads to another, such as /tour.

import { setAddress, visit, withoutEmbedding } from "../shared/history.js";

/** @param {Component<{page: string, given: Record<string, string>, full: Record<string, string>, moveTo: string | null}>} component */
export default ({ data: { page, given, full, moveTo } }) => {
  if (moveTo) {
    if (location.pathname.endsWith(`/${page}`)) visit(moveTo, { replace: true });
    return;
  }
  const [here, read, wanted] = [location.search, given, full].map(withoutEmbedding);
  // Anything else is a newer address than the one that Python read.
  if (here === read && here !== wanted) setAddress(`${location.pathname}?${wanted}`, { replace: true });
};

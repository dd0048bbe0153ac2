// Spells the address out in full, as after a click in the navigation bar, without a new entry in the history.
// `moveTo` is given on a page that only leads to another, such as /tour.

export default ({ data: { page, given, full, moveTo } }) => {
  const text = (query) => String(new URLSearchParams(query));
  if (moveTo) {
    if (!location.pathname.endsWith(`/${page}`)) return;
    history.replaceState(history.state, "", moveTo);
    dispatchEvent(new PopStateEvent("popstate")); // Streamlit then opens the address, as it does after Back
    return;
  }
  const here = text(location.search);
  // Anything else is a newer address than the one that Python read.
  if (here === text(given) && here !== text(full)) history.replaceState(history.state, "", location.pathname + (text(full) && `?${text(full)}`));
};

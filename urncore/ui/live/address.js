// Spells the address out in full, as after a click in the navigation bar, without a new entry in the history.

export default ({ data: { given, full } }) => {
  const text = (query) => String(new URLSearchParams(query));
  const here = text(location.search);
  // Anything else is a newer address than the one that Python read.
  if (here === text(given) && here !== text(full) && text(full)) history.replaceState(history.state, "", `?${text(full)}`);
};

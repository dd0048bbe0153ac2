// The one way in which scripts change the address.

const EMBEDDING = ["embed", "embed_options"]; // Streamlit's own, which Python never sees

export function withoutEmbedding(query) {
  return String(new URLSearchParams([...new URLSearchParams(query)].filter(([name]) => !EMBEDDING.includes(name))));
}

// Makes one entry in the history, unless `replace` is set or the address is the same.
export function setAddress(link, { replace = false } = {}) {
  const address = new URL(link, location.href);
  address.search = withoutEmbedding(address.search);
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (EMBEDDING.includes(name)) address.searchParams.append(name, value);
  }
  history[replace || address.href === location.href ? "replaceState" : "pushState"](history.state, "", address);
}

// Streamlit then opens the address, as it does after Back.
export function visit(link, options) {
  setAddress(link, options);
  dispatchEvent(new PopStateEvent("popstate"));
}


// Keeps the visit's token in this tab's sessionStorage, and hands it to a session that does not know it.
// A cookie would be sent to every other server on the same host, and the address can be shared.

import { find } from "../shared/dom.js";

const NAME = `urncore visit ${new URL(".", location.href).pathname}`;
/** @type {MutationObserver} */
let connection;

// Tells the next session to wait for the token. This cookie holds nothing.
addEventListener("pagehide", () => (document.cookie = "urncore_reloading=1; max-age=20; samesite=strict"));

function recall() {
  try {
    return JSON.parse(sessionStorage.getItem(NAME));
  } catch {
    return null; // storage is turned off
  }
}

function keep(visit) {
  try {
    sessionStorage.setItem(NAME, JSON.stringify(visit));
  } catch {
    // A reload then starts afresh.
  }
}

/** @param {Component<{keep: {token: string}, greeted?: boolean, awaited?: boolean, countOnly?: boolean}>} component */
export default ({ data, setStateValue }) => {
  const answer = () => setStateValue("kept", { ...recall(), at: Date.now() });
  const kept = recall();
  if (data.countOnly) {
    if (!kept || kept.token === data.keep.token) keep(data.keep);
    return;
  }
  if (data.awaited || (!data.greeted && kept && kept.token !== data.keep.token)) answer();
  else keep(data.keep);

  // After a long break the server has a new session, which would not run until a click, and would lose that click.
  const app = find(document, "[data-test-connection-state]");
  connection?.disconnect();
  connection = new MutationObserver(() => app.dataset.testConnectionState === "CONNECTED" && answer());
  if (app) connection.observe(app, { attributeFilter: ["data-test-connection-state"] });
};

// The browser refuses a file over the upload limit by itself, sends the others, and tells the server nothing.
// The uploader is then replaced, so the names are kept here until the next files are given.

import { around, find, findAll } from "../shared/dom.js";

const UPLOADER = '[data-testid="stFileUploader"]';
const TOO_LARGE = "Too large to upload, or the upload failed. The command “urncore fit FILE” reads larger files.";
const EMBEDDED =
  "Inside a page of another site, the browser withholds the cookie that uploads need. Open urncore in a tab of its " +
  "own, or use Paste. Whoever serves it can set server.xsrfCookieSameSite to “none”.";

function isInAnotherSite() {
  try {
    return !top.location.href;
  } catch {
    return true;
  }
}

/** @param {Component} component */
export default ({ parentElement }) => {
  const notice = find(parentElement, ".refusals");
  const toolbar = notice?.closest(".st-key-toolbar");
  if (!toolbar) return; // the page was left while this loaded

  const look = () => {
    const refused = findAll(toolbar, '[aria-invalid="true"] [data-testid="stFileChipName"]');
    const names = refused.map((chip) => chip.title).join(", ");
    const text = `Left out: ${names}. ${isInAnotherSite() ? EMBEDDED : TOO_LARGE}`;
    if (names && notice.textContent !== text) notice.textContent = text;
  };
  const observer = new MutationObserver(look);
  observer.observe(toolbar, { childList: true, subtree: true, attributeFilter: ["aria-invalid"] });
  look();

  const clear = (event) => around(event, UPLOADER) && notice.replaceChildren();
  const listening = new AbortController();
  for (const type of ["change", "drop"]) toolbar.addEventListener(type, clear, { capture: true, signal: listening.signal });
  return () => {
    observer.disconnect();
    listening.abort();
  };
};

// Keeps every element marked data-live current, by fetching the page again and patching what differs.
"use strict";

const refreshEveryMs = 5000;
const giveUpAfterMs = 15000;

// The host knows a second click by the form's token, so the token must stay once the form has been sent.
let formWasSent = false;

async function refresh() {
  const regions = document.querySelectorAll("[data-live]");
  if (regions.length === 0 || document.hidden) {
    return;
  }
  try {
    const response = await fetch(location.href, { redirect: "manual", signal: AbortSignal.timeout(giveUpAfterMs) });
    if (!response.ok) {
      showOutOfDate(response.type === "opaqueredirect" ? "You are logged out." : "FireRisk cannot show this page now.");
      return;
    }
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    const draft = takeDraft();
    for (const region of [...regions, document.getElementById("as-of"), document.getElementById("behind")]) {
      patch(region, fresh.getElementById(region.id) ?? region.cloneNode(false));
    }
    restoreDraft(draft);
    document.title = fresh.title;
    document.getElementById("offline").replaceChildren();
    document.body.classList.remove("disconnected");
  } catch {
    showOutOfDate("FireRisk cannot be reached.");
  }
}

// A page that has stopped updating must not go on looking healthy.
function showOutOfDate(reason) {
  const notice = document.createElement("p");
  notice.className = "notice tone unknown";
  notice.textContent = `${reason} What you see is from ${document.getElementById("as-of").dataset.time} and may be out of date.`;
  const offline = document.getElementById("offline");
  if (offline.textContent !== notice.textContent) {
    offline.replaceChildren(notice);
  }
  document.body.classList.add("disconnected");
}

// Patching in place keeps the focus, the scroll position, open details and half-typed forms.
function patch(shown, fresh) {
  if (shown.isEqualNode(fresh) || (formWasSent && isFormToken(shown) && isFormToken(fresh))) {
    return;
  }
  if (!isSameElement(shown, fresh)) {
    shown.replaceWith(fresh);
    return;
  }
  for (const name of new Set([...shown.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (name === "open" || shown.getAttribute(name) === fresh.getAttribute(name)) {
      continue;
    }
    if (fresh.hasAttribute(name)) {
      shown.setAttribute(name, fresh.getAttribute(name));
    } else {
      shown.removeAttribute(name);
    }
  }
  const [before, after] = [[...shown.childNodes], [...fresh.childNodes]];
  before.forEach((child, index) => index < after.length ? patch(child, after[index]) : child.remove());
  shown.append(...after.slice(before.length));
}

function isFormToken(node) {
  return node.nodeName === "INPUT" && node.name === "__RequestVerificationToken";
}

// What was typed into one form must never end up in another that takes its place.
function isSameElement(shown, fresh) {
  return shown.nodeType === Node.ELEMENT_NODE && shown.nodeName === fresh.nodeName
    && ["id", "name", "action"].every(name => shown.getAttribute(name) === fresh.getAttribute(name));
}

async function keepRefreshing() {
  await refresh();
  setTimeout(keepRefreshing, refreshEveryMs);
}

setTimeout(keepRefreshing, refreshEveryMs);
document.addEventListener("visibilitychange", refresh);
addEventListener("submit", event => formWasSent ||= !event.defaultPrevented);

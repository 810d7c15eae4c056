// Keeps what a person has typed: through a refusal, an ended session, and a live update that redraws its form.
"use strict";

const draftKey = "firerisk-draft";
const touchedFields = new Set();
const keptFields = "main form :is(input, textarea, select)[name]:not([type=password], [type=hidden], [type=file])";
const isTick = field => field.type === "checkbox" || field.type === "radio";

// Names each field by its form's address and its own name, which outlast a redrawing.
function fieldsByKey() {
  const fields = new Map();
  for (const field of document.querySelectorAll(keptFields)) {
    const name = JSON.stringify([field.form?.getAttribute("action"), field.name, isTick(field) && field.value]);
    let twin = 0;
    while (fields.has(name + twin)) {
      twin++;
    }
    fields.set(name + twin, field);
  }
  return fields;
}

function takeDraft(within = document) {
  return [...fieldsByKey()].filter(([, field]) => touchedFields.has(field) && within.contains(field)).map(([key, field]) => ({
    key,
    value: isTick(field) ? field.checked : field.value,
    isText: field.type === "textarea" || field.type === "text",
    focused: field === document.activeElement,
  }));
}

function restoreDraft(draft) {
  const fields = fieldsByKey();
  for (const { key, value, isText, focused } of draft) {
    const field = fields.get(key);
    if (field && !touchedFields.has(field)) {
      field[isTick(field) ? "checked" : "value"] = value;
      touchedFields.add(field);
      field.closest("details")?.setAttribute("open", "");
      if (focused) {
        field.focus();
      }
    } else if (!field && isText && value.trim()) {
      showAbove("Its form is gone, so this was not saved:", value);
    }
  }
}

function showAbove(words, typed = "") {
  const notice = Object.assign(document.createElement("p"), { className: "notice draft tone advisory", role: "status" });
  notice.append(Object.assign(document.createElement("b"), { textContent: words }), " ", typed);
  document.getElementById("offline").after(notice);
  notice.scrollIntoView({ block: "nearest" });
}

// The login page and the error pages come between a form and its return. Any other page means that it was accepted.
function resumeDraft() {
  const { user, refused, interlude } = document.body.dataset;
  const sent = JSON.parse(sessionStorage.getItem(draftKey));
  if (!sent) {
    return;
  }
  if (interlude) {
    sessionStorage.setItem(draftKey, JSON.stringify({ ...sent, interrupted: true }));
    return;
  }
  const isBack = sent.interrupted && sent.page === location.pathname;
  if (sent.user === user && (refused || isBack)) {
    if (!refused && sent.fields.length > 0) {
      showAbove("Your form was interrupted.", "What you entered is filled in again below: check it, and send it again.");
    }
    restoreDraft(sent.fields);
  }
  if (refused || isBack || !sent.interrupted) {
    sessionStorage.removeItem(draftKey);
  }
}

document.addEventListener("input", event => touchedFields.add(event.target));

// On the window, so that it comes after a question that may call the sending off.
addEventListener("submit", event => {
  const { user, interlude } = document.body.dataset;
  if (!event.defaultPrevented && !interlude && event.target.getAttribute("method") === "post") {
    sessionStorage.setItem(draftKey, JSON.stringify({ user, page: location.pathname, fields: takeDraft(event.target) }));
  }
});

// After every other part of the script has run, which a browser that forbids storage must not prevent.
document.addEventListener("DOMContentLoaded", resumeDraft);

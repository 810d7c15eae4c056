// The theme, the time zone and the menu. Pages are rendered by the host, so what it must know goes in a cookie.
"use strict";

function remember(name, value) {
  const cookie = `firerisk-${name}=${encodeURIComponent(value)}`;
  const changed = !document.cookie.split("; ").includes(cookie);
  document.cookie = `${cookie}; path=/; max-age=31536000; samesite=lax`;
  return changed;
}

document.getElementById("theme").addEventListener("click", () => {
  const root = document.documentElement;
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = dark ? "light" : "dark";
  remember("theme", root.dataset.theme);
});

if (remember("zone", Intl.DateTimeFormat().resolvedOptions().timeZone)) {
  refresh();
}

document.addEventListener("click", event => {
  const menu = document.querySelector(".menu[open]");
  if (menu && !menu.contains(event.target)) {
    menu.open = false;
  }
});

document.addEventListener("keydown", event => {
  const menu = document.querySelector(".menu[open]");
  if (menu && event.key === "Escape") {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

document.addEventListener("submit", event => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) {
    event.preventDefault();
  }
});

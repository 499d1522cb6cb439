// The address holds all of the page's state, so that every view can be shared.

import { address, parameters } from "./address.js";
import { startAudit } from "./audit.js";
import { failure } from "./elements.js";
import { startLookup } from "./lookup.js";
import { startTables } from "./tables.js";
import { language, t } from "./wording.js";
import { startZeta } from "./zeta.js";

const VIEWS = { lookup: startLookup, tables: startTables, zeta: startZeta, audit: startAudit };

const view = Object.hasOwn(VIEWS, parameters().view) ? parameters().view : "lookup";
const section = document.getElementById(view);

document.documentElement.lang = language;
document.title = `${t(`title_${view}`)} · refdata`;
for (const element of document.querySelectorAll("[data-t]")) {
  element.textContent = t(element.dataset.t);
}
for (const link of document.querySelectorAll("nav a")) {
  link.href = address(link.dataset.view, {});
  if (link.dataset.view === view) link.setAttribute("aria-current", "page");
}
section.hidden = false;

function offerOtherLanguage() {
  const [code, name] = language === "ru" ? ["en", "English"] : ["ru", "Русский"];
  const href = `?${new URLSearchParams({ ...parameters(), language: code })}`;
  Object.assign(document.getElementById("language"), { href, lang: code, textContent: name });
}
offerOtherLanguage();
addEventListener("popstate", offerOtherLanguage);

try {
  const show = await VIEWS[view](section);
  addEventListener("popstate", () => show(parameters()));
  show(parameters());
} catch (error) {
  section.querySelector(".result").replaceChildren(failure(error));
}

// Asking the service.

import { query } from "./address.js";
import { failure } from "./elements.js";
import { t } from "./wording.js";

/** The response of a route, or an Error with the service's own message. */
export async function ask(route, values = {}, options = {}) {
  const response = await fetch(`v1/${route}${query(values)}`, options).catch(() => null);
  if (response?.ok) return response;
  const refusal = await response?.json().catch(() => null);
  throw new Error(refusal?.error ?? t("no_service"));
}

export async function askJson(route, values, options) {
  return (await ask(route, values, options)).json();
}

const latest = new WeakMap();

/**
 * Fill a box with the nodes that `make` gives, or with its error. Gives false if a later question
 * has taken the box meanwhile: a slow answer must never stand under a newer question.
 */
export async function fill(box, make) {
  const turn = Symbol();
  latest.set(box, turn);
  box.setAttribute("aria-busy", "true");
  const nodes = await make().catch((error) => [failure(error)]);
  if (latest.get(box) !== turn) return false;
  box.replaceChildren(...nodes.filter(Boolean));
  box.removeAttribute("aria-busy");
  return true;
}

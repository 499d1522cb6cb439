// Reading and writing the page's address.

export function parameters() {
  return Object.fromEntries(new URLSearchParams(location.search));
}

/** A query string of the values that are not empty. */
export function query(values) {
  return `?${new URLSearchParams(Object.entries(values).filter(([, value]) => value))}`;
}

export function address(view, values) {
  return query({ view: view === "lookup" ? "" : view, ...values, language: parameters().language });
}

/** Show these values in the current view. With `replace`, Back does not stop at the former ones. */
export function go(view, values, { replace = false } = {}) {
  const next = address(view, values);
  history[replace || next === location.search ? "replaceState" : "pushState"](null, "", next);
  dispatchEvent(new PopStateEvent("popstate"));
}

export function pick(values, names) {
  return Object.fromEntries(names.map((name) => [name, values[name]]));
}

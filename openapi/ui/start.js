// @ts-check
const docs = /** @type {HTMLElement} */ (document.getElementById("docs"));
// The page's folder is the same whether or not its address ends in a slash.
const page = location.origin + location.pathname.replace(/\/$/, "");
/** @type {{SwaggerUIBundle: (options: object) => void}} */ (/** @type {unknown} */ (window)).SwaggerUIBundle({
  domNode: docs,
  url: new URL(docs.dataset.document ?? "", page).href,
  deepLinking: true,
  validatorUrl: null,
});

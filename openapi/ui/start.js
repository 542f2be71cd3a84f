// @ts-check

/**
 * What this file uses of the Immutable.js maps in which Swagger UI holds a document.
 * @typedef {object} Tree
 * @property {(path: string[]) => Tree | undefined} getIn
 * @property {(path: string[], value: unknown) => Tree} setIn
 * @property {(key: string, otherwise: unknown) => unknown} get
 * @property {() => Iterable<string>} keys
 */

/**
 * Swagger UI fills in a form from each field's schema, and ignores the example of
 * the whole body, which is the one that keeps the rules. This hands each field its
 * part of that example, and leaves empty those that it lacks.
 * @param {Tree} body
 */
function withFormExamples(body) {
  for (const mediaType of ["application/x-www-form-urlencoded", "multipart/form-data"]) {
    const example = body.getIn(["content", mediaType, "example"]);
    const properties = ["content", mediaType, "schema", "properties"];
    for (const name of (example && body.getIn(properties)?.keys()) ?? []) {
      const value = example?.get(name, body.getIn([...properties, name, "items"]) ? [] : "");
      body = body.setIn([...properties, name, "example"], value).setIn([...properties, name, "examples"], [value]);
    }
  }
  return body;
}

/**
 * Returns a wrapper that changes some of a component's properties.
 * @template Props
 * @param {(props: Props) => Partial<Props>} change
 * @returns {(original: unknown, system: {React: {createElement: Function}}) => (props: Props) => unknown}
 */
function changing(change) {
  return (original, system) => (props) => system.React.createElement(original, { ...props, ...change(props) });
}

const wrapComponents = {
  RequestBody: changing((/** @type {{requestBody: Tree}} */ props) => ({ requestBody: withFormExamples(props.requestBody) })),
  // A field that is left empty is left out, unless "Send empty value" is ticked.
  ParameterIncludeEmpty: changing((/** @type {{isIncludedOptions?: object}} */ props) => ({
    isIncludedOptions: { ...props.isIncludedOptions, defaultValue: false },
  })),
};

const docs = /** @type {HTMLElement} */ (document.getElementById("docs"));
// The page's folder is the same whether or not its address ends in a slash.
const page = location.origin + location.pathname.replace(/\/$/, "");
/** @type {{SwaggerUIBundle: (options: object) => void}} */ (/** @type {unknown} */ (window)).SwaggerUIBundle({
  domNode: docs,
  url: new URL(docs.dataset.document ?? "", page).href,
  deepLinking: true,
  validatorUrl: null,
  plugins: [() => ({ wrapComponents })],
});

/** @type {(options: object) => void} */
const showSwagger = Reflect.get(window, "SwaggerUIBundle");

// With no validator, the page asks nothing of any other host.
showSwagger({ url: "/openapi.json", dom_id: "#api", validatorUrl: null, tryItOutEnabled: true });

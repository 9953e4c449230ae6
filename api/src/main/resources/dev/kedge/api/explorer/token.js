/** @import {Token} from "./types.js" */
import { h } from "./dom.js";
import { metadata } from "./metadata.js";
import { section } from "./parts.js";

const IPFS_GATEWAY = "https://ipfs.io/ipfs/";

/**
 * What an asset's makers say of it.
 *
 * @param {Token} token
 */
export function tokenMetadata(token) {
  return section(
    token.standard === "cip26" ? "From the token registry" : `Metadata (${token.standard.replace("cip", "CIP-")})`,
    h(
      "div",
      { class: "token" },
      token.name && h("bdi", { class: "large" }, token.name),
      token.description && h("bdi", {}, token.description),
      token.image && image(token.image),
    ),
    token.cbor && metadata(token),
  );
}

/**
 * An image that is on the chain is shown. One on another host would tell that host who is looking, so it opens only
 * on request, in a tab of its own.
 *
 * @param {string} uri
 */
function image(uri) {
  if (uri.startsWith("data:image/")) {
    return h("img", { src: uri, alt: "The token's image" });
  }
  const url = uri.replace(/^ipfs:\/\/(ipfs\/)?/, IPFS_GATEWAY);
  if (!url.startsWith("https://") || !URL.canParse(url)) {
    return null;
  }
  const onclick = () => void open(url, "_blank", "noopener,noreferrer");
  return h("button", { onclick }, `Open the image at ${new URL(url).host}`);
}

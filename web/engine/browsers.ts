/** What VaRlab needs of a browser. The build turns this into ES5, and fails on syntax that it cannot turn. */

/** The first versions with popovers, the newest feature that the page cannot do without. */
export function oldestBrowsers(): string {
  return "Chrome or Edge 114, Firefox 125 or Safari 17";
}

/** The first feature that the engine needs and does not find. */
export function engineLacks(): string | undefined {
  if (typeof WebAssembly === "undefined") return "WebAssembly";
  if (typeof DecompressionStream === "undefined") return "DecompressionStream";
  return "toSorted" in Array.prototype ? undefined : "Array.toSorted";
}

export function pageLacks(): string | undefined {
  return engineLacks() ?? ("togglePopover" in HTMLElement.prototype ? undefined : "popovers");
}

export function tooOld(feature: string): string {
  return `This browser cannot run VaRlab, which needs ${oldestBrowsers()}, or a later version. Update the browser, or use another. (Missing or turned off: ${feature}.)`;
}

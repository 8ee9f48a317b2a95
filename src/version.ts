/** That of package.json, which a bundled application cannot read. A test keeps the two equal. */
export const VERSION = "0.1.0";

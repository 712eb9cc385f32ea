/** The entry of dist/varlab.js. */
import "./gate.ts";
import "../page/app.ts";
import "./builder.ts";
import "./share.ts";
import "./element.ts";

/** The entry of dist/varlab.js. */
import "./gate.ts";
import "../page/app.ts";
import "./builder.ts";
import "./share.ts";
import { define } from "../page/define.ts";
import { VarLab } from "./element.ts";

define("var-lab", VarLab);

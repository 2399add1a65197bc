import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

export default defineConfig(
  globalIgnores(["**/target", "examples", "harness/tests", "reports/templates"]),
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-eval": "error", "prefer-const": "error" } },
  {
    // Users' text stays text.
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
  { files: ["harness/playground/page/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["harness/playground/page/bundle.js"], languageOptions: { globals: globals.node } },
  {
    // These scripts share one scope, which tsc sees whole.
    files: ["reports/stepper/*.js"],
    languageOptions: { sourceType: "script" },
    rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] },
  },
);

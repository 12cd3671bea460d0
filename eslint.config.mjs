import js from "@eslint/js";
import globals from "globals";

// These scripts are older than this check. Every other one must pass it.
const older = [
  "experts.js",
  "frame.js",
  "lottery.js",
  "order.js",
  "setup/cells.js",
  "setup/facts.js",
  "setup/form.js",
  "setup/lists.js",
  "setup/questions.js",
  "setup/saving.js",
];

export default [
  { ignores: [".venv/", ...older.map((name) => `opapr_core/ui/assets/${name}`)] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
];

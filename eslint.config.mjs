import js from "@eslint/js";
import typescript from "typescript-eslint";

const outsideWorld = ["fs", "fs/promises", "net", "http", "https", "tty", "readline", "child_process"]
  .flatMap((name) => [name, `node:${name}`])
  .map((name) => ({ name, message: "Only host/ touches files, the terminal or the network." }));

/** Imports point one way: host -> frontend -> vm/bytecode, and host -> vm -> native. */
function layer(files, regex, message) {
  return {
    files,
    rules: {
      "no-console": "error",
      "no-restricted-imports": ["error", { paths: outsideWorld, patterns: [{ regex, message }] }],
    },
  };
}

export default typescript.config(
  { ignores: ["dist", "build", "build-*", ".test-build", "**/.venv", "bin"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.mjs"],
    languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } },
  },
  {
    files: ["frontend/**/*.ts", "vm/**/*.ts", "native/**/*.ts", "host/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layer(["frontend/**/*.ts"], "\\.\\./(host|native|vm(?!/bytecode/))(/|$)", "The frontend sees only vm/bytecode."),
  layer(["vm/**/*.ts"], "\\.\\./(host|frontend)(/|$)", "The VM imports neither the host nor the frontend."),
  layer(["vm/bytecode/**/*.ts"], "^\\.\\./", "The bytecode format stands alone."),
  layer(["native/**/*.ts"], "\\.\\./(host|frontend|vm)(/|$)", "The addon's loader imports nothing above it."),
);

// scripts/build-tests.mjs bundles spec-tests/**/*.test.ts into this folder.
export default {
  files: [".test-build/*.test.js"],
  timeout: "10m",
  workerThreads: false,
};

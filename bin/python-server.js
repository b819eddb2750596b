// Starts the child process of the Python package from V8's code cache.
"use strict";
require("./ketvm.js").load("server").bundle.main(process.argv.slice(2));

import test from "ava";
import { checkLibrary } from "../../frontend";
import { standardLibrary } from "../../host/compilation";

test("every library callable compiles", (t) => {
  t.deepEqual(checkLibrary(standardLibrary()), []);
});

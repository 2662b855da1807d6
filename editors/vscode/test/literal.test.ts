import assert from "node:assert/strict";
import { test } from "node:test";
import { unfitForTask, withoutLinks } from "../src/literal";

void test("a path that VS Code would expand is not given to a task", () => {
  assert.match(unfitForTask("/tricks/${command:x}/a.trick") ?? "", /Rename it/);
  assert.equal(unfitForTask("/tricks/$5 {bet}.trick"), undefined);
});

void test("a message that quotes a trick holds no link", () => {
  assert.equal(withoutLinks('say "[press](command:x)"'), 'say "[press] (command:x)"');
});

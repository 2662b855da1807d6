// Keeps VS Code from reading the name or the text of a trick as its own notation.

/** VS Code expands `${...}` in a task, where it can run a command, and has no way to escape it. */
export function unfitForTask(file: string): string | undefined {
  return file.includes("${") ? `VS Code would change the path ${file}. Rename it so that it holds no "\${".` : undefined;
}

/** A notification makes a link of `[label](target)`, and the target may be a command. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}

// The commands that run trickc on a trick.

import { basename, dirname } from "node:path";
import * as vscode from "vscode";
import { unfitForTask, withoutLinks } from "./literal";
import { reportPage } from "./report";
import { trickcOrComplain } from "./settings";

/** Runs a command in a terminal, where `run` can ask the spectator's questions. No shell sees the file's name. */
export async function runInTerminal(command: "verify" | "run", uri?: vscode.Uri): Promise<void> {
  const file = await savedTrick(uri);
  const trickc = file === undefined ? undefined : trickcOrComplain();
  if (file === undefined || trickc === undefined) {
    return;
  }
  const problem = unfitForTask(file);
  if (problem !== undefined) {
    void vscode.window.showErrorMessage(withoutLinks(problem));
    return;
  }
  const execution = new vscode.ProcessExecution(trickc, [command, "--", basename(file)], { cwd: dirname(file) });
  const name = `${command} ${basename(file)}`;
  const task = new vscode.Task({ type: "trickc", command, file }, vscode.TaskScope.Workspace, name, "trickc", execution);
  task.presentationOptions = { clear: true, focus: command === "run" };
  await vscode.tasks.executeTask(task);
}

/** Shows the report page beside the trick. */
export async function openReport(uri?: vscode.Uri): Promise<void> {
  const file = await savedTrick(uri);
  const trickc = file === undefined ? undefined : trickcOrComplain();
  if (file === undefined || trickc === undefined) {
    return;
  }
  const title = withoutLinks(`Report on ${basename(file)}`);
  const stop = new AbortController();
  try {
    const progress = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    const page = await vscode.window.withProgress(progress, (_progress, cancellation) => {
      cancellation.onCancellationRequested(() => {
        stop.abort();
      });
      return reportPage(trickc, file, stop.signal);
    });
    const options = { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true };
    vscode.window.createWebviewPanel("trick.report", title, vscode.ViewColumn.Beside, options).webview.html = page;
  } catch (error) {
    if (!stop.signal.aborted) {
      void vscode.window.showErrorMessage(withoutLinks(error instanceof Error ? error.message : String(error)));
    }
  }
}

/** The path of the trick that a command is meant for, with its edits saved. */
async function savedTrick(uri?: vscode.Uri): Promise<string | undefined> {
  const document = uri ? await vscode.workspace.openTextDocument(uri) : vscode.window.activeTextEditor?.document;
  if (document?.languageId !== "trick" || document.uri.scheme !== "file") {
    void vscode.window.showInformationMessage("Save the trick as a .trick file first.");
    return undefined;
  }
  return !document.isDirty || (await document.save()) ? document.uri.fsPath : undefined;
}

// Starts `knockon lsp`, and starts it again when its setting changes.
"use strict";

const { execFile } = require("node:child_process");
const { homedir } = require("node:os");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const SETTING = "knockon.path";
// A rename may edit a file of any language, so the server must see every buffer. The wildcard ranks below
// a language's own server.
const DOCUMENTS = [{ language: "yaml", scheme: "file" }, { language: "*" }];

let client;
let starting = Promise.resolve();

async function problemWith(command) {
  try {
    await promisify(execFile)(command, ["lsp", "--help"], { cwd: homedir(), timeout: 10000 });
    return undefined;
  } catch (error) {
    if (error.code === "ENOENT") {
      return `The program "${command}" was not found. Install knockon, or set ${SETTING} to where it is.`;
    }
    return `"${command} lsp" does not run. Update knockon, or correct ${SETTING}. ${error.message}`;
  }
}

async function offerSetting(problem) {
  if (await vscode.window.showErrorMessage(problem, "Open the setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", SETTING);
  }
}

async function deactivate() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.dispose();
  }
}

async function start() {
  await deactivate();
  const command = vscode.workspace.getConfiguration().get(SETTING) || "knockon";
  const problem = await problemWith(command);
  if (problem) {
    offerSetting(problem);
    return;
  }
  // Outside the workspace, a relative path cannot lead to a program that the repository brings along.
  const server = { command, args: ["lsp"], options: { cwd: homedir() } };
  client = new LanguageClient("knockon", server, { documentSelector: DOCUMENTS });
  await client.start();
}

function restart() {
  starting = starting.then(start, start);
  return starting;
}

function activate(context) {
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SETTING) && restart()),
  );
  return restart();
}

module.exports = { activate, deactivate };

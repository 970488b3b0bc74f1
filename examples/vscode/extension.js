// Starts a language server. All that is particular to the language is in package.json.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const manifest = require("./package.json");

let client;

exports.activate = () => {
  const [command, ...args] = vscode.workspace.getConfiguration(manifest.name).get("command");
  const languages = manifest.activationEvents.map((event) => event.replace("onLanguage:", ""));
  client = new LanguageClient(manifest.name, manifest.displayName, { command, args }, {
    documentSelector: languages.map((language) => ({ scheme: "file", language })),
    middleware: {
      // VS Code takes a file's colours from the first server that answers. With none to give, leave it to the next.
      async provideDocumentSemanticTokens(document, cancellation, next) {
        const tokens = await next(document, cancellation);
        return tokens?.data.length ? tokens : null;
      },
    },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();

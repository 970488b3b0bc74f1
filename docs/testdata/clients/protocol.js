// Drives both servers through the library on which VS Code's client is built.
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once, EventEmitter } = require("node:events");
const fs = require("node:fs");
const { pathToFileURL } = require("node:url");
const lsp = require("vscode-languageserver-protocol/node");

const uri = (name) => pathToFileURL(name).href;

async function start(command, ...args) {
  const server = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"] });
  const connection = lsp.createProtocolConnection(new lsp.StreamMessageReader(server.stdout), new lsp.StreamMessageWriter(server.stdin));
  const published = new EventEmitter();
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, (p) => published.emit(`${p.uri} ${p.version}`, p.diagnostics));
  connection.onRequest(lsp.RegistrationRequest.type, () => null);
  connection.listen();
  const { capabilities } = await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: process.pid,
    rootUri: uri("."),
    capabilities: {
      workspace: { workspaceEdit: { documentChanges: true }, didChangeWatchedFiles: { dynamicRegistration: true } },
      textDocument: { hover: { contentFormat: ["markdown"] }, documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
    },
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});

  const texts = new Map();
  let version = 0;
  const textOf = (address) => texts.get(address) ?? fs.readFileSync(new URL(address), "utf8");
  const position = (name, marked) => {
    const at = textOf(uri(name)).indexOf(marked.replace("^", ""));
    assert(at >= 0, marked);
    const lines = textOf(uri(name)).slice(0, at + marked.indexOf("^")).split("\n");
    return { line: lines.length - 1, character: lines.at(-1).length };
  };
  const slice = (address, { start, end }) => {
    assert.equal(start.line, end.line);
    return textOf(address).split("\n")[start.line].slice(start.character, end.character);
  };
  const diagnostics = async (name, type, params) => {
    const next = once(published, `${uri(name)} ${version}`);
    await connection.sendNotification(type, params);
    const [all] = await next;
    assert(all.every(lsp.Diagnostic.is));
    return all;
  };
  const ask = (request, name, marked = "^", more = {}, ...cancellation) =>
    connection.sendRequest(request.type, { textDocument: { uri: uri(name) }, position: position(name, marked), ...more }, ...cancellation);

  return {
    ask,
    slice,
    // open gives the file CR LF line ends.
    open(name) {
      texts.set(uri(name), textOf(uri(name)).replaceAll("\n", "\r\n"));
      const textDocument = { uri: uri(name), languageId: "", version: ++version, text: textOf(uri(name)) };
      return diagnostics(name, lsp.DidOpenTextDocumentNotification.type, { textDocument });
    },
    replace(name, old, text) {
      const range = { start: position(name, "^" + old), end: position(name, old + "^") };
      texts.set(uri(name), textOf(uri(name)).replace(old, () => text));
      return diagnostics(name, lsp.DidChangeTextDocumentNotification.type, {
        textDocument: { uri: uri(name), version: ++version },
        contentChanges: [{ range, text }],
      });
    },
    async renamed(name, marked, newName) {
      const edit = await ask(lsp.RenameRequest, name, marked, { newName });
      assert(lsp.WorkspaceEdit.is(edit) && edit.documentChanges.every(lsp.TextDocumentEdit.is));
      return edit.documentChanges.flatMap((change) => change.edits.map((e) => slice(change.textDocument.uri, e.range)));
    },
    async tokens(name) {
      const { data } = await ask(lsp.SemanticTokensRequest, name);
      const tokens = [];
      for (let i = 0, line = 0, character = 0; i < data.length; i += 5) {
        [line, character] = [line + data[i], (data[i] ? 0 : character) + data[i + 1]];
        const type = capabilities.semanticTokensProvider.legend.tokenTypes[data[i + 3]];
        assert(Object.values(lsp.SemanticTokenTypes).includes(type));
        tokens.push(`${type} ${slice(uri(name), { start: { line, character }, end: { line, character: character + data[i + 2] } })}`);
      }
      return tokens;
    },
    // A request may be done before its cancellation arrives, but it must be answered.
    async cancel(name, marked) {
      const source = new lsp.CancellationTokenSource();
      const answer = ask(lsp.RenameRequest, name, marked, { newName: "other" }, source.token);
      source.cancel();
      await answer.catch((error) => assert.equal(error.code, lsp.LSPErrorCodes.RequestCancelled));
    },
    async stop() {
      assert.equal(await connection.sendRequest(lsp.ShutdownRequest.type), null);
      const exited = once(server, "exit");
      await connection.sendNotification(lsp.ExitNotification.type);
      assert.deepEqual(await exited, [0, null]);
    },
  };
}

const labels = ({ items }) => items.map((item) => item.label);
const withDefinitions = { context: { includeDeclaration: true } };

async function grammar() {
  const c = await start("cocotag", "lsp");
  assert.deepEqual(await c.open("g.go"), []);
  const [fault] = await c.replace("g.go", "@Sum", "@Summ");
  assert.equal(c.slice(uri("g.go"), fault.range), "Summ");
  const [fix] = await c.ask(lsp.CodeActionRequest, "g.go", "^", { range: fault.range, context: { diagnostics: [fault] } });
  assert(lsp.CodeAction.is(fix));
  assert.equal(fix.edit.documentChanges[0].edits[0].newText, "Sum");
  assert(labels(await c.ask(lsp.CompletionRequest, "g.go", "@Su^mm")).includes("Sum"));
  assert.deepEqual(await c.replace("g.go", "@Summ", "@Sum"), []);

  const [definition] = await c.ask(lsp.DefinitionRequest, "g.go", "left:^Atom");
  assert.deepEqual([definition.uri, c.slice(definition.uri, definition.range)], [uri("atom.go"), "Atom"]);
  assert.equal((await c.ask(lsp.ReferencesRequest, "g.go", "left:^Atom", withDefinitions)).length, 3);
  assert.match((await c.ask(lsp.HoverRequest, "g.go", "left:^Atom")).contents.value, /is \\\*one\\\* operand/);
  assert.deepEqual((await c.ask(lsp.DocumentSymbolRequest, "g.go")).filter(lsp.DocumentSymbol.is).map((s) => s.name), ["G", "File", "Sum"]);
  assert.deepEqual((await c.tokens("g.go")).slice(2, 6), ["operator {", "string '🙂'", "operator @", "function Sum"]);
  await c.cancel("g.go", "^left:");
  assert.deepEqual(await c.renamed("g.go", "^left:", "first"), ["left", "left", "left"]);
  await assert.rejects(c.renamed("g.go", "^left:", "right"), { code: lsp.LSPErrorCodes.RequestFailed });
  assert.deepEqual(await c.open("list.atg"), []);
  assert.deepEqual(await c.renamed("list.atg", '" ^Item', "Element"), ["Item", "Item", "Item"]);
  await c.stop();
}

async function language() {
  const c = await start("config-lsp");
  assert.deepEqual(await c.open("a.conf"), []);
  const [fault] = await c.replace("a.conf", "&web", "&wed");
  assert.equal(c.slice(uri("a.conf"), fault.range), "wed");
  assert(labels(await c.ask(lsp.CompletionRequest, "a.conf", "&we^d")).includes("web"));
  assert.deepEqual(await c.replace("a.conf", "&wed", "&web"), []);

  const [definition] = await c.ask(lsp.DefinitionRequest, "a.conf", "&^store");
  assert.deepEqual([definition.uri, c.slice(definition.uri, definition.range)], [uri("b.conf"), "store"]);
  assert.equal((await c.ask(lsp.ReferencesRequest, "a.conf", "&^web", withDefinitions)).length, 3);
  assert.match((await c.ask(lsp.HoverRequest, "a.conf", "&^web")).contents.value, /The shop front/);
  assert.deepEqual((await c.ask(lsp.DocumentSymbolRequest, "a.conf")).filter(lsp.DocumentSymbol.is).map((s) => s.name), ["web", "routes"]);
  assert((await c.ask(lsp.FoldingRangeRequest, "a.conf")).some((fold) => lsp.FoldingRange.is(fold) && fold.startLine === 1));
  assert((await c.tokens("a.conf")).includes('string "🙂"'));
  await c.cancel("a.conf", "&^web");
  assert.deepEqual(await c.renamed("a.conf", "&^web", "front"), ["web", "web", "web"]);
  await assert.rejects(c.renamed("a.conf", "&^web", "store"), { code: lsp.LSPErrorCodes.RequestFailed });
  await c.stop();
}

grammar().then(language).then(
  () => console.log("all steps passed"),
  (error) => {
    console.error(error);
    process.exit(1);
  },
);

package editor

// This file has the parts of the Language Server Protocol 3.17 that more than one message uses.

const (
	codeNotInitialized   = -32002
	codeRequestCancelled = -32800
	codeContentModified  = -32801
	codeRequestFailed    = -32803
)

const (
	messageError   = 1
	messageWarning = 2
)

// An object is JSON that is written in one place and never read.
type object = map[string]any

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type location struct {
	URI   string    `json:"uri"`
	Range textRange `json:"range"`
}

type textEdit struct {
	Range   textRange `json:"range"`
	NewText string    `json:"newText"`
}

type markup struct {
	Kind  string `json:"kind"`
	Value string `json:"value"`
}

type userMessage struct {
	Type    int    `json:"type"`
	Message string `json:"message"`
}

type workspaceFolder struct{ URI string }

type documentParams struct {
	TextDocument struct {
		URI     string
		Version int
		Text    string
	}
}

func (p documentParams) path() string { return pathOf(p.TextDocument.URI) }

type cursorParams struct {
	documentParams
	Position position
	NewName  string                            // for rename
	Context  struct{ IncludeDeclaration bool } // for references
}

// capabilities is what the client can do.
type capabilities struct {
	General   struct{ PositionEncodings []encoding }
	Workspace struct {
		WorkspaceEdit         struct{ DocumentChanges bool }
		DidChangeWatchedFiles struct{ DynamicRegistration bool }
	}
	TextDocument struct {
		Hover      struct{ ContentFormat []string }
		Completion struct {
			CompletionItem struct{ DocumentationFormat []string }
		}
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
	}
}

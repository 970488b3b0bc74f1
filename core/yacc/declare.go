package yacc

import (
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/grammar"
)

// This file reads what stands before the first %%.

var (
	assocs   = map[string]grammar.Assoc{"%left": grammar.Left, "%right": grammar.Right, "%nonassoc": grammar.NonAssoc, "%binary": grammar.NonAssoc, "%precedence": grammar.Right}
	keywords = strings.Fields("%token %left %right %nonassoc %precedence %type %start %union %error")
	// Those of Bison that goyacc does not have.
	bisonKeywords = strings.Fields(`%code %debug %define %defines %destructor %error-verbose %expect %expect-rr %file-prefix %glr-parser %header
		%initial-action %language %lex-param %locations %name-prefix %no-lines %output %param %parse-param %printer %pure-parser %pure_parser
		%require %skeleton %token-table %verbose %yacc`)
)

func (r *resolver) declareAll(written *syntax) {
	r.symbols = map[string]*Symbol{grammar.ErrorToken: {Name: grammar.ErrorToken, IsToken: true, Code: ErrorCode}}
	for i, d := range written.declarations {
		limit := written.rules[0].name.Offset
		if i+1 < len(written.declarations) {
			limit = written.declarations[i+1].keyword.Offset
		}
		if i == 0 {
			r.Head = r.commentsBefore(d.keyword.Offset)
		}
		known := len(r.Tokens)
		r.declare(d)
		comments := r.commentsThrough(append([]word{d.keyword}, d.words...)[len(d.words)], limit)
		if _, isLevel := assocs[d.keyword.Text]; len(r.Tokens) > known && !isLevel {
			r.Tokens[known].Comments = comments
		} else {
			r.Remarks = append(r.Remarks, comments...)
		}
	}
	for _, d := range written.declarations {
		if d.keyword.Text == "%error" {
			r.addExample(d)
		}
	}
	if written.epilogue != nil {
		r.Epilogue = new(r.code(*written.epilogue, len("%%"), 0))
	}
}

func (r *resolver) declare(d declaration) {
	pos := r.pos(d.keyword.Offset)
	assoc, isLevel := assocs[d.keyword.Text]
	switch keyword := d.keyword.Text; {
	case strings.HasPrefix(keyword, "%{"):
		r.Prologue = append(r.Prologue, r.code(d.keyword, len("%{"), len("%}")))
	case keyword == "%start":
		if r.Start = r.symbol(d.words[0], false); r.Start.IsToken || !r.defined[r.Start.Name] {
			r.diags.Errorf(r.pos(d.words[0].Offset), "%%start names %s, which is no rule", r.Start.Name)
		}
	case (keyword == "%union" || keyword == "%struct") && r.Union != nil:
		r.Union.Text += "\n" + r.code(d.words[0], 1, 1).Text
	case keyword == "%union" || keyword == "%struct":
		r.Union = new(r.code(d.words[0], 1, 1))
	case keyword == "%token" || keyword == "%term":
		r.declareSymbols(d, true)
	case keyword == "%type" || keyword == "%nterm":
		r.declareSymbols(d, false)
	case isLevel:
		r.addLevel(Level{Pos: pos, Assoc: assoc, Tokens: r.declareSymbols(d, true)})
	case keyword == "%error":
	case slices.Contains(bisonKeywords, keyword):
		r.leave(pos, keyword+" has no counterpart, and is left out")
	default:
		r.diags.Errorf(pos, "unknown declaration %s", keyword).Suggest(keyword, keywords)
	}
}

func (r *resolver) addLevel(level Level) {
	r.Levels = append(r.Levels, level)
	for _, s := range level.Tokens {
		if s.Level != 0 {
			r.diags.Errorf(level.Pos, "%s already has a precedence", s.Name).Notef(r.Levels[s.Level-1].Pos, "it is given here")
		}
		s.Level = len(r.Levels)
	}
}

func (r *resolver) declareSymbols(d declaration, areTokens bool) (list []*Symbol) {
	_, isLevel := assocs[d.keyword.Text]
	field := ""
	var last *Symbol
	for _, w := range d.words {
		switch c := w.Text[0]; {
		case c == '<':
			field = strings.TrimSpace(w.Text[1 : len(w.Text)-1])
		case '0' <= c && c <= '9':
			code, _ := strconv.ParseInt(w.Text, 10, 32)
			if hex, ok := strings.CutPrefix(w.Text, "0x"); ok {
				code, _ = strconv.ParseInt(hex, 16, 32)
			}
			if last.Code = int(code); code <= 0 || last.Char != 0 && rune(code) != last.Char {
				r.diags.Errorf(r.pos(w.Offset), "%s cannot have the number %s", last.Name, w.Text)
			}
		case c == '"' && !isLevel && r.takesAlias(last, w):
			last.Alias, r.symbols[w.Text] = unquote(w.Text), last
		default:
			last = r.symbol(w, areTokens)
			list = append(list, last)
			if areTokens && !last.IsToken {
				r.diags.Errorf(r.pos(w.Offset), "%s is declared as a token, and before that as a rule", last.Name).Notef(last.Pos, "here")
			}
			if field != "" && last.Field != "" && last.Field != field {
				r.diags.Errorf(r.pos(w.Offset), "%s already has the type <%s>", last.Name, last.Field)
			} else if field != "" {
				last.Field = field
			}
		}
	}
	return list
}

// takesAlias reports whether a string after s is Bison's other name for it. To goyacc, one of a single character is a token of its own.
func (r *resolver) takesAlias(s *Symbol, w word) bool {
	return s != nil && s.Char == 0 && s.Alias == "" && (r.isBison || isLongString(w) || !r.used[s.Name] && r.used[w.Text])
}

func isLongString(w word) bool {
	return w.Text[0] == '"' && utf8.RuneCountInString(unquote(w.Text)) != 1
}

// unquote returns the text of a character or string, which is empty if that is faulty.
func unquote(quoted string) string {
	if quoted == `'\"'` {
		return `"`
	}
	text, _ := strconv.Unquote(quoted)
	return text
}

// symbol returns the one that w names. A new name is taken for a token if that is asked for, and a character always is.
func (r *resolver) symbol(w word, isToken bool) *Symbol {
	if s := r.symbols[w.Text]; s != nil {
		return s
	}
	s := &Symbol{Name: w.Text, Pos: r.pos(w.Offset), IsToken: isToken}
	switch key := w.Text; {
	case key[0] == '\'' || key[0] == '"':
		text := []rune(unquote(key))
		if len(text) != 1 || text[0] == 0 {
			r.diags.Errorf(s.Pos, "%s is no token: it must be one character, or the alias of a %%token", key)
			text = []rune{utf8.RuneError}
		}
		if key = "'" + string(text); r.symbols[key] != nil { // all spellings are one token
			return r.symbols[key]
		}
		s.IsToken, s.Char, s.Code, r.symbols[key] = true, text[0], int(text[0]), s
	case isToken && !token.IsIdentifier(key):
		r.diags.Errorf(s.Pos, "a token cannot be called %s, which cannot be the name of its constant", key)
		fallthrough
	case isToken:
		s.Code = firstCode + r.named
		r.named++
	}
	r.symbols[w.Text] = s
	if s.IsToken {
		r.Tokens = append(r.Tokens, s)
	}
	return s
}

func (r *resolver) checkCodes() {
	owners := map[int]*Symbol{}
	for _, s := range r.Tokens {
		if first := owners[s.Code]; first != nil && s.Code > 0 {
			r.diags.Errorf(s.Pos, "tokens %s and %s have the same number, %d", first.Name, s.Name, s.Code)
		}
		owners[s.Code] = s
	}
}

func (r *resolver) addExample(d declaration) {
	last := len(d.words) - 1
	e := Example{Pos: r.pos(d.keyword.Offset), Message: unquote(d.words[last].Text)}
	for _, w := range d.words[:last] {
		if w.Text != "$end" {
			e.Symbols = append(e.Symbols, r.use(w))
		}
	}
	r.Examples = append(r.Examples, e)
}
